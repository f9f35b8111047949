package dealsmith.core.market;

import java.util.Arrays;

/**
 * For each auction of a block, the place of the deal that takes it whole. A search plays thousands
 * of plans out on these, so no loop here tests whether an auction is sold: the processor could not
 * predict the answer.
 */
public final class Owners {
  /** The owner of an impression that no deal has taken. */
  public static final int NONE = Integer.MAX_VALUE;

  private final int[] places;

  private Owners(int[] places) {
    this.places = places;
  }

  /** With nothing sold. */
  public static Owners none(AuctionBlock block) {
    int[] places = new int[block.auctions()];
    Arrays.fill(places, NONE);
    return new Owners(places);
  }

  /** The place of the deal that takes an auction, or {@link #NONE}. */
  public int of(int auction) {
    return places[auction];
  }

  /** A copy in which only the deals before a place have bought. */
  public Owners before(int place) {
    int[] kept = new int[places.length];
    for (int auction = 0; auction < kept.length; auction++) {
      int noneIfLater = (place - 1 - places[auction]) >> 31 >>> 1;
      kept[auction] = places[auction] | noneIfLater;
    }
    return new Owners(kept);
  }

  /** Gives the deal at the last place so far all that is unsold of a column, down to a level. */
  public void take(BidColumn column, int level, int place) {
    for (int bid = 0, end = column.above(level - 1); bid < end; bid++) {
      int auction = column.auction(bid);
      places[auction] -= unsold(auction) * (NONE - place);
    }
  }

  /**
   * Sums a column's unsold bids. Those of its first runs count as one level, the lowest among them.
   *
   * @param pooled how many runs do
   * @param end the run before which the sums stop
   */
  public BidHistogram unsoldBids(BidColumn column, int pooled, int end) {
    BidHistogram sums = new BidHistogram(end - pooled + 1);
    for (int from = 0, to = pooled; to <= end; from = to++) {
      int count = 0;
      double total = 0;
      for (int bid = column.start(from), last = column.start(to); bid < last; bid++) {
        int unsold = unsold(column.auction(bid));
        count += unsold;
        total += unsold * column.amount(bid);
      }
      double lowest = Double.MAX_VALUE;
      for (int run = to - 1; count > 0 && lowest == Double.MAX_VALUE; run--) {
        lowest = lowestUnsold(column, run);
        if (lowest < Double.MAX_VALUE) {
          sums.append(column.level(run), count, total, 0, lowest);
        }
      }
    }
    return sums;
  }

  private double lowestUnsold(BidColumn column, int run) {
    double lowest = Double.MAX_VALUE;
    for (int bid = column.start(run); bid < column.start(run + 1); bid++) {
      if (column.amount(bid) < lowest && places[column.auction(bid)] == NONE) {
        lowest = column.amount(bid);
      }
    }
    return lowest;
  }

  /** The sum of the unsold auctions' prices. */
  public double unsoldAt(double[] prices) {
    double sum = 0;
    for (int auction = 0; auction < places.length; auction++) {
      sum += unsold(auction) * prices[auction];
    }
    return sum;
  }

  /** 1 or 0. Only {@link #NONE} is so high as to have this bit. */
  private int unsold(int auction) {
    return places[auction] >>> 30;
  }
}
