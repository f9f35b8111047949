package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Some impressions and an amount for each, such as its bid or its price, summed by group of
 * auctions. The groups are random parts of the sample, which intervals resample.
 */
public final class GroupSums implements Serializable {

  private static final long serialVersionUID = 1L;

  private final double[] impressions = new double[AuctionBlock.GROUPS];
  private final double[] amounts = new double[AuctionBlock.GROUPS];
  private double cost;
  private double lowest = Double.MAX_VALUE;
  private double highest;
  private int highestGroup;

  void add(int group, double weight, double amount, double unitCost) {
    impressions[group] += weight;
    amounts[group] += weight * amount;
    cost += weight * unitCost;
    lowest = amount < lowest ? amount : lowest;
    noteHighest(amount, group);
  }

  private void noteHighest(double amount, int group) {
    if (amount > highest || (amount == highest && group < highestGroup)) {
      highest = amount;
      highestGroup = group;
    }
  }

  void merge(GroupSums other) {
    for (int group = 0; group < AuctionBlock.GROUPS; group++) {
      impressions[group] += other.impressions[group];
      amounts[group] += other.amounts[group];
    }
    cost += other.cost;
    lowest = Math.min(lowest, other.lowest);
    noteHighest(other.highest, other.highestGroup);
  }

  public double[] impressionsByGroup() {
    return impressions.clone();
  }

  public double[] amountsByGroup() {
    return amounts.clone();
  }

  public double impressions() {
    return Arrays.stream(impressions).sum();
  }

  /** The sum of the amounts. */
  public double amount() {
    return Arrays.stream(amounts).sum();
  }

  /** For a deal, the sum of the best rival's value over what it took. */
  public double cost() {
    return cost;
  }

  /** The lowest amount, or 0 if there are no impressions. */
  public double lowest() {
    return lowest == Double.MAX_VALUE ? 0 : lowest;
  }

  public double highest() {
    return highest;
  }

  /** The group that holds the highest amount. */
  public int highestGroup() {
    return highestGroup;
  }
}
