package dealsmith.core.evaluation;

import dealsmith.core.pass.Pending;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds the price at which one side's lead runs out. While a minimum binds, the lead is linear in
 * the price and the first guess is exact. Otherwise this strides on until the sign changes, and
 * closes in.
 *
 * @param near the last point with the sign of the start
 * @param far the nearest with the other sign, once there is one
 * @param stride the next step from {@code near} while there is none
 */
record ZeroFinder(Point near, Optional<Point> far, double stride, int tries) {
  private static final int MOST_TRIES = 40;
  private static final int MOST_STRIDES = 10;

  /** The part of a price step that is close enough. */
  private static final double PRECISION = 0.1;

  record Point(double price, double lead) {
    boolean holds() {
      return lead >= 0;
    }
  }

  /**
   * The last price at which the lead holds, if there is one from 0 up.
   *
   * @param slope how the lead moves with the price at the start
   */
  static Pending<Optional<Double>> find(
      Point start, double slope, double step, Function<Double, Pending<Double>> leadAt) {
    double exact = 1e-9 * Math.abs(slope) * Math.max(step, start.price);
    double tolerance = PRECISION * Math.max(step, 1e-4 * start.price);
    return Pending.iterate(
            new ZeroFinder(start, Optional.empty(), -start.lead / slope, 0),
            search -> search.exactly(exact).isPresent() || search.ended(tolerance),
            search ->
                leadAt
                    .apply(search.guess())
                    .map(lead -> search.with(new Point(search.guess(), lead))))
        .map(end -> end.exactly(exact).or(() -> end.holding(slope)).map(Point::price));
  }

  private Optional<Point> exactly(double exact) {
    return Stream.concat(Stream.of(near), far.stream())
        .filter(point -> Math.abs(point.lead) <= exact)
        .findFirst();
  }

  private boolean ended(double tolerance) {
    return far.map(other -> Math.abs(other.price - near.price) <= tolerance || tries == MOST_TRIES)
        .orElse(tries == MOST_STRIDES || (near.price == 0 && stride < 0));
  }

  /**
   * The nearest point at which the lead holds. Where the sign never changed, there is one only if
   * the lead rises with the price and the side is still ahead at a price of 0.
   */
  private Optional<Point> holding(double slope) {
    return far.map(other -> near.holds() ? near : other)
        .or(
            () ->
                Optional.of(near).filter(point -> slope > 0 && point.holds() && point.price == 0));
  }

  /** Takes turns between the straight line through both points and their middle. */
  private double guess() {
    return far.map(
            other ->
                near.price
                    + (other.price - near.price)
                        * (tries % 2 == 0 ? near.lead / (near.lead - other.lead) : 0.5))
        .orElse(Math.max(0, near.price + stride));
  }

  private ZeroFinder with(Point point) {
    return point.holds() == near.holds()
        ? new ZeroFinder(point, far, 2 * stride, tries + 1)
        : new ZeroFinder(near, Optional.of(point), stride, tries + 1);
  }
}
