package dealsmith.core.sale;

import dealsmith.common.Ties;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What a deal's buyer takes of the impressions that reach the deal.
 *
 * @param reach how many impressions reach the deal
 * @param value what the impressions taken are worth to the buyer, as a sum of CPMs
 */
public record Purchase(
    Deal deal, Threshold threshold, double reach, double impressions, double value)
    implements Serializable {
  /** The buyer takes all that the price attracts, or its best {@code minShare} if that is more. */
  public static Purchase of(Deal deal, Demand demand, Bidders bidders) {
    BidHistogram bids = demand.bids();
    int buyer = deal.buyer();
    double willing = 0;
    int levels = 0;
    while (levels < bids.size() && deal.attracts(bidders.value(buyer, bids.mean(levels)))) {
      willing += bids.weight(levels++);
    }
    double minimum = deal.minShare() * demand.reach();
    Threshold threshold =
        Ties.above(minimum, willing)
            ? bids.best(buyer, minimum, demand.reach())
            : levels == 0
                ? Threshold.nothing(buyer)
                : Threshold.from(buyer, bids.level(levels - 1));
    BidHistogram.Taken taken = bids.taken(threshold);
    return new Purchase(
        deal,
        threshold,
        demand.reach(),
        threshold.level() == PriceLevel.ZERO ? minimum : taken.weight(),
        bidders.value(buyer, taken.total()));
  }

  public static List<Deal> deals(List<Purchase> purchases) {
    return purchases.stream().map(Purchase::deal).toList();
  }

  public static List<Threshold> thresholds(List<Purchase> purchases) {
    return purchases.stream().map(Purchase::threshold).toList();
  }

  /** What a buyer pays for those of the purchases that are its own. */
  public static double paymentBy(int buyer, List<Purchase> purchases) {
    return sum(buyer, purchases, Purchase::payment);
  }

  /** What a buyer's own purchases are worth to it, less what it pays for them. */
  public static double surplusOf(int buyer, List<Purchase> purchases) {
    return sum(buyer, purchases, own -> own.value - own.payment());
  }

  private static double sum(
      int buyer, List<Purchase> purchases, ToDoubleFunction<Purchase> figure) {
    double sum = 0;
    for (Purchase purchase : purchases) {
      sum += purchase.buyer() == buyer ? figure.applyAsDouble(purchase) : 0;
    }
    return sum;
  }

  public int buyer() {
    return deal.buyer();
  }

  public double payment() {
    return deal.price() * impressions;
  }
}
