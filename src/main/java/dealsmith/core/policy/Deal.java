package dealsmith.core.policy;

import dealsmith.common.Ties;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.Threshold;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.Pricer;
import dealsmith.core.sale.Purchase;
import java.util.List;

/**
 * A deal as it is signed.
 *
 * @param price the fixed CPM, the paper's ρ
 * @param minShare the least share of the impressions reaching it that must be bought, the paper's μ
 * @param signedPriority the last place in the list, from 1, that its buyer has agreed to
 */
public record Deal(int buyer, double price, double minShare, int signedPriority) implements Pricer {
  /** A deal that may take any place in the list. */
  public Deal(int buyer, double price, double minShare) {
    this(buyer, price, minShare, Integer.MAX_VALUE);
  }

  @Override
  public Deal terms(Demand demand, List<Purchase> earlier) {
    return this;
  }

  /**
   * What the buyer buys: all that is worth more than the price, or its best {@code minShare} if
   * that is more. With no minimum it also buys what is worth exactly the price.
   */
  public Threshold response(Demand demand, Bidders rule) {
    BidHistogram bids = demand.bids();
    double willing = 0;
    int levels = 0;
    while (levels < bids.size() && wants(rule.value(bids.mean(levels)))) {
      willing += bids.weight(levels++);
    }
    double minimum = minShare * demand.reach();
    if (Ties.above(minimum, willing)) {
      return bids.best(buyer, minimum, demand.reach());
    }
    return levels == 0 ? Threshold.nothing(buyer) : Threshold.from(buyer, bids.level(levels - 1));
  }

  public Deal at(double otherPrice) {
    return new Deal(buyer, otherPrice, minShare, signedPriority);
  }

  /** Whether it is the minimum that holds the buyer to the given share of what reaches it. */
  public boolean binds(double share) {
    return !Ties.above(share, minShare);
  }

  private boolean wants(double value) {
    return minShare > 0 ? Ties.above(value, price) : !Ties.above(price, value);
  }
}
