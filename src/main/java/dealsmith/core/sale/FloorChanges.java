package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers a {@link FloorCurve}, one impression at a time. */
final class FloorChanges {
  private static final int FIRST_ROOM = 256;

  private final @Nullable PriceStep step;
  private final Bidders bidders;

  /** Steps from this one up are too seldom met to have a place each. */
  private final int nearSteps;

  /** The sums of each of the lower steps, laid out as a curve's are. */
  private double[] near = new double[0];

  /** The changes at all other points, as they came. */
  private final FloorCurve far;

  /**
   * For about so many impressions.
   *
   * @param auctions how many the market has
   */
  FloorChanges(@Nullable PriceStep step, Bidders bidders, long auctions, int impressions) {
    this.step = step;
    this.bidders = bidders;
    nearSteps = step == null ? 0 : impressions;
    far = new FloorCurve(step, auctions, step == null ? 2 * impressions : 0);
  }

  /** The changes on one block, for the floor that the marked buyers share. */
  static FloorChanges of(
      AuctionBlock block,
      double[] weights,
      Auction auction,
      boolean[] sharing,
      @Nullable PriceStep step) {
    int[] buyers = IntStream.range(0, sharing.length).filter(buyer -> sharing[buyer]).toArray();
    Auction open = auction;
    Auction without = auction;
    for (int buyer : buyers) {
      open = open.with(buyer, 0);
      without = without.with(buyer, Auction.OUT);
    }
    boolean alone = Arrays.stream(without.floors()).allMatch(floor -> floor == Auction.OUT);
    BidColumn column =
        buyers.length == 1 && buyers[0] < block.buyers() ? block.column(buyers[0]) : null;
    int count = column == null ? block.auctions() : column.size();
    FloorChanges changes = new FloorChanges(step, auction.bidders(), block.auctions(), count);
    for (int i = 0; i < count; i++) {
      int at = column == null ? i : column.auction(i);
      double weight = weights[at];
      double highest =
          weight <= 0
              ? 0
              : column != null && !block.hasFloors()
                  ? open.bidders().value(buyers[0], column.amount(i))
                  : highestFloor(block, at, open, sharing);
      if (highest > 0) {
        double price = open.price(block, at);
        // Buyers that cannot reach the price neither win nor set it, so it is the same without
        // them.
        double otherwise =
            alone
                ? 0
                : price > auction.bidders().withRounding(highest)
                    ? price
                    : without.price(block, at);
        changes.add(weight, highest, price, otherwise);
      }
    }
    return changes;
  }

  private static double highestFloor(
      AuctionBlock block, int auction, Auction open, boolean[] sharing) {
    double highest = 0;
    for (int bid = block.start(auction);
        bid < block.end(auction) && open.bidders().mostValue(block.amount(bid)) > highest;
        bid++) {
      if (sharing[block.buyer(bid)]) {
        highest = Math.max(highest, open.highestFloor(block, bid));
      }
    }
    return highest;
  }

  /**
   * Adds an impression. Its prices are CPMs.
   *
   * @param highest the highest floor that the buyers meet, which is above 0
   * @param price what it earns if they have no floor
   * @param otherwise what it earns without them
   */
  void add(double weight, double highest, double price, double otherwise) {
    long start = far.point(step == null ? highest : bidders.withRounding(highest));
    long paid = far.point(price);
    long stop = price >= highest ? start : paid;
    if (FloorCurve.WIDTH * start >= near.length) {
      if (start >= nearSteps) {
        far.append(start, weight, 0, -weight * otherwise, highest);
        far.append(stop, 0, weight, weight * price, 0);
        return;
      }
      near =
          Arrays.copyOf(near, FloorCurve.WIDTH * (int) Math.min(nearSteps, 2 * start + FIRST_ROOM));
    }
    FloorCurve.add(near, (int) start, weight, 0, -weight * otherwise, highest);
    FloorCurve.add(near, (int) stop, 0, weight, weight * price, 0);
  }

  FloorCurve curve() {
    return far.summed().plus(near);
  }
}
