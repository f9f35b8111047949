package dealsmith.core.design.offer;

import dealsmith.common.Lists;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One way to spend a buyer's budget over the ad units so far.
 *
 * @param picks for each ad unit, the number of the option taken there, or {@link #NONE}
 */
record BudgetSplit(double payment, double gain, List<Integer> picks) {
  static final int NONE = -1;

  /**
   * Splits whose payments differ by less than one such part of the budget count as equally dear.
   */
  private static final int PARTS = 200;

  /** A deal on one ad unit, in money. */
  record Option(double payment, double gain) {}

  /** At most one option from each ad unit, for the most gain within the budget. */
  static BudgetSplit best(List<List<Option>> units, double budget) {
    Collection<BudgetSplit> splits = List.of(new BudgetSplit(0, 0, List.of()));
    for (List<Option> options : units) {
      Map<Long, BudgetSplit> byPayment = new TreeMap<>();
      for (BudgetSplit split : splits) {
        for (int pick = NONE; pick < options.size(); pick++) {
          Option option = pick == NONE ? new Option(0, 0) : options.get(pick);
          BudgetSplit longer =
              new BudgetSplit(
                  split.payment + option.payment,
                  split.gain + option.gain,
                  Lists.plus(split.picks, pick));
          if (pick == NONE || (option.gain > 0 && longer.payment <= budget)) {
            byPayment.merge(
                (long) (PARTS * longer.payment / budget), longer, BudgetSplit::orRicher);
          }
        }
      }
      splits = byPayment.values();
    }
    return splits.stream().reduce(BudgetSplit::orRicher).orElseThrow();
  }

  private BudgetSplit orRicher(BudgetSplit other) {
    return other.gain > gain ? other : this;
  }
}
