package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A block's impressions on their way down the list of deals. A deal may take part of one, where its
 * threshold splits a tie, so each has a weight from 0 to 1 that is still on offer.
 */
public final class Inventory {
  /** Less weight than this is what rounding leaves of nothing. */
  private static final double NOTHING = 1e-7;

  private final AuctionBlock block;
  private final double[] weights;
  private double reach;

  /** Told of each impression that a deal takes, how much of it, and its buyer's bid there. */
  @FunctionalInterface
  public interface Receiver {
    void takes(int auction, double weight, double bid);
  }

  /** With nothing sold. */
  public Inventory(AuctionBlock block) {
    this.block = block;
    weights = new double[block.auctions()];
    Arrays.fill(weights, 1);
    reach = weights.length;
  }

  /** What is left after the given deals. */
  public static Inventory after(AuctionBlock block, List<Threshold> earlier) {
    Inventory inventory = new Inventory(block);
    earlier.forEach(inventory::sell);
    return inventory;
  }

  /** The weight of each auction. The array changes with each sale, and must not be written to. */
  public double[] weights() {
    return weights;
  }

  /** What is on offer, as a buyer bids on it. */
  public Demand demand(int buyer) {
    return new Demand(buyer, reach, block.column(buyer).sums(weights));
  }

  /** Takes out what a deal takes. */
  public void sell(Threshold threshold) {
    sell(threshold, null);
  }

  /** The same, and tells of each impression. */
  public void sell(Threshold threshold, @Nullable Receiver receiver) {
    BidColumn column = block.column(threshold.buyer());
    int whole = column.above(threshold.level());
    double sold = 0;
    for (int bid = 0, end = column.above(threshold.level() - 1); bid < end; bid++) {
      sold +=
          take(
              column.auction(bid),
              bid < whole ? 1 : threshold.fraction(),
              column.amount(bid),
              receiver);
    }
    for (int auction = 0;
        threshold.level() == PriceLevel.ZERO && auction < weights.length;
        auction++) {
      sold += take(auction, threshold.fraction(), 0, receiver);
    }
    reach = reach - sold < NOTHING ? 0 : reach - sold;
  }

  private double take(int auction, double part, double bid, @Nullable Receiver receiver) {
    double weight = weights[auction];
    if (receiver != null && weight > 0) {
      receiver.takes(auction, weight * part, bid);
    }
    weights[auction] = weight * (1 - part);
    return weight * part;
  }
}
