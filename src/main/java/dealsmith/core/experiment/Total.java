package dealsmith.core.experiment;

import java.util.Arrays;

/** A sum over random auctions, with its variance. Sums over different auctions are independent. */
public record Total(double amount, double variance) {
  public static final Total NONE = new Total(0, 0);

  /**
   * The sum of some random groups of auctions. The slots of a page view share a group and usually
   * an arm, so the spread between groups allows for what they have in common.
   */
  static Total ofGroups(double[] groups) {
    double sum = Arrays.stream(groups).sum();
    double mean = sum / groups.length;
    double squares = Arrays.stream(groups).map(group -> (group - mean) * (group - mean)).sum();
    return new Total(sum, squares * groups.length / (groups.length - 1));
  }

  public Total plus(Total other) {
    return new Total(amount + other.amount, variance + other.variance);
  }

  public Total times(double factor) {
    return new Total(factor * amount, factor * factor * variance);
  }

  /** The variance as a share of the squared amount. */
  double relativeVariance() {
    return amount > 0 ? variance / (amount * amount) : 0;
  }
}
