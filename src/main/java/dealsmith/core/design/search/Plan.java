package dealsmith.core.design.search;

import dealsmith.core.market.Owners;
import dealsmith.core.market.Threshold;
import dealsmith.core.sale.Contract;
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
record Plan(List<Threshold> thresholds, List<Purchase> purchases, Owners owners, double revenue) {
  List<Contract> deals() {
    return Purchase.deals(purchases);
  }

  /** The places of an advertiser's deals. */
  int[] placesOf(int advertiser) {
    return IntStream.range(0, thresholds.size())
        .filter(i -> thresholds.get(i).advertiser() == advertiser)
        .toArray();
  }
}
