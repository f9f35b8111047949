package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What went to one buyer, or through one deal, summed by group of auctions. The groups are random
 * parts of the sample, which intervals resample.
 */
public final class GroupSums implements Serializable {

  private static final long serialVersionUID = 1L;

  private final double[] impressions = new double[AuctionBlock.GROUPS];
  private final double[] bids = new double[AuctionBlock.GROUPS];
  private double cost;
  private double lowest = Double.MAX_VALUE;
  private double highest;
  private int highestGroup;

  void add(int group, double weight, double bid, double unitCost) {
    impressions[group] += weight;
    bids[group] += weight * bid;
    cost += weight * unitCost;
    lowest = bid < lowest ? bid : lowest;
    noteHighest(bid, group);
  }

  private void noteHighest(double bid, int group) {
    if (bid > highest || (bid == highest && group < highestGroup)) {
      highest = bid;
      highestGroup = group;
    }
  }

  void merge(GroupSums other) {
    for (int group = 0; group < AuctionBlock.GROUPS; group++) {
      impressions[group] += other.impressions[group];
      bids[group] += other.bids[group];
    }
    cost += other.cost;
    lowest = Math.min(lowest, other.lowest);
    noteHighest(other.highest, other.highestGroup);
  }

  public double[] impressionsByGroup() {
    return impressions.clone();
  }

  public double[] bidsByGroup() {
    return bids.clone();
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

  public double highest() {
    return highest;
  }

  /** The group that holds the highest bid. */
  public int highestGroup() {
    return highestGroup;
  }
}
