package dealsmith.core.sale;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What some buyers add to an auction's revenue, against the one floor that they share. Every floor
 * that Dealsmith sets is read off such a curve.
 *
 * <p>Under either auction rule, an impression earns the larger of the floor and its price with no
 * floor, for as long as one of those buyers meets the floor. Above that it earns what the other
 * buyers pay. So as the floor comes down, each impression changes the curve at two points, and the
 * curve keeps the sums of those changes for each point of a grid of prices.
 */
public final class FloorCurve implements Serializable {
  /** In place of a buyer's number: all who take part. */
  public static final int EVERYONE = -1;

  private static final long serialVersionUID = 1L;
  private static final int INDEX_BITS = 24;

  /** A grid with at most this many points for each change is summed whole, without a sort. */
  private static final int DENSE = 4;

  // A point's sums: the impressions that start to sell for the floor, those that stop, the change
  // in what is paid at other prices, and the lowest floor that starts a sale there, or 0.
  private static final int STARTING = 0;
  private static final int STOPPING = 1;
  private static final int PAID = 2;
  private static final int LOWEST = 3;
  static final int WIDTH = 4;

  /** The grid is the multiples of this step, or with none the {@link PriceLevel}s. */
  private final @Nullable PriceStep step;

  private final long auctions;
  private long[] points;
  private double[] sums;
  private int size;

  /**
   * A floor, and the sum of CPMs that its buyers then add to the revenue.
   *
   * @param auctions how many the market has
   */
  public record Point(double floor, double revenue, long auctions) implements Serializable {}

  FloorCurve(@Nullable PriceStep step, long auctions, int capacity) {
    this.step = step;
    this.auctions = auctions;
    points = new long[capacity];
    sums = new double[WIDTH * capacity];
  }

  /** The best floor for all who stay in an auction of what some deals pass up, in one pass. */
  public static Pending<Point> openFloor(
      Market market, List<Purchase> bought, Auction auction, PriceStep step) {
    List<Threshold> taken = Purchase.thresholds(bought);
    Auction rest = auction.without(taken);
    return market.ask(
        block -> of(block, Inventory.after(block, taken).weights(), rest, EVERYONE, step),
        FloorCurve::merge,
        FloorCurve::best);
  }

  /**
   * One block's curve.
   *
   * @param weights how much of each impression is still on offer
   * @param auction whose floors stand for the other buyers
   * @param buyer a top buyer, {@link AuctionBlock#others} or {@link #EVERYONE}
   */
  public static FloorCurve of(
      AuctionBlock block, double[] weights, Auction auction, int buyer, @Nullable PriceStep step) {
    boolean[] sharing = new boolean[block.buyers() + 1];
    for (int each = 0; each < sharing.length; each++) {
      sharing[each] = buyer == EVERYONE ? auction.floors()[each] != Auction.OUT : each == buyer;
    }
    return of(block, weights, auction, sharing, step);
  }

  /** One block's curve for the floor that the marked buyers share. */
  public static FloorCurve of(
      AuctionBlock block,
      double[] weights,
      Auction auction,
      boolean[] sharing,
      @Nullable PriceStep step) {
    return FloorChanges.of(block, weights, auction, sharing, step).curve();
  }

  /** The curve of both sets of auctions. */
  public FloorCurve merge(FloorCurve other) {
    FloorCurve both = new FloorCurve(step, auctions + other.auctions, size + other.size);
    for (FloorCurve part : List.of(this, other)) {
      for (int i = 0; i < part.size; i++) {
        both.add(both.size++, part, i);
      }
    }
    return both.summed();
  }

  /** The floor that earns most, and the lowest of those that earn the same. */
  public Point best() {
    Point best = new Point(0, revenueAt(0), auctions);
    List<Point> candidates = candidates();
    for (int i = candidates.size() - 1; i >= 0; i--) {
      best = Ties.above(candidates.get(i).revenue, best.revenue) ? candidates.get(i) : best;
    }
    return best;
  }

  /** Each floor at which the curve can peak, from the highest down. */
  public List<Point> candidates() {
    List<Point> candidates = new ArrayList<>();
    double atFloor = 0;
    double paid = 0;
    for (int i = size - 1; i >= 0; i--) {
      if (step != null && atFloor < 1e-9 && sums[WIDTH * i + STARTING] > 0) {
        // No sale is at the floor, so the lowest floor that keeps the next bids out does as well.
        candidates.add(new Point(step.price(points[i] + 1), paid, auctions));
      }
      atFloor += sums[WIDTH * i + STARTING] - sums[WIDTH * i + STOPPING];
      paid += sums[WIDTH * i + PAID];
      if (sums[WIDTH * i + STARTING] > 0) {
        double floor = step == null ? sums[WIDTH * i + LOWEST] : step.price(points[i]);
        candidates.add(new Point(floor, floor * atFloor + paid, auctions));
      }
    }
    return candidates;
  }

  /** What the buyers add at any floor. */
  public double revenueAt(double floor) {
    long point = point(floor);
    double revenue = 0;
    for (int i = size - 1; i >= 0 && points[i] >= point; i--) {
      revenue +=
          floor * (sums[WIDTH * i + STARTING] - sums[WIDTH * i + STOPPING])
              + sums[WIDTH * i + PAID];
    }
    return revenue;
  }

  /** The highest floor that the buyers meet on the given share of the impressions they bid on. */
  public double floorMetBy(double share) {
    double left =
        share * IntStream.range(0, size).mapToDouble(i -> sums[WIDTH * i + STARTING]).sum();
    double floor = 0;
    for (int i = size - 1; i >= 0 && left > 0; i--) {
      left -= sums[WIDTH * i + STARTING];
      floor = sums[WIDTH * i + STARTING] > 0 ? sums[WIDTH * i + LOWEST] : floor;
    }
    return floor;
  }

  long point(double price) {
    return step == null ? PriceLevel.of(price) : step.under(price);
  }

  /** Notes a change at a point. The changes are in no order until they are {@link #summed}. */
  void append(long point, double starting, double stopping, double paid, double lowest) {
    if (size == 0 || points[size - 1] != point) {
      if (size == points.length) {
        points = Arrays.copyOf(points, 2 * size + 16);
        sums = Arrays.copyOf(sums, WIDTH * points.length);
      }
      points[size++] = point;
    }
    add(sums, size - 1, starting, stopping, paid, lowest);
  }

  private void add(int index, FloorCurve from, int i) {
    points[index] = from.points[i];
    add(
        sums,
        index,
        from.sums[WIDTH * i + STARTING],
        from.sums[WIDTH * i + STOPPING],
        from.sums[WIDTH * i + PAID],
        from.sums[WIDTH * i + LOWEST]);
  }

  static void add(
      double[] sums, int index, double starting, double stopping, double paid, double lowest) {
    int at = WIDTH * index;
    sums[at + STARTING] += starting;
    sums[at + STOPPING] += stopping;
    sums[at + PAID] += paid;
    if (lowest > 0 && (sums[at + LOWEST] == 0 || lowest < sums[at + LOWEST])) {
      sums[at + LOWEST] = lowest;
    }
  }

  /** This curve, and the sums of the points from 0 up, which it takes over as room. */
  FloorCurve plus(double[] near) {
    if (near.length == 0) {
      return this;
    }
    int last = near.length / WIDTH;
    int own = 0;
    for (; own < size && points[own] < last; own++) {
      add(near, (int) points[own], 0, sums[WIDTH * own + STOPPING], sums[WIDTH * own + PAID], 0);
    }
    FloorCurve both = new FloorCurve(step, auctions, 0);
    both.points = new long[last];
    both.sums = near;
    for (int point = 0; point < last; point++) {
      // Each point is moved down and then kept or not, since a branch could not be predicted.
      int from = WIDTH * point;
      int to = WIDTH * both.size;
      near[to + STARTING] = near[from + STARTING];
      near[to + STOPPING] = near[from + STOPPING];
      near[to + PAID] = near[from + PAID];
      near[to + LOWEST] = near[from + LOWEST];
      both.points[both.size] = point;
      both.size += near[to + STARTING] + near[to + STOPPING] > 0 ? 1 : 0;
    }
    both.points = Arrays.copyOf(both.points, both.size + size - own);
    both.sums = Arrays.copyOf(near, WIDTH * both.points.length);
    System.arraycopy(points, own, both.points, both.size, size - own);
    System.arraycopy(sums, WIDTH * own, both.sums, WIDTH * both.size, WIDTH * (size - own));
    both.size = both.points.length;
    return both;
  }

  /** The same changes in rising order, with one entry for each point that has any. */
  FloorCurve summed() {
    // The point 0 lies far under the lowest price level in use, so it does not count in the span.
    long low = Long.MAX_VALUE;
    long high = 0;
    for (int i = 0; i < size; i++) {
      low = points[i] > 0 ? Math.min(low, points[i]) : low;
      high = Math.max(high, points[i]);
    }
    FloorCurve summed;
    if (high > 0 && high - low < (long) DENSE * size) {
      int[] indexes = new int[(int) (high - low) + 2];
      for (int i = 0; i < size; i++) {
        indexes[(int) Math.max(0, points[i] - low + 1)] = 1;
      }
      for (int i = 1; i < indexes.length; i++) {
        indexes[i] += indexes[i - 1];
      }
      summed = new FloorCurve(step, auctions, indexes[indexes.length - 1]);
      summed.size = summed.points.length;
      for (int i = 0; i < size; i++) {
        summed.add(indexes[(int) Math.max(0, points[i] - low + 1)] - 1, this, i);
      }
      return summed;
    }
    long[] order = new long[size];
    Arrays.setAll(order, i -> points[i] << INDEX_BITS | i);
    Arrays.sort(order);
    summed = new FloorCurve(step, auctions, size);
    for (long key : order) {
      int i = (int) (key & ((1 << INDEX_BITS) - 1));
      summed.size += summed.size > 0 && summed.points[summed.size - 1] == points[i] ? 0 : 1;
      summed.add(summed.size - 1, this, i);
    }
    summed.points = Arrays.copyOf(summed.points, summed.size);
    summed.sums = Arrays.copyOf(summed.sums, WIDTH * summed.size);
    return summed;
  }
}
