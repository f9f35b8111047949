package dealsmith.core.experiment;

import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * How much some traffic tells of one buyer's shading. It needs only the buyer's usual bids, so the
 * same rule sizes an experiment beforehand and says afterwards whether it has run long enough.
 *
 * @param revenue what the buyer pays in today's auction
 * @param slope how many more of its bids reach their floors per unit of shading, around a typical
 *     shading
 * @param variance that of the count seen less the count predicted
 */
record Evidence(double revenue, double slope, double variance) implements Serializable {
  /** The shading that is assumed until one is measured: the middle of the published range. */
  static final double TYPICAL = 0.3;

  /** How far each way the 95% interval of a shading may reach for a plan to be made on it. */
  private static final double PRECISION = 0.06;

  private static final double SPAN = 0.1;

  /** The floors must bear on buyers with at least this share of the revenue. */
  private static final double LEAST_PROBED = 0.25;

  static Evidence of(FloorAnswers answers, double revenue) {
    Total typical = answers.predicted(TYPICAL);
    double rise =
        answers.predicted(TYPICAL + SPAN).amount() - answers.predicted(TYPICAL - SPAN).amount();
    return new Evidence(revenue, rise / (2 * SPAN), typical.amount() + typical.variance());
  }

  Evidence plus(Evidence other) {
    return new Evidence(revenue + other.revenue, slope + other.slope, variance + other.variance);
  }

  /** The evidence of so many times the traffic. */
  Evidence times(double factor) {
    return new Evidence(factor * revenue, factor * slope, factor * variance);
  }

  private double needed() {
    return variance * Math.pow(Lift.ONE_LOOK / (slope * PRECISION), 2);
  }

  /**
   * The multiple of the traffic that measures the buyers behind half of the revenue, among those
   * that bid near the floors. It is infinite if hardly any do.
   */
  static double needed(Collection<Evidence> buyers) {
    List<Evidence> probed =
        buyers.stream()
            .filter(buyer -> buyer.slope > 0)
            .sorted(Comparator.comparingDouble(buyer -> buyer.needed()))
            .toList();
    double revenue = probed.stream().mapToDouble(Evidence::revenue).sum();
    if (revenue > LEAST_PROBED * buyers.stream().mapToDouble(Evidence::revenue).sum()) {
      double measured = 0;
      for (Evidence buyer : probed) {
        measured += buyer.revenue;
        if (measured >= revenue / 2) {
          return buyer.needed();
        }
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
