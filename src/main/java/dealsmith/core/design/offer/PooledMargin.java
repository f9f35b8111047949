package dealsmith.core.design.offer;

import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Waterfall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Lets one line of an offer carry another. Each ad unit is priced alone, so rounding and the order
 * of prices leave a buyer more than its margin on some. The margin is on the whole offer, so that
 * spare can pay for dearer prices elsewhere.
 */
final class PooledMargin {
  private PooledMargin() {}

  /** The offers at the dearer prices, if a replay shows that they keep every rule and earn more. */
  static Pending<Standings> spend(Standings offers, Set<Buyer> signed, OfferTerms terms) {
    PriceStep step = PriceStep.of(terms.pricing().step());
    Map<Buyer, Double> room = new HashMap<>();
    for (Buyer buyer : offers.holders()) {
      Standings.Standing now = offers.of(buyer);
      double spare = (now.lead() - terms.margin() * now.payment()) / (1 + terms.margin());
      room.put(
          buyer, signed.contains(buyer) ? 0 : Math.min(spare, terms.budget(buyer) - now.payment()));
    }
    List<Listing> dearer =
        offers.units().stream().map(unit -> raised(unit, room, step, terms)).toList();
    if (IntStream.range(0, dearer.size())
        .allMatch(
            u ->
                dearer
                    .get(u)
                    .waterfall()
                    .deals()
                    .equals(offers.listings().get(u).waterfall().deals()))) {
      return Pending.of(offers);
    }
    return Pending.each(dearer, listing -> listing.withBestFloor(step))
        .then(Standings::of)
        .map(
            after ->
                after.revenue() > offers.revenue()
                        && after.holders().stream()
                            .allMatch(buyer -> keeps(buyer, offers, after, signed, terms))
                    ? after
                    : offers);
  }

  /**
   * Raises each line by the steps that its buyer's room pays for, and takes them from that room.
   */
  private static Listing raised(
      Standings.Unit unit, Map<Buyer, Double> room, PriceStep step, OfferTerms terms) {
    List<Contract> deals = new ArrayList<>();
    for (Purchase line : unit.cases().signed().purchases()) {
      Buyer buyer = unit.listing().roster().buyer(line.advertiser());
      double price = line.deal().price();
      double volume = unit.money(line.impressions());
      double most =
          Math.min(price + room.getOrDefault(buyer, 0.0) / volume, terms.pricing().ceiling(deals));
      // Spare money spread over a small line would make a price that no buyer could take seriously.
      double worth = terms.pricing().rule().value(line.bids() / line.impressions());
      most = Math.min(most, Math.max(worth, step.moved(price, 1)));
      double raised = most > price ? Math.max(price, step.moved(most, 0)) : price;
      room.merge(buyer, -(raised - price) * volume, Double::sum);
      deals.add(line.deal().at(raised));
    }
    return unit.listing().with(new Waterfall(List.copyOf(deals), unit.listing().auction()));
  }

  private static boolean keeps(
      Buyer buyer, Standings before, Standings after, Set<Buyer> signed, OfferTerms terms) {
    Standings.Standing now = after.of(buyer);
    return signed.contains(buyer)
        ? now.leadsBy(Math.min(0, before.of(buyer).lead()))
        : now.leadsBy(terms.margin() * now.payment()) && now.payment() <= terms.budget(buyer);
  }
}
