package dealsmith.core.design;

import dealsmith.core.market.Owners;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.Purchase;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Thresholds in priority order, priced and played out on one block.
 *
 * @param thresholds the thresholds of the deals that take something
 * @param purchases those deals, priced, and what each takes
 * @param revenue from the deals and the auction of what they pass up
 */
record Draft(List<Threshold> thresholds, List<Purchase> purchases, Owners owners, double revenue) {
  List<Deal> deals() {
    return Purchase.deals(purchases);
  }

  /** The places of a buyer's deals. */
  int[] placesOf(int buyer) {
    return IntStream.range(0, thresholds.size())
        .filter(i -> thresholds.get(i).buyer() == buyer)
        .toArray();
  }
}
