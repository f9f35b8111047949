package dealsmith.core.sale;

import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a deal's buyer takes of the impressions that reach it.
 *
 * @param bids the sum of its bids on them
 */
public record Purchase(
    Deal deal, Threshold threshold, double reach, double impressions, double bids)
    implements Serializable {
  /** How the buyer responds to a deal. */
  public static Purchase of(Deal deal, Demand demand, Bidders rule) {
    Threshold threshold = deal.response(demand, rule);
    BidHistogram.Taken taken = demand.bids().taken(threshold);
    double impressions =
        threshold.level() == PriceLevel.ZERO ? deal.minShare() * demand.reach() : taken.weight();
    return new Purchase(deal, threshold, demand.reach(), impressions, taken.total());
  }

  public static List<Deal> deals(List<Purchase> purchases) {
    return purchases.stream().map(Purchase::deal).toList();
  }

  public static List<Threshold> thresholds(List<Purchase> purchases) {
    return purchases.stream().map(Purchase::threshold).toList();
  }

  /** What a buyer pays for its own among some purchases. */
  public static double paymentBy(int buyer, List<Purchase> purchases) {
    return of(buyer, purchases).mapToDouble(Purchase::payment).sum();
  }

  /** What they are worth to it, less what it pays. */
  public static double surplusOf(int buyer, List<Purchase> purchases, Bidders rule) {
    return of(buyer, purchases).mapToDouble(own -> rule.value(own.bids) - own.payment()).sum();
  }

  private static Stream<Purchase> of(int buyer, List<Purchase> purchases) {
    return purchases.stream().filter(purchase -> purchase.buyer() == buyer);
  }

  public int buyer() {
    return deal.buyer();
  }

  public double payment() {
    return deal.price() * impressions;
  }
}
