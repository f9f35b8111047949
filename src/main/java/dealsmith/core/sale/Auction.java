package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Threshold;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rules of an auction. A positive bid at or above its reserve takes part, and the highest wins.
 *
 * @param reserves one per top advertiser, then one for everyone else; {@link #OUT} bars a bidder
 * @param loggedFloors whether a bid must also clear the floor logged with it
 */
public record Auction(double[] reserves, boolean firstPrice, boolean loggedFloors)
    implements Serializable {
  /** The reserve of a bidder that takes no part. */
  public static final double OUT = Double.POSITIVE_INFINITY;

  /** A second-price auction with one reserve, among the top advertisers or among everyone. */
  public static Auction withReserve(int advertisers, double reserve, boolean everyone) {
    double[] reserves = new double[advertisers + 1];
    Arrays.fill(reserves, reserve);
    reserves[advertisers] = everyone ? reserve : OUT;
    return new Auction(reserves, false, false);
  }

  /** The auction that the publisher runs today: everyone, with the logged floors. */
  public static Auction today(int advertisers, boolean firstPrice) {
    return new Auction(new double[advertisers + 1], firstPrice, true);
  }

  /** The same auction with one bidder's reserve changed. */
  public Auction with(int bidder, double reserve) {
    double[] changed = reserves.clone();
    changed[bidder] = reserve;
    return new Auction(changed, firstPrice, loggedFloors);
  }

  /** The same auction with every reserve raised to the given one. */
  public Auction atLeast(double reserve) {
    return new Auction(
        Arrays.stream(reserves).map(own -> Math.max(own, reserve)).toArray(),
        firstPrice,
        loggedFloors);
  }

  /** The floor that was logged with a bid, where it counts. */
  public double loggedFloor(AuctionBlock block, int bid) {
    return loggedFloors ? block.floor(bid) : 0;
  }

  /** The same auction without the holders of the given deals. */
  public Auction without(List<Threshold> deals) {
    double[] changed = reserves.clone();
    deals.forEach(deal -> changed[deal.advertiser()] = OUT);
    return new Auction(changed, firstPrice, loggedFloors);
  }

  /** What a bid has to reach. */
  public double reserve(AuctionBlock block, int bid) {
    return Math.max(reserves[block.bidder(bid)], loggedFloor(block, bid));
  }

  /** The highest bid that takes part in an auction, or -1. */
  public int winner(AuctionBlock block, int auction) {
    return next(block, auction, block.start(auction) - 1);
  }

  /** The amount of the winning bid, or 0 if there is none. */
  public double winningBid(AuctionBlock block, int auction) {
    int winner = winner(block, auction);
    return winner < 0 ? 0 : block.value(winner);
  }

  /** The highest bid after the given one that takes part, or -1. */
  public int next(AuctionBlock block, int auction, int after) {
    for (int bid = after + 1; bid < block.end(auction); bid++) {
      if (block.value(bid) >= reserve(block, bid)) {
        return bid;
      }
    }
    return -1;
  }

  /** What all the auctions of a block earn. */
  public double revenue(AuctionBlock block) {
    return IntStream.range(0, block.auctions()).mapToDouble(auction -> price(block, auction)).sum();
  }

  /** What the winner pays, or 0 if there is none. */
  public double price(AuctionBlock block, int auction) {
    int winner = winner(block, auction);
    if (winner < 0) {
      return 0;
    }
    if (firstPrice) {
      return block.value(winner);
    }
    int second = next(block, auction, winner);
    return Math.max(reserve(block, winner), second < 0 ? 0 : block.value(second));
  }
}
