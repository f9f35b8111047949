package dealsmith.core.design.plan;

import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.PriceStep;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Prices one ad unit's deals so that each buyer does best to sign in its turn, whichever later
 * buyers sign. Holding that on every ad unit holds it for the whole offer.
 *
 * <p>While a minimum binds, a buyer's lead over declining falls in a straight line as its price
 * rises. So one table of {@link Signings} says how far each price can move. A price that moves can
 * change what is bought, so the table is made again until no price does.
 *
 * @param fixed the buyers whose terms are sent or signed, and stay as they are
 * @param cushions for buyers whose offers failed on held-out auctions, a margin on top of the
 *     terms'
 */
record TurnPricing(Terms terms, Turns turns, Set<String> fixed, Map<String, Double> cushions)
    implements Serializable {
  /** After this many rounds prices only fall, which ends any cycle. */
  private static final int FREE_ROUNDS = 3;

  /** After this many, a deal whose price still moves is dropped. */
  private static final int MOST_ROUNDS = 30;

  private record Round(Signings table, int number, boolean settled) {}

  TurnPricing with(List<String> order) {
    return new TurnPricing(terms, turns.with(order), fixed, cushions);
  }

  /**
   * The factor by which a buyer's prices here can move before it has just its margin, in the worst
   * of its cases. A buyer with a budget never pays more than it was drafted to.
   */
  private double room(Signings table, String buyer) {
    if (fixed.contains(buyer) || !terms.signingMustPay() || !table.has(buyer)) {
      return 1;
    }

    double least = Double.isFinite(terms.budget(buyer)) ? 1 : Double.POSITIVE_INFINITY;
    for (Set<String> signers : turns.cases(buyer)) {
      least =
          Math.min(least, room(buyer, table.lead(buyer, signers), table.payment(buyer, signers)));
    }
    return Double.isFinite(least) ? least : 0;
  }

  /** That factor in one case. It is infinite where the buyer pays nothing and loses nothing. */
  double room(String buyer, double lead, double payment) {
    double margin = terms.signing().margin() + cushions.getOrDefault(buyer, 0.0);
    return payment > 0
        ? Math.max(0, (lead + payment) / (1 + margin) / payment)
        : lead < 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  /**
   * The deals at the dearest prices that hold. With {@code mayRise} off, prices that hold stand.
   */
  Pending<Signings> settle(Scenario scenario, boolean mayRise) {
    Roster roster = scenario.roster();
    double auctions = scenario.auctions();
    UnitPolicy start = scenario.policy();
    return scenario
        .market()
        .loop(
            here -> {
              Function<UnitPolicy, Pending<Signings>> sell =
                  policy ->
                      Signings.of(new Scenario(roster, here, auctions, policy), turns.allCases());
              return sell.apply(start)
                  .then(
                      first ->
                          Pending.iterate(
                              new Round(first, mayRise ? 0 : FREE_ROUNDS, false),
                              Round::settled,
                              round -> {
                                UnitPolicy next = repriced(round.table, round.number);
                                return next.deals().equals(round.table.policy().deals())
                                    ? Pending.of(new Round(round.table, round.number, true))
                                    : sell.apply(next)
                                        .map(table -> new Round(table, round.number + 1, false));
                              }))
                  .map(Round::table);
            });
  }

  /** The deals with each price moved by its room, less those that no price can carry. */
  private UnitPolicy repriced(Signings table, int round) {
    PriceStep step = PriceStep.of(terms.pricing().step());
    List<Deal> deals = table.policy().deals();
    List<Deal> kept = new ArrayList<>();
    for (int place = 0; place < deals.size(); place++) {
      Deal deal = deals.get(place);
      String buyer = table.roster().buyer(deal.buyer());
      if (fixed.contains(buyer)) {
        kept.add(deal);
        continue;
      }
      double room = room(table, buyer) * (1 + Ties.TOLERANCE);
      double price =
          round >= FREE_ROUNDS && room >= 1 ? deal.price() : step.moved(deal.price() * room, 0);
      price = Math.min(price, step.moved(terms.pricing().ceiling(kept) * (1 + Ties.TOLERANCE), 0));
      if (price > dearestFixedAfter(table, place)
          && (round < MOST_ROUNDS || price == deal.price())) {
        kept.add(deal.at(price));
      }
    }
    return new UnitPolicy(List.copyOf(kept), table.policy().auction());
  }

  /**
   * What a new deal's price has to be above: 0, or where prices must fall, the fixed ones below.
   */
  private double dearestFixedAfter(Signings table, int place) {
    return table.policy().deals().stream()
        .skip(place + 1L)
        .filter(
            later ->
                terms.pricing().falling() && fixed.contains(table.roster().buyer(later.buyer())))
        .mapToDouble(Deal::price)
        .max()
        .orElse(0);
  }
}
