package dealsmith.core.sale;

import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import java.io.Serializable;
import java.util.List;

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

  public int advertiser() {
    return deal.advertiser();
  }

  public double payment() {
    return deal.price() * impressions;
  }
}
