package dealsmith.core.design;

import dealsmith.common.Ties;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.Demand;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a threshold becomes a price and a minimum.
 *
 * @param buyerShare the part of the value that stays with the buyer, where there are minimums
 * @param minimums whether deals carry a minimum purchase; if not, the threshold is the price
 * @param falling whether each price must be below the one before it
 * @param step the multiple that prices are rounded down to, or 0 for none
 */
public record Pricing(double buyerShare, boolean minimums, boolean falling, double step)
    implements Serializable {

  /** The paper's: buyers keep nothing, and prices are exact. */
  static final Pricing PAPER = new Pricing(0, true, false, 0);

  Pricing withBuyerShare(double share) {
    return new Pricing(share, minimums, falling, step);
  }

  /** What a buyer pays for each unit that it bid on the impressions of a deal with a minimum. */
  double paidPerBid(Bidders bidders, int buyer) {
    return bidders.value(buyer, 1 - buyerShare);
  }

  /** The highest price allowed after the given deals. */
  public double ceiling(List<Deal> earlier) {
    return falling && !earlier.isEmpty()
        ? earlier.get(earlier.size() - 1).price() - step
        : Double.MAX_VALUE;
  }

  /**
   * Prices a deal that takes the bids at or above a level. Where that price would tempt the buyer
   * further down, the deal is extended and priced again, so that the buyer keeps its share of all
   * it really buys. Returns null if the deal would take nothing or cost nothing.
   */
  @Nullable Deal price(Demand demand, Bidders bidders, int level, double ceiling) {
    BidHistogram bids = demand.bids();
    double weight = 0;
    double total = 0;
    int taken = 0;
    while (taken < bids.size()
        && (bids.level(taken) >= level || (taken > 0 && tempts(weight, total, bids.mean(taken))))) {
      weight += bids.weight(taken);
      total += bids.total(taken++);
    }
    if (taken == 0) {
      return null;
    }
    double price =
        rounded(
            Math.min(
                ceiling,
                minimums
                    ? paidPerBid(bidders, demand.buyer()) * total / weight
                    : bidders.value(demand.buyer(), bids.lowest(taken - 1))));
    if (price <= 0) {
      return null;
    }
    return new Deal(demand.buyer(), price, minimums ? Math.min(1, weight / demand.reach()) : 0);
  }

  /** Whether a deal priced on bids with these sums would also sell an impression with this bid. */
  boolean tempts(double weight, double total, double bid) {
    return minimums && bid * weight > (1 - buyerShare) * total * (1 + Ties.TOLERANCE);
  }

  /** A price rounded down to the step. */
  double rounded(double price) {
    if (step == 0) {
      return price;
    }
    return BigDecimal.valueOf(step)
        .multiply(BigDecimal.valueOf(Math.floor(price / step + 1e-6)))
        .doubleValue();
  }
}
