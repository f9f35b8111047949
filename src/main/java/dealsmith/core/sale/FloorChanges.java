package dealsmith.core.sale;

import dealsmith.core.policy.Bidders;
import java.util.Arrays;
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
