package dealsmith.core.policy;

import dealsmith.common.Ties;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A buyer, a price and a minimum on one ad unit.
 *
 * @param price the fixed CPM, the paper's ρ
 * @param minShare the least share that must be bought of the impressions that reach the deal, the
 *     paper's μ
 * @param signedPriority the last place in the list, from 1, that the buyer has agreed to
 */
public record Deal(int buyer, double price, double minShare, int signedPriority)
    implements Serializable {

  /** A deal that may take any place in the list. */
  public Deal(int buyer, double price, double minShare) {
    this(buyer, price, minShare, Integer.MAX_VALUE);
  }

  /** Whether every signed deal of a list is at least as early as it was when it was signed. */
  public static boolean keepPriorities(List<Deal> deals) {
    return IntStream.range(0, deals.size())
        .allMatch(place -> place < deals.get(place).signedPriority);
  }

  /** The same deal at another price. */
  public Deal at(double otherPrice) {
    return new Deal(buyer, otherPrice, minShare, signedPriority);
  }

  /** Whether it is the minimum that holds the buyer to the given share of what reaches the deal. */
  public boolean binds(double share) {
    return !Ties.above(share, minShare);
  }

  /**
   * Whether the buyer takes an impression of this value of its own accord. With no minimum, it also
   * takes one that is worth exactly the price.
   */
  public boolean attracts(double value) {
    return minShare > 0 ? Ties.above(value, price) : !Ties.above(price, value);
  }
}
