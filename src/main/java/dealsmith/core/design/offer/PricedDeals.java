package dealsmith.core.design.offer;

import dealsmith.common.Ties;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.Purchase;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * One ad unit's deals with their prices and the open floor, and what they do on some market.
 *
 * @param ifDeclines each holder's surplus if it declines, where the terms ask about that
 */
record PricedDeals(
    UnitLimits terms, List<Purchase> deals, FloorCurve.Point open, Map<Integer, Double> ifDeclines)
    implements Serializable {
  /** The share of its revenue that a draft is docked if signing does not pay for a signed buyer. */
  private static final double WANTED_PENALTY = 0.25;

  /** What it is docked for each unit that it takes from what such a buyer keeps in any case. */
  private static final double LEAST_PENALTY = 1000;

  double revenue() {
    return open.revenue() + deals.stream().mapToDouble(Purchase::payment).sum();
  }

  /** What signing gains a holder. */
  double lead(int buyer) {
    return Purchase.surplusOf(buyer, deals) - ifDeclines.getOrDefault(buyer, 0.0);
  }

  /** What each new holder's lead exceeds its margin by. */
  DoubleStream spare() {
    return ifDeclines.keySet().stream()
        .filter(holder -> !terms.hasSigned(holder))
        .mapToDouble(
            holder ->
                lead(holder) - terms.all().signing().margin() * Purchase.paymentBy(holder, deals));
  }

  /** How far the signed buyers fall short of what they are owed, in all. */
  double shortfall(ToDoubleFunction<UnitLimits.Owed> owed) {
    double missing =
        terms.owed().entrySet().stream()
            .mapToDouble(
                buyer ->
                    Math.max(
                        0,
                        owed.applyAsDouble(buyer.getValue()) * open.auctions()
                            - lead(buyer.getKey())))
            .sum();
    return missing > Ties.TOLERANCE * revenue() ? missing : 0;
  }

  /** The revenue of an auction, less the cost of each deal and of wronging a signed buyer. */
  double score() {
    boolean wanting = shortfall(UnitLimits.Owed::wanted) > 0;
    double kept =
        1 - terms.all().search().minGain() * deals.size() - (wanting ? WANTED_PENALTY : 0);
    return perAuction(revenue() * kept - LEAST_PENALTY * shortfall(UnitLimits.Owed::least));
  }

  double perAuction(double amount) {
    return amount / Math.max(1, open.auctions());
  }

  /** The other if it scores more, else this one. */
  PricedDeals orBetter(PricedDeals other) {
    return Ties.above(other.score(), score()) ? other : this;
  }

  /** The deals to settle again from: each new one with the share that it really takes. */
  List<Deal> drafts() {
    return deals.stream()
        .map(
            deal ->
                terms.hasSigned(deal.buyer())
                    ? deal.deal()
                    : new Deal(
                        deal.buyer(), deal.deal().price(), deal.impressions() / deal.reach()))
        .toList();
  }

  long dealsOf(int buyer) {
    return deals.stream().filter(deal -> deal.buyer() == buyer).count();
  }

  UnitPolicy policy() {
    return new UnitPolicy(Purchase.deals(deals), terms.today().atLeast(open.floor()));
  }
}
