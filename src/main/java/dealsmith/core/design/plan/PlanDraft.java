package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.PriceStep;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Some offers on the way to being a plan: their deals on the ad units that may have any, and their
 * turns. Each step gives another draft. One that is {@link #settled} keeps the buyers' rule.
 *
 * @param units each with its deals, and the floors that suit them
 * @param tables the units' ledgers in every case of the turns, once the draft is settled
 */
record PlanDraft(Ground ground, TurnPricing pricing, List<Scenario> units, List<Signings> tables) {
  /** Floors and prices depend on each other. They are set in turn at most this often. */
  private static final int FLOOR_ROUNDS = 3;

  /**
   * What all drafts of a plan share.
   *
   * @param floors each ad unit's floors with no deals
   * @param alone what the ad units earn under those floors, in money
   * @param loss how far under that a step may fall, in money
   * @param dealCost what a new deal has to add, in money
   * @param sent the turns of the offers that are already sent or signed
   * @param owed for each of their buyers, the lead over declining that new offers must leave it
   * @param sentSteps by turn, the revenue after each sent offer if there are no new ones
   */
  record Ground(
      List<Floors> floors,
      double alone,
      double loss,
      double dealCost,
      Turns sent,
      Map<String, Double> owed,
      Map<Integer, Double> sentSteps) {
    double least() {
      return alone - loss;
    }
  }

  /** What the ad units earn once all have signed. */
  double revenue() {
    return revenue(turns().order().size());
  }

  /** What the ad units earn once so many turns are done. */
  double revenue(int done) {
    return Signings.sum(tables, table -> table.revenue(turns().after(done)));
  }

  Turns turns() {
    return pricing.turns();
  }

  /** The buyers whose terms are ours to set, in turn. */
  List<String> newBuyers() {
    return turns().order().stream().filter(buyer -> !pricing.fixed().contains(buyer)).toList();
  }

  /** A buyer's lead over declining in the worst of its cases. */
  double worstLead(String buyer) {
    return turns().cases(buyer).stream()
        .mapToDouble(signers -> Signings.sum(tables, table -> table.lead(buyer, signers)))
        .min()
        .orElseThrow();
  }

  /** Whether the publisher can stop after each step, and no earlier buyer or budget is wronged. */
  boolean holds() {
    return turns().order().stream().noneMatch(buyer -> shortfall(buyer) > 0)
        && newBuyers().stream().noneMatch(this::overBudget)
        && ground.owed.entrySet().stream()
            .allMatch(
                buyer ->
                    worstLead(buyer.getKey()) >= buyer.getValue() - Ties.TOLERANCE * revenue());
  }

  /** How far the revenue after a buyer's turn falls under the least allowed, in money. */
  double shortfall(String buyer) {
    int done = turns().inTurn() ? turns().order().indexOf(buyer) + 1 : turns().order().size();
    double least = Math.min(ground.least(), ground.sentSteps.getOrDefault(done, Double.MAX_VALUE));
    return Ties.above(least, revenue(done)) ? least - revenue(done) : 0;
  }

  private boolean overBudget(String buyer) {
    return Signings.sum(
            tables, table -> table.payment(buyer, turns().after(turns().order().size())))
        > pricing.terms().budget(buyer);
  }

  /** The same deals for these new buyers in this order, after those whose offers are sent. */
  PlanDraft among(List<String> buyers) {
    TurnPricing other = pricing.with(Lists.joined(ground.sent.order(), buyers));
    List<String> everyone = other.turns().everyone();
    return new PlanDraft(
        ground, other, units.stream().map(unit -> unit.among(everyone)).toList(), List.of());
  }

  PlanDraft with(List<Scenario> otherUnits) {
    return new PlanDraft(ground, pricing, otherUnits, List.of());
  }

  PlanDraft with(Map<String, Double> cushions) {
    return new PlanDraft(
        ground,
        new TurnPricing(pricing.terms(), turns(), pricing.fixed(), cushions),
        units,
        List.of());
  }

  /** With the floors that suit the deals, and the dearest prices that hold under those floors. */
  Pending<PlanDraft> settled(boolean mayRise) {
    return Pending.each(
            Lists.numbers(units.size()),
            u -> settled(units.get(u), ground.floors.get(u), pricing, mayRise))
        .then(
            found -> {
              List<String> order =
                  turns().order().stream()
                      .filter(
                          buyer ->
                              pricing.fixed().contains(buyer)
                                  || found.stream().anyMatch(table -> table.has(buyer)))
                      .toList();
              PlanDraft priced =
                  new PlanDraft(
                      ground,
                      pricing.with(order),
                      Lists.numbers(units.size()).stream()
                          .map(u -> units.get(u).with(found.get(u).policy()))
                          .toList(),
                      found);
              // With a buyer fewer, the others can have cases that they were not priced for.
              return order.equals(turns().order()) ? Pending.of(priced) : priced.settled(false);
            });
  }

  /** Settles one ad unit. Prices come last, so that they hold under the floors as they end. */
  static Pending<Signings> settled(
      Scenario unit, Floors alone, TurnPricing pricing, boolean mayRise) {
    return floored(unit, alone, pricing.terms())
        .then(start -> settled(start, alone, pricing, mayRise, 1));
  }

  private static Pending<Signings> settled(
      Scenario unit, Floors alone, TurnPricing pricing, boolean mayRise, int round) {
    return pricing
        .settle(unit, mayRise)
        .then(
            table ->
                round == FLOOR_ROUNDS || table.policy().deals().equals(unit.policy().deals())
                    ? Pending.of(table)
                    : floored(unit.with(table.policy()), alone, pricing.terms())
                        .then(
                            next ->
                                Arrays.equals(next.auction().floors(), unit.auction().floors())
                                    ? Pending.of(table)
                                    : settled(next, alone, pricing, mayRise, round + 1)));
  }

  /** An ad unit with the floors that suit its deals. */
  static Pending<Scenario> floored(Scenario unit, Floors alone, Terms terms) {
    List<Deal> deals = unit.policy().deals();
    PriceStep step = PriceStep.of(terms.pricing().step());
    Pending<Floors> floors =
        deals.isEmpty()
            ? Pending.of(alone)
            : unit.market().search(block -> FloorFit.after(block, deals, alone, step));
    return floors.map(found -> unit.with(unit.policy().with(found.auction())));
  }

  /** Settles the draft, and lets go of buyers until it holds: first the one whose step fails. */
  Pending<PlanDraft> holding(boolean mayRise) {
    return settled(mayRise)
        .then(
            tried -> {
              List<String> buyers = tried.newBuyers();
              if (buyers.isEmpty() || tried.holds()) {
                return Pending.of(tried);
              }
              String out =
                  buyers.stream()
                      .filter(buyer -> tried.overBudget(buyer) || tried.shortfall(buyer) > 0)
                      .findFirst()
                      .orElse(buyers.get(buyers.size() - 1));
              return tried
                  .among(buyers.stream().filter(buyer -> !buyer.equals(out)).toList())
                  .holding(true);
            });
  }
}
