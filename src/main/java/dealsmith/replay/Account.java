package dealsmith.replay;

import java.io.Serializable;
import java.util.Arrays;

/**
 * What went to one buyer, or through one deal, summed by group of auctions. The groups are random
 * parts of the sample, which {@link Interval} resamples.
 */
public final class Account implements Serializable {
  /** The number of groups. */
  static final int GROUPS = 128;

  private static final long serialVersionUID = 1L;

  final double[] impressions = new double[GROUPS];
  final double[] bids = new double[GROUPS];
  private double cost;
  private double lowest = Double.MAX_VALUE;
  private double highest;

  void add(int auction, double weight, double bid, double unitCost) {
    impressions[auction % GROUPS] += weight;
    bids[auction % GROUPS] += weight * bid;
    cost += weight * unitCost;
    lowest = bid < lowest ? bid : lowest;
    highest = bid > highest ? bid : highest;
  }

  void merge(Account other) {
    for (int group = 0; group < GROUPS; group++) {
      impressions[group] += other.impressions[group];
      bids[group] += other.bids[group];
    }
    cost += other.cost;
    lowest = Math.min(lowest, other.lowest);
    highest = Math.max(highest, other.highest);
  }

  public double impressions() {
    return Arrays.stream(impressions).sum();
  }

  /** The sum of the buyer's bids on what it got. */
  public double bids() {
    return Arrays.stream(bids).sum();
  }

  /** For a deal, the sum of the best rival bids; for an auction's winner, what it paid. */
  public double cost() {
    return cost;
  }

  /** The lowest bid on anything it got, or 0 if it got nothing. */
  public double lowest() {
    return lowest == Double.MAX_VALUE ? 0 : lowest;
  }

  double highest() {
    return highest;
  }
}
