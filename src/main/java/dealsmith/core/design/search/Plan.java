package dealsmith.core.design.search;

import dealsmith.core.market.Threshold;
import dealsmith.core.sale.Contract;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Thresholds in priority order, priced and played out on one block.
 *
 * @param thresholds the thresholds of the deals that take something
 * @param deals those deals, priced
 * @param owners for each auction, the place of the deal that takes it, or {@link #AUCTIONED}
 * @param revenue from the deals and the auction of what they pass up
 */
record Plan(List<Threshold> thresholds, List<Contract> deals, int[] owners, double revenue) {
  /** The owner of an impression that every deal passes up. */
  static final int AUCTIONED = Integer.MAX_VALUE;

  /** The places of an advertiser's deals. */
  int[] placesOf(int advertiser) {
    return IntStream.range(0, thresholds.size())
        .filter(i -> thresholds.get(i).advertiser() == advertiser)
        .toArray();
  }
}
