package dealsmith.replay;

import dealsmith.market.Block;
import dealsmith.market.Ties;
import java.util.Map;
import java.util.TreeMap;

/**
 * An outcome's safe revenue, split by group of auctions so that it can be resampled.
 *
 * <p>On other auctions, a buyer held to its minimum would move its threshold and buy the same
 * share. So each group is first adjusted to that share: the difference is valued at the threshold,
 * and what it frees goes on down the list.
 */
final class GroupedRevenue {
  private final double[] auctioned;
  private final Map<Integer, Buyer> buyers = new TreeMap<>();

  private record Buyer(double[] paid, double[] value) {}

  GroupedRevenue(Outcome outcome) {
    Ledger ledger = outcome.ledger();
    auctioned = ledger.auctioned.bids;
    double[] reach = ledger.benchmark.impressions.clone();
    double[] freed = new double[Block.GROUPS];
    for (int place = 0; place < outcome.cuts().size(); place++) {
      Contract deal = outcome.scheme().deals().get(place);
      Account got = ledger.deal(place);
      if (got.impressions() == 0) {
        continue;
      }
      double share = got.impressions() / ledger.reach(place);
      double meanBid = got.bids() / got.impressions();
      boolean bound = !Ties.above(share, deal.minShare());
      Buyer buyer =
          buyers.computeIfAbsent(
              deal.advertiser(),
              a -> new Buyer(new double[Block.GROUPS], new double[Block.GROUPS]));
      for (int group = 0; group < Block.GROUPS; group++) {
        double excess = bound ? got.impressions[group] - share * reach[group] : 0;
        double extra = share * freed[group];
        buyer.paid[group] += deal.price() * (got.impressions[group] - excess + extra);
        buyer.value[group] +=
            outcome.scheme().valuePerBid()
                * (got.bids[group] - excess * got.lowest() + extra * meanBid);
        reach[group] -= got.impressions[group];
        freed[group] += excess - extra;
      }
    }
  }

  /** The safe revenue per unit of some size, when each group counts as often as given. */
  double safePer(double[] sizes, int[] counts) {
    double size = sum(sizes, counts);
    double total = sum(auctioned, counts);
    for (Buyer buyer : buyers.values()) {
      total += Math.min(sum(buyer.paid, counts), sum(buyer.value, counts));
    }
    return size > 0 ? total / size : 0;
  }

  static double sum(double[] byGroup, int[] counts) {
    double total = 0;
    for (int group = 0; group < counts.length; group++) {
      total += counts[group] * byGroup[group];
    }
    return total;
  }
}
