package dealsmith.core.sale;

import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a deal's buyer takes of the impressions that reach it.
 *
 * @param bids the sum of its bids on them
 */
public record Purchase(
    Contract deal, Threshold threshold, double reach, double impressions, double bids)
    implements Serializable {
  /** How the buyer responds to a deal. */
  public static Purchase of(Contract deal, Demand demand, AuctionRule rule) {
    Threshold threshold = deal.response(demand, rule);
    BidHistogram.Taken taken = demand.bids().taken(threshold);
    double impressions =
        threshold.level() == PriceLevel.ZERO ? deal.minShare() * demand.reach() : taken.weight();
    return new Purchase(deal, threshold, demand.reach(), impressions, taken.total());
  }

  public static List<Contract> deals(List<Purchase> purchases) {
    return purchases.stream().map(Purchase::deal).toList();
  }

  public static List<Threshold> thresholds(List<Purchase> purchases) {
    return purchases.stream().map(Purchase::threshold).toList();
  }

  /** What an advertiser pays for its own among some purchases. */
  public static double paymentBy(int advertiser, List<Purchase> purchases) {
    return of(advertiser, purchases).mapToDouble(Purchase::payment).sum();
  }

  /** What they are worth to it, less what it pays. */
  public static double surplusOf(int advertiser, List<Purchase> purchases, AuctionRule rule) {
    return of(advertiser, purchases).mapToDouble(own -> rule.value(own.bids) - own.payment()).sum();
  }

  private static Stream<Purchase> of(int advertiser, List<Purchase> purchases) {
    return purchases.stream().filter(purchase -> purchase.advertiser() == advertiser);
  }

  public int advertiser() {
    return deal.advertiser();
  }

  public double payment() {
    return deal.price() * impressions;
  }
}
