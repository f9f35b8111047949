package dealsmith.core.experiment;

import dealsmith.core.market.BidColumn;
import java.util.Optional;

/**
 * The bid of a buyer that bids about the same on all of an ad unit's impressions, as a campaign
 * with one CPM does. Such a buyer seems to have one value there, and so meets a floor always or
 * never.
 *
 * @param typical the geometric mean of its bids, as a CPM
 * @param stray the standard deviation of its bids, as a share of the typical one
 */
record SteadyBid(double typical, double stray) {
  private static final double MOST_STRAY = 0.15;
  private static final int LEAST_BIDS = 30;

  /** Empty if a buyer's bids spread widely, or are too few to tell. */
  static Optional<SteadyBid> in(BidColumn bids) {
    double sum = 0;
    double squares = 0;
    for (int bid = 0; bid < bids.size(); bid++) {
      double log = Math.log(bids.amount(bid));
      sum += log;
      squares += log * log;
    }
    double mean = sum / bids.size();
    double stray = Math.sqrt(Math.max(0, squares / bids.size() - mean * mean));
    return bids.size() >= LEAST_BIDS && stray < MOST_STRAY
        ? Optional.of(new SteadyBid(Math.exp(mean), stray))
        : Optional.empty();
  }
}
