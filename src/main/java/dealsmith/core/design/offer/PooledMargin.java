package dealsmith.core.design.offer;

import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Purchase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Lets one deal of an offer carry another. Each ad unit is priced alone, so rounding and the order
 * of prices leave a buyer more than its margin on some. The margin is on the whole offer, so that
 * spare can pay for dearer prices elsewhere.
 */
final class PooledMargin {
  private PooledMargin() {}

  /** The offers at the dearer prices, if a replay shows that they keep every rule and earn more. */
  static Pending<Evaluation> spend(Evaluation offers, Set<String> signed, Terms terms) {
    PriceStep step = PriceStep.of(terms.pricing().step());
    Map<String, Double> room = new HashMap<>();
    for (String buyer : offers.holders()) {
      Evaluation.Standing now = offers.of(buyer);
      double spare =
          (now.lead() - terms.signing().margin() * now.payment()) / (1 + terms.signing().margin());
      room.put(
          buyer, signed.contains(buyer) ? 0 : Math.min(spare, terms.budget(buyer) - now.payment()));
    }
    List<Scenario> dearer =
        offers.units().stream().map(unit -> raised(unit, room, step, terms)).toList();
    if (IntStream.range(0, dearer.size())
        .allMatch(
            u ->
                dearer
                    .get(u)
                    .policy()
                    .deals()
                    .equals(offers.scenarios().get(u).policy().deals()))) {
      return Pending.of(offers);
    }
    return Pending.each(dearer, scenario -> scenario.withBestFloor(step))
        .then(Evaluation::of)
        .map(
            after ->
                after.revenue() > offers.revenue()
                        && after.holders().stream()
                            .allMatch(buyer -> keeps(buyer, offers, after, signed, terms))
                    ? after
                    : offers);
  }

  /**
   * Raises each deal by the steps that its buyer's room pays for, and takes them from that room.
   */
  private static Scenario raised(
      Evaluation.Unit unit, Map<String, Double> room, PriceStep step, Terms terms) {
    List<Deal> deals = new ArrayList<>();
    for (Purchase deal : unit.signed().purchases()) {
      String buyer = unit.scenario().roster().buyer(deal.buyer());
      double price = deal.deal().price();
      double volume = unit.money(deal.impressions());
      double most =
          Math.min(price + room.getOrDefault(buyer, 0.0) / volume, terms.pricing().ceiling(deals));
      // Spare money spread over a small deal would make a price that no buyer could take seriously.
      double worth = deal.value() / deal.impressions();
      most = Math.min(most, Math.max(worth, step.moved(price, 1)));
      double raised = most > price ? Math.max(price, step.moved(most, 0)) : price;
      room.merge(buyer, -(raised - price) * volume, Double::sum);
      deals.add(deal.deal().at(raised));
    }
    return unit.scenario().with(new UnitPolicy(List.copyOf(deals), unit.scenario().auction()));
  }

  private static boolean keeps(
      String buyer, Evaluation before, Evaluation after, Set<String> signed, Terms terms) {
    Evaluation.Standing now = after.of(buyer);
    return signed.contains(buyer)
        ? now.leadsBy(Math.min(0, before.of(buyer).lead()))
        : now.leadsBy(terms.signing().margin() * now.payment())
            && now.payment() <= terms.budget(buyer);
  }
}
