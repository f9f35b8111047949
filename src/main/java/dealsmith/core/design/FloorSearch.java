package dealsmith.core.design;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tunes the top buyers' reserves together : each in turn gets the reserve that is best given the
 * others', until none changes.
 */
final class FloorSearch {
  private static final double LEAST_MOVE = 1e-7;
  private static final int QUANTILES = 20;

  private FloorSearch() {}

  /** The best reserves found on a block from any of the starts. */
  public static Auction best(AuctionBlock block, List<Auction> starts) {
    Auction best = starts.get(0);
    double bestRevenue = -1;
    List<double[]> reached = new ArrayList<>();
    for (Auction start : starts) {
      Auction auction = tuned(block, start);
      double[] reserves = auction.reserves();
      if (reached.stream().anyMatch(earlier -> Arrays.equals(earlier, reserves))) {
        continue;
      }
      reached.add(reserves);
      Auction moved = withBestForOthers(block, auction);
      auction = moved.equals(auction) ? auction : tuned(block, moved);
      double revenue = auction.revenue(block);
      if (Ties.above(revenue, bestRevenue)) {
        best = auction;
        bestRevenue = revenue;
      }
    }
    return best;
  }

  private static Auction tuned(AuctionBlock block, Auction start) {
    Auction auction = start;
    double leastMove = LEAST_MOVE * start.revenue(block);
    for (int turn = 0, idle = 0; idle < block.buyers(); turn++) {
      int buyer = turn % block.buyers();
      double reserve = bestReserve(block, auction, buyer, leastMove);
      idle = reserve == auction.reserves()[buyer] ? idle + 1 : 1;
      auction = auction.with(buyer, reserve);
    }
    return auction;
  }

  /** Everyone outside the top shares one reserve. It is tried at some quantiles of their bids. */
  private static Auction withBestForOthers(AuctionBlock block, Auction start) {
    if (start.reserves()[block.others()] == Auction.OUT) {
      return start;
    }
    double[] bids =
        IntStream.range(0, block.bids())
            .filter(bid -> block.buyer(bid) == block.others())
            .mapToDouble(bid -> start.rule().value(block.amount(bid)))
            .sorted()
            .toArray();
    Auction best = start;
    int[] affected =
        IntStream.range(0, block.auctions()).filter(auction -> othersBid(block, auction)).toArray();
    double bestRevenue = start.revenue(block);
    double elsewhere = bestRevenue - revenue(block, start, affected);
    for (int step = 0; step < Math.min(QUANTILES, bids.length); step++) {
      Auction tried =
          start.with(block.others(), bids[step * bids.length / Math.min(QUANTILES, bids.length)]);
      double revenue = elsewhere + revenue(block, tried, affected);
      if (Ties.above(revenue, bestRevenue)) {
        best = tried;
        bestRevenue = revenue;
      }
    }
    return best;
  }

  private static boolean othersBid(AuctionBlock block, int auction) {
    int bid = block.start(auction);
    while (bid < block.end(auction) && block.buyer(bid) != block.others()) {
      bid++;
    }
    return bid < block.end(auction);
  }

  private static double revenue(AuctionBlock block, Auction auction, int[] auctions) {
    double revenue = 0;
    for (int each : auctions) {
      revenue += auction.price(block, each);
    }
    return revenue;
  }

  /**
   * Lowers the buyer's reserve level by level, tracking its gain over leaving it out. A bid that
   * loses can lift the price. One that wins pays the reserve until that falls below its price with
   * no reserve, and that price from then on.
   */
  private static double bestReserve(
      AuctionBlock block, Auction auction, int buyer, double leastMove) {
    Auction rest = auction.with(buyer, Auction.OUT);
    Bidders rule = auction.rule();
    BidColumn column = block.column(buyer);
    double current = auction.reserves()[buyer];
    double currentGain = 0;
    double[] gains = new double[column.runs()];
    double[] reserves = new double[column.runs()];
    int[] wins = new int[column.runs()];
    double[] beaten = new double[column.size()];
    int winning = 0;
    for (int run = 0; run < column.runs(); run++) {
      reserves[run] = Double.MAX_VALUE;
      for (int bid = column.start(run); bid < column.start(run + 1); bid++) {
        double amount = column.amount(bid);
        double value = rule.value(amount);
        double logged =
            block.hasFloors()
                ? rest.loggedFloor(block, block.bidOf(buyer, column.auction(bid)))
                : 0;
        reserves[run] = Math.min(reserves[run], value);
        if (amount < logged) {
          continue;
        }
        double rivalBid = rest.winningBid(block, column.auction(bid));
        double price = rivalBid == 0 ? 0 : rest.price(block, column.auction(bid));
        boolean won = value > rivalBid;
        double gain = won ? -price : Math.max(0, value - price);
        if (won) {
          beaten[winning++] = Math.max(rivalBid, rule.price(amount, logged, rivalBid));
          wins[run]++;
        }
        gains[run] += gain;
        currentGain +=
            rule.highestFloor(amount) < current
                ? 0
                : gain + (won ? Math.max(current, beaten[winning - 1]) : 0);
      }
    }
    Arrays.sort(beaten, 0, winning);
    double best = current;
    double bestGain = currentGain + leastMove;
    double settled = 0;
    int payingReserve = 0;
    for (int run = 0; run < column.runs(); run++) {
      settled += gains[run];
      payingReserve += wins[run];
      for (; winning > 0 && beaten[winning - 1] >= reserves[run]; payingReserve--) {
        settled += beaten[--winning];
      }
      double gain = settled + payingReserve * reserves[run];
      if (Ties.above(gain, bestGain)) {
        best = reserves[run];
        bestGain = gain;
      }
    }
    return best;
  }
}
