package dealsmith.core.sale;

import dealsmith.common.Ties;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.Threshold;
import java.util.List;

/**
 * A deal as it is signed.
 *
 * @param price the fixed CPM, the paper's ρ
 * @param minShare the least share of the impressions reaching it that must be bought, the paper's μ
 * @param signedPriority the last place in the list, from 1, that its buyer has agreed to
 */
public record Contract(int advertiser, double price, double minShare, int signedPriority)
    implements Turn {
  /** A deal that may take any place in the list. */
  public Contract(int advertiser, double price, double minShare) {
    this(advertiser, price, minShare, Integer.MAX_VALUE);
  }

  @Override
  public Contract terms(Demand demand, List<Purchase> earlier) {
    return this;
  }

  /**
   * What the advertiser buys: all that is worth more than the price, or its best {@code minShare}
   * if that is more. With no minimum it also buys what is worth exactly the price.
   */
  public Threshold response(Demand demand, AuctionRule rule) {
    BidHistogram bids = demand.bids();
    double willing = 0;
    int levels = 0;
    while (levels < bids.size() && wants(rule.value(bids.mean(levels)))) {
      willing += bids.weight(levels++);
    }
    double minimum = minShare * demand.reach();
    if (Ties.above(minimum, willing)) {
      return bids.best(advertiser, minimum, demand.reach());
    }
    return levels == 0
        ? Threshold.nothing(advertiser)
        : Threshold.from(advertiser, bids.level(levels - 1));
  }

  public Contract at(double otherPrice) {
    return new Contract(advertiser, otherPrice, minShare, signedPriority);
  }

  /** Whether it is the minimum that holds the buyer to the given share of what reaches it. */
  public boolean binds(double share) {
    return !Ties.above(share, minShare);
  }

  private boolean wants(double value) {
    return minShare > 0 ? Ties.above(value, price) : !Ties.above(price, value);
  }
}
