package dealsmith.job.sample;

import java.io.Serializable;

/**
 * An ad unit's size: exact totals, and what a sample of its auctions says about the rest. On a
 * small log that sample is everything.
 *
 * @param sampled sums over the sampled auctions
 * @param sales what the whole log says that each buyer bid for and bought. There are none if the
 *     log names no winner, payment or deal
 * @param reconciliation today's auction beside the log, on the sampled auctions
 */
public record UnitEstimate(
    String name, UnitTotals totals, Sampled sampled, Sales sales, Reconciliation reconciliation)
    implements Serializable {
  /**
   * Sums over some whole auctions.
   *
   * @param auctions those that are in the market
   * @param revenue under today's auction, as a sum of CPMs
   * @param repeats the rows whose advertiser has a higher one in the same auction
   */
  public record Sampled(long rows, long auctions, double bids, double revenue, long repeats)
      implements Serializable {
    static final Sampled NONE = new Sampled(0, 0, 0, 0, 0);

    Sampled merge(Sampled other) {
      return new Sampled(
          rows + other.rows,
          auctions + other.auctions,
          bids + other.bids,
          revenue + other.revenue,
          repeats + other.repeats);
    }
  }

  /** The same with the whole log's counts and sums multiplied. Those of the sample stay. */
  UnitEstimate scaled(double by) {
    return by == 1
        ? this
        : new UnitEstimate(name, totals.scaled(by), sampled, sales.scaled(by), reconciliation);
  }

  /** Today's revenue in the whole log, as a sum of CPMs. Scaling by the bids evens out spikes. */
  public double revenue() {
    return sampled.bids > 0 ? sampled.revenue * totals.bids() / sampled.bids : 0;
  }

  /** The number of auctions in the whole log that are in the market. */
  public double auctions() {
    return sampled.rows > 0
        ? (double) sampled.auctions * ((double) totals.rows() / sampled.rows)
        : totals.rows();
  }
}
