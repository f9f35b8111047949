package dealsmith.core.design;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.policy.Auction;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.Inventory;
import dealsmith.core.sale.Sale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tunes reserves together on one block: each top buyer in turn gets the reserve that is best given
 * the others', until none moves.
 */
final class FloorSearch {
  /** The share of the revenue that a move has to gain. */
  private static final double LEAST_MOVE = 1e-7;

  /** Bids within one price level count as tied, so two moves could undo each other for ever. */
  private static final int MOST_ROUNDS = 100;

  /** At how many of their values the one reserve of all other buyers is tried. */
  private static final int QUANTILES = 20;

  private final AuctionBlock block;
  private final double[] weights;

  FloorSearch(AuctionBlock block) {
    this.block = block;
    weights = new Inventory(block).weights();
  }

  /** The best reserves found from any of the starts. */
  Auction best(List<Auction> starts) {
    Auction best = starts.get(0);
    double bestRevenue = -1;
    List<double[]> reached = new ArrayList<>();
    for (Auction start : starts) {
      Auction tuned = tuned(start);
      if (reached.stream().noneMatch(earlier -> Arrays.equals(earlier, tuned.floors()))) {
        reached.add(tuned.floors());
        double others = forOthers(tuned);
        Auction found =
            others == tuned.openFloor() ? tuned : tuned(tuned.with(block.others(), others));
        double revenue = Sale.of(block, found).revenue();
        if (Ties.above(revenue, bestRevenue)) {
          best = found;
          bestRevenue = revenue;
        }
      }
    }
    return best;
  }

  private Auction tuned(Auction start) {
    Auction auction = start;
    double leastMove = LEAST_MOVE * Sale.of(block, start).revenue();
    for (int turn = 0, idle = 0;
        idle < block.buyers() && turn < MOST_ROUNDS * block.buyers();
        turn++) {
      int buyer = turn % block.buyers();
      FloorCurve curve = FloorCurve.of(block, weights, auction, buyer, null);
      double current = auction.floors()[buyer];
      double floor = firstBest(curve.candidates(), current, curve.revenueAt(current) + leastMove);
      idle = floor == current ? idle + 1 : 1;
      auction = auction.with(buyer, floor);
    }
    return auction;
  }

  /** The reserve that all buyers outside the top share. */
  private double forOthers(Auction auction) {
    double current = auction.openFloor();
    if (current == Auction.OUT) {
      return current;
    }
    double[] values =
        IntStream.range(0, block.bids())
            .filter(bid -> block.buyer(bid) == block.others())
            .mapToDouble(bid -> auction.bidders().value(block.number(bid), block.amount(bid)))
            .sorted()
            .toArray();
    FloorCurve curve = FloorCurve.of(block, weights, auction, block.others(), null);
    int tries = Math.min(QUANTILES, values.length);
    return firstBest(
        IntStream.range(0, tries)
            .mapToDouble(i -> values[i * values.length / tries])
            .mapToObj(floor -> new FloorCurve.Point(floor, curve.revenueAt(floor), 0))
            .toList(),
        current,
        curve.revenueAt(current));
  }

  /**
   * The first of the candidates that earn most, if that beats a revenue; or else the current floor.
   */
  private static double firstBest(
      List<FloorCurve.Point> candidates, double current, double toBeat) {
    return candidates.stream()
        .reduce(
            new FloorCurve.Point(current, toBeat, 0),
            (best, next) -> Ties.above(next.revenue(), best.revenue()) ? next : best)
        .floor();
  }
}
