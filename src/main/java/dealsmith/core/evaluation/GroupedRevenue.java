package dealsmith.core.evaluation;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.GroupSums;
import dealsmith.core.sale.Ledger;
import java.util.Map;
import java.util.TreeMap;

/**
 * A ledger's safe revenue, split by group of auctions so that it can be resampled.
 *
 * <p>On other auctions, a buyer held to its minimum would move its threshold and buy the same
 * share. So each group is first adjusted to that share: the difference is valued at the threshold,
 * and what it frees goes on down the list.
 */
final class GroupedRevenue {
  private final double[] auctioned;
  private final Map<Integer, Holder> holders = new TreeMap<>();

  /** What one buyer paid by its deals, and what they were worth to it, by group. */
  private record Holder(double[] paid, double[] value) {}

  GroupedRevenue(Ledger ledger) {
    Ledger.Detail detail = ledger.detail();
    auctioned = detail.auctioned().amountsByGroup();
    double[] reach = detail.offered().impressionsByGroup();
    double[] freed = new double[AuctionBlock.GROUPS];
    for (int place = 0; place < ledger.purchases().size(); place++) {
      Deal deal = ledger.policy().deals().get(place);
      GroupSums got = detail.deals().get(place);
      if (got.impressions() == 0) {
        continue;
      }
      double share = got.impressions() / ledger.purchases().get(place).reach();
      double meanBid = got.amount() / got.impressions();
      boolean bound = deal.binds(share);
      double[] impressions = got.impressionsByGroup();
      double[] bids = got.amountsByGroup();
      Holder buyer =
          holders.computeIfAbsent(
              deal.buyer(),
              a -> new Holder(new double[AuctionBlock.GROUPS], new double[AuctionBlock.GROUPS]));
      for (int group = 0; group < AuctionBlock.GROUPS; group++) {
        double excess = bound ? impressions[group] - share * reach[group] : 0;
        double extra = share * freed[group];
        buyer.paid[group] += deal.price() * (impressions[group] - excess + extra);
        buyer.value[group] +=
            ledger
                .policy()
                .bidders()
                .value(deal.buyer(), bids[group] - excess * got.lowest() + extra * meanBid);
        reach[group] -= impressions[group];
        freed[group] += excess - extra;
      }
    }
  }

  /** The safe revenue per unit of some size, when each group counts as often as given. */
  double safePer(double[] sizes, int[] counts) {
    double size = sum(sizes, counts);
    double total = sum(auctioned, counts);
    for (Holder buyer : holders.values()) {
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
