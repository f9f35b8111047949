package dealsmith.core.design.plan;

import dealsmith.common.Lists;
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
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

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

  /** How many orders are tried for a set of buyers before one buyer is let go. */
  private static final int ORDERS_TRIED = 3;

  /** How many bids the polish of a draft may sell, over all ad units. */
  private static final long POLISH_WORK = 100_000_000;

  /** A step's estimated shortfall counts so much more than revenue that it rules an order out. */
  private static final double FORBIDDEN = 1e6;

  /**
   * What all drafts of a plan share.
   *
   * @param floors each ad unit's floors with no deals
   * @param alone what each ad unit earns under those floors, in money
   * @param loss how far under the sum of that a step may fall, in money
   * @param sent the turns of the offers that are already sent or signed
   * @param owed for each of their buyers, the lead over declining that new offers must leave it
   */
  record Ground(
      List<Floors> floors, List<Double> alone, double loss, Turns sent, Map<String, Double> owed) {
    double least() {
      return alone.stream().mapToDouble(revenue -> revenue).sum() - loss;
    }
  }

  /** What the ad units earn once all have signed. */
  double revenue() {
    return revenue(turns().order().size());
  }

  private double revenue(int done) {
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
    int all = turns().order().size();
    double rounding = Ties.TOLERANCE * revenue();
    return IntStream.rangeClosed(ground.sent.order().size() + 1, all)
            .allMatch(
                done ->
                    (!turns().inTurn() && done < all) || revenue(done) >= ground.least() - rounding)
        && ground.owed.entrySet().stream()
            .allMatch(buyer -> worstLead(buyer.getKey()) >= buyer.getValue() - rounding)
        && newBuyers().stream().allMatch(buyer -> payment(buyer) <= pricing.terms().budget(buyer));
  }

  private double payment(String buyer) {
    return Signings.sum(
        tables, table -> table.payment(buyer, turns().after(turns().order().size())));
  }

  /** The same deals for these new buyers in this order, after those whose offers are sent. */
  PlanDraft among(List<String> buyers) {
    TurnPricing other = pricing.with(Lists.joined(ground.sent.order(), buyers));
    List<String> everyone = other.turns().everyone();
    return new PlanDraft(
        ground, other, units.stream().map(unit -> unit.among(everyone)).toList(), List.of());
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
        .map(
            found -> {
              List<String> order =
                  turns().order().stream()
                      .filter(
                          buyer ->
                              pricing.fixed().contains(buyer)
                                  || found.stream().anyMatch(table -> table.has(buyer)))
                      .toList();
              return new PlanDraft(
                  ground,
                  pricing.with(order),
                  Lists.numbers(units.size()).stream()
                      .map(u -> units.get(u).with(found.get(u).policy()))
                      .toList(),
                  found);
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

  /** The most promising order, with the deals improved for it. It need not hold yet. */
  Pending<PlanDraft> polished() {
    return orders(TurnPolish.PENALTY / 2)
        .then(orders -> among(orders.get(0)).settled(true))
        .then(PlanDraft::withBetterDeals);
  }

  private Pending<PlanDraft> withBetterDeals() {
    long busy = units.stream().filter(this::hasNewDeals).count();
    return Pending.each(
            Lists.numbers(units.size()),
            u -> {
              Scenario unit = units.get(u);
              if (!hasNewDeals(unit) || !pricing.terms().signingMustPay()) {
                return Pending.of(unit);
              }
              // Each ad unit with new deals gets an equal part of what a step has to spare or
              // lacks.
              List<Double> least =
                  IntStream.rangeClosed(1, turns().order().size())
                      .mapToObj(
                          done ->
                              turns().inTurn()
                                  ? tables.get(u).revenue(turns().after(done))
                                      + (ground.least() - revenue(done)) / (double) busy
                                  : 0)
                      .toList();
              TurnPolish polish = new TurnPolish(pricing, least, POLISH_WORK / busy);
              Roster roster = unit.roster();
              double auctions = unit.auctions();
              UnitPolicy start = unit.policy();
              return unit.market()
                  .search(block -> polish.on(block, roster, auctions, start))
                  .map(unit::with);
            })
        .map(better -> new PlanDraft(ground, pricing, better, List.of()));
  }

  private boolean hasNewDeals(Scenario unit) {
    return !pricing.fixed().containsAll(unit.holders());
  }

  /** The best order found that holds, of some or all of the new buyers, or of none. */
  Pending<PlanDraft> inOrder() {
    if (newBuyers().isEmpty()) {
      return settled(true);
    }
    return orders(FORBIDDEN)
        .then(orders -> firstThatHolds(orders.subList(0, Math.min(ORDERS_TRIED, orders.size()))));
  }

  private Pending<PlanDraft> firstThatHolds(List<List<String>> orders) {
    return among(orders.get(0))
        .settled(true)
        .then(
            tried -> {
              if (tried.newBuyers().isEmpty() || tried.holds()) {
                return Pending.of(tried);
              } else if (orders.size() > 1) {
                return firstThatHolds(orders.subList(1, orders.size()));
              }
              String smallest =
                  Collections.min(tried.newBuyers(), Comparator.comparingDouble(tried::payment));
              return among(newBuyers().stream().filter(buyer -> !buyer.equals(smallest)).toList())
                  .inOrder();
            });
  }

  /** The orders of the new buyers, best first. */
  private Pending<List<List<String>>> orders(double penalty) {
    List<String> buyers = newBuyers();
    Collection<Set<String>> cases = TurnOrder.cases(ground.sent, buyers);
    return Pending.each(
            Lists.numbers(units.size()),
            u ->
                floored(units.get(u), ground.floors.get(u), pricing.terms())
                    .then(unit -> Signings.of(unit, cases)))
        .map(
            found ->
                new TurnOrder(pricing.with(ground.sent.order()), found, ground.least())
                    .best(buyers, penalty).stream()
                        .map(
                            estimate -> estimate.order().stream().filter(buyers::contains).toList())
                        .toList());
  }
}
