package dealsmith.job.sample;

import java.io.Serializable;

/**
 * An ad unit's size: exact totals, and what a sample of its auctions says about the rest. On a
 * small log that sample is everything.
 *
 * @param sampled sums over the sampled auctions
 */
public record UnitEstimate(String name, UnitTotals totals, Sampled sampled)
    implements Serializable {
  /**
   * Sums over some whole auctions.
   *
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

  /** Today's revenue in the whole log, as a sum of CPMs. Scaling by the bids evens out spikes. */
  public double revenue() {
    return sampled.bids > 0 ? sampled.revenue * totals.bids() / sampled.bids : 0;
  }

  /** The number of auctions in the whole log. */
  public double auctions() {
    return sampled.rows > 0
        ? (double) sampled.auctions * ((double) totals.rows() / sampled.rows)
        : totals.rows();
  }

  UnitEstimate merge(UnitEstimate other) {
    return new UnitEstimate(name, totals.merge(other.totals), sampled.merge(other.sampled));
  }
}
