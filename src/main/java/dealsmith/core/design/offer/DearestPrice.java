package dealsmith.core.design.offer;

import dealsmith.common.Ties;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Pricer;
import dealsmith.core.sale.Purchase;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A new deal, priced on seeing what reaches it: the dearest price that leaves its buyer what it is
 * due, within its budget and the order of prices. A deal never binds its buyer to impressions that
 * it did not bid on.
 *
 * @param share of the impressions that reach it
 * @param due the surplus, beyond the margin, that the buyer's deals up to this one have to leave it
 * @param lowest the least price that keeps it ahead of the signed deals
 */
record DearestPrice(UnitLimits terms, int buyer, double share, double due, double lowest)
    implements Pricer {

  /** A minimum is a whole number of these parts, so that it can be written in a contract. */
  private static final double SHARE_PARTS = 10_000;

  /** A deal takes about one sampled impression or more, and is never there just to bar a buyer. */
  private static final double LEAST_IMPRESSIONS = 0.5;

  /** Keeps a bound that is a multiple of the step from falling under it in the division. */
  private static final double ROUNDING = 1 + 1e-12;

  /** A share rounded down to one that a contract can state. */
  private static double stated(double share) {
    return Math.min(1, Math.floor(share * SHARE_PARTS + 1e-6) / SHARE_PARTS);
  }

  @Override
  public @Nullable Deal terms(Demand demand, List<Purchase> earlier) {
    double bidOn = demand.bids().taken(Threshold.from(buyer, PriceLevel.LOWEST)).weight();
    double least = demand.reach() > 0 ? stated(Math.min(share, bidOn / demand.reach())) : 0;
    if (least * demand.reach() < LEAST_IMPRESSIONS) {
      return null;
    }
    double auctions = earlier.isEmpty() ? demand.reach() : earlier.get(0).reach();
    double cap = terms.cap(buyer) * auctions - Purchase.paymentBy(buyer, earlier);
    double ceiling = terms.pricing().ceiling(Purchase.deals(earlier)) * ROUNDING;
    Deal deal =
        terms.pricing().minimums()
            ? withMinimum(demand, earlier, least, cap, ceiling)
            : plain(demand, least, cap, ceiling);
    return deal.price() > 0 && deal.price() >= lowest ? deal : null;
  }

  /**
   * A price below the threshold tempts the buyer past its minimum. So this goes down its bids,
   * level by level, until the price that they allow tempts it no further.
   */
  private Deal withMinimum(
      Demand demand, List<Purchase> earlier, double least, double cap, double ceiling) {
    Bidders bidders = terms.bidders();
    PriceStep step = terms.step();
    BidHistogram bids = demand.bids();
    double margin = terms.all().signingMustPay() ? terms.all().signing().margin() : 0;
    double left =
        terms.all().signingMustPay()
            ? due - Purchase.surplusOf(buyer, earlier) + margin * Purchase.paymentBy(buyer, earlier)
            : 0;
    double bought = least * demand.reach();
    double total = bids.taken(bids.best(buyer, bought, demand.reach())).total();
    double willing = 0;
    double willingTotal = 0;
    double top = ceiling;
    for (int level = 0; ; level++) {
      boolean last = level == bids.size();
      if (last || Ties.above(willing + bids.weight(level), bought)) {
        double fair =
            (bidders.value(buyer, total) * (1 - terms.pricing().buyerShare()) - left)
                / (1 + margin);
        double price =
            step.price(step.under(Math.min(top, Math.min(fair * ROUNDING, cap) / bought)));
        if (last || !Ties.above(bidders.value(buyer, bids.mean(level)), price)) {
          return new Deal(buyer, price, stated(bought / demand.reach()));
        }
        top = Math.min(top, bidders.value(buyer, bids.mean(level)) * (1 - 2 * Ties.TOLERANCE));
        bought = willing + bids.weight(level);
        total = willingTotal + bids.total(level);
      }
      willing += bids.weight(level);
      willingTotal += bids.total(level);
    }
  }

  /** With no minimum, the price is the lowest value that the deal is meant to take. */
  private Deal plain(Demand demand, double wanted, double cap, double ceiling) {
    Bidders bidders = terms.bidders();
    BidHistogram bids = demand.bids();
    double all = bids.taken(Threshold.from(buyer, PriceLevel.LOWEST)).weight();
    for (double part = wanted; part * SHARE_PARTS >= 1; part *= 0.8) {
      double value = bidders.value(buyer, bids.upperQuantile(part * demand.reach() / all));
      Deal deal = new Deal(buyer, terms.step().moved(Math.min(ceiling, value * ROUNDING), 0), 0);
      if (Purchase.of(deal, demand, bidders).payment() <= cap) {
        return deal;
      }
    }
    return new Deal(buyer, 0, 0);
  }
}
