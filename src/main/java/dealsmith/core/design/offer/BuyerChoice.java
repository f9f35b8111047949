package dealsmith.core.design.offer;

import dealsmith.common.Ties;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Pending;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Who gets an offer. This is the one part of the design that spans ad units.
 *
 * <p>In a round, each ad unit tries a line for every candidate. The driver adds the money up, and
 * takes the buyer that pays best. Buyers that hold each other's prices up only pay together, so a
 * second start takes twice as many at once, and lets go of those it misses least. From the better
 * start, it tries to replace the smallest holders.
 *
 * @param holders the buyers chosen so far, signed ones aside
 */
record BuyerChoice(OfferTerms terms, List<UnitDraft> units, Set<Buyer> holders) {
  /** How much a line that does not pay yet counts, beside one that does. */
  private static final double UNPAID_WEIGHT = 0.2;

  /** How many of the smallest holders it tries to replace. */
  private static final int REPLACEMENTS = 3;

  /** A buyer, and what its lines would make of the ad units. */
  private record Trial(Buyer buyer, List<UnitDraft> units, double merit) {}

  /** Chooses up to so many of the candidates. */
  static Pending<BuyerChoice> of(
      Standings signed, OfferTerms terms, Set<Buyer> candidates, int places) {
    Set<Buyer> unlimited = some(candidates, buyer -> !terms.budgets().containsKey(buyer));
    if (places >= candidates.size()) {
      return from(unlimited, signed, terms)
          .then(start -> start.filled(candidates, candidates.size()));
    }
    Pending<BuyerChoice> oneByOne =
        from(Set.of(), signed, terms).then(start -> start.filled(candidates, places));
    Pending<BuyerChoice> together =
        largest(signed, unlimited, 2 * places)
            .then(buyers -> from(buyers, signed, terms))
            .then(
                all ->
                    Pending.iterate(
                        all, choice -> choice.holders.size() <= places, BuyerChoice::withoutLeast))
            .then(start -> start.filled(candidates, places));
    return oneByOne.and(together, BuyerChoice::orRicher).then(full -> full.replacing(candidates));
  }

  /** Buyers with a budget cannot start out, since that has to be split over the ad units first. */
  private static Pending<BuyerChoice> from(Set<Buyer> holders, Standings signed, OfferTerms terms) {
    return Pending.each(
            signed.units(),
            unit -> UnitDraft.start(unit.listing(), UnitTerms.of(unit, signed, terms), holders))
        .map(units -> new BuyerChoice(terms, units, holders));
  }

  /** The buyers that do most to win auctions and to set their prices. */
  private static Pending<Set<Buyer>> largest(Standings signed, Set<Buyer> candidates, int places) {
    return Pending.each(signed.listings(), UnitDraft::leadingBids)
        .map(
            units ->
                candidates.stream()
                    .sorted(
                        Comparator.comparingDouble(
                            buyer ->
                                -units.stream()
                                    .mapToDouble(unit -> unit.getOrDefault(buyer, 0.0))
                                    .sum()))
                    .limit(places)
                    .collect(Collectors.toCollection(TreeSet::new)));
  }

  private Pending<BuyerChoice> filled(Set<Buyer> candidates, int places) {
    return Pending.iterate(
        this, choice -> choice.holders.size() >= places, choice -> choice.withBestOf(candidates));
  }

  private BuyerChoice orRicher(BuyerChoice other) {
    return Ties.above(other.worth(), worth()) ? other : this;
  }

  private Pending<BuyerChoice> replacing(Set<Buyer> candidates) {
    Iterator<Buyer> smallest =
        holders.stream()
            .sorted(
                Comparator.comparingDouble(
                    buyer ->
                        units.stream().mapToDouble(unit -> unit.payment(unit.all(), buyer)).sum()))
            .limit(REPLACEMENTS)
            .iterator();
    return Pending.iterate(
        this,
        choice -> !smallest.hasNext(),
        choice -> {
          Buyer out = smallest.next();
          return choice
              .among(choice.units, some(choice.holders, buyer -> !buyer.equals(out)))
              .then(fewer -> fewer.withBestOf(some(candidates, buyer -> !buyer.equals(out))))
              .map(choice::orRicher);
        });
  }

  private Pending<BuyerChoice> withBestOf(Set<Buyer> candidates) {
    Set<Buyer> open = some(candidates, buyer -> !holders.contains(buyer));
    return Pending.each(units, unit -> unit.options(open))
        .then(
            options -> {
              Trial best =
                  open.stream()
                      .map(buyer -> trial(buyer, options))
                      .reduce((first, next) -> Ties.above(next.merit, first.merit) ? next : first)
                      .orElseThrow();
              Set<Buyer> more = new TreeSet<>(holders);
              more.add(best.buyer);
              return among(best.units, more);
            });
  }

  private Pending<BuyerChoice> withoutLeast() {
    return Pending.each(units, UnitDraft::withoutEach)
        .then(
            fewer -> {
              ToDoubleFunction<Buyer> left =
                  buyer ->
                      IntStream.range(0, units.size())
                          .mapToDouble(u -> merit(fewer.get(u).getOrDefault(buyer, units.get(u))))
                          .sum();
              Buyer out =
                  holders.stream()
                      .reduce(
                          (first, next) ->
                              Ties.above(left.applyAsDouble(next), left.applyAsDouble(first))
                                  ? next
                                  : first)
                      .orElseThrow();
              return among(units, some(holders, buyer -> !buyer.equals(out)));
            });
  }

  private Trial trial(Buyer buyer, List<Map<Buyer, List<Settled>>> options) {
    List<List<Settled>> plans =
        options.stream().map(unit -> unit.getOrDefault(buyer, List.of())).toList();
    List<List<BudgetSplit.Option>> inMoney = new ArrayList<>();
    for (int u = 0; u < units.size(); u++) {
      UnitDraft unit = units.get(u);
      inMoney.add(
          plans.get(u).stream()
              .map(
                  plan ->
                      new BudgetSplit.Option(
                          unit.payment(plan, buyer), unit.worth(plan) - unit.worth()))
              .toList());
    }
    double budget = terms.budget(buyer);
    BudgetSplit split = BudgetSplit.best(inMoney, budget);
    double spare =
        (budget - split.payment())
            / (double) options.stream().filter(unit -> unit.containsKey(buyer)).count();
    List<UnitDraft> next = new ArrayList<>();
    double merit = split.gain();
    for (int u = 0; u < units.size(); u++) {
      UnitDraft unit = units.get(u);
      int pick = split.picks().get(u);
      double payment = 0;
      if (pick != BudgetSplit.NONE) {
        payment = inMoney.get(u).get(pick).payment();
        unit =
            new UnitDraft(
                unit.listing(), unit.terms(), plans.get(u).get(pick), plans.get(u).get(pick));
      } else if (!plans.get(u).isEmpty()) {
        merit += UNPAID_WEIGHT * Math.min(0, inMoney.get(u).get(0).gain());
        unit = new UnitDraft(unit.listing(), unit.terms(), unit.best(), plans.get(u).get(0));
      }
      next.add(unit.capped(buyer, payment + spare));
    }
    return new Trial(
        buyer, next, plans.stream().allMatch(List::isEmpty) ? -Double.MAX_VALUE : merit);
  }

  private Pending<BuyerChoice> among(List<UnitDraft> drafts, Set<Buyer> buyers) {
    return Pending.each(drafts, unit -> unit.among(buyers))
        .map(adjusted -> new BuyerChoice(terms, adjusted, buyers));
  }

  private double worth() {
    return units.stream().mapToDouble(BuyerChoice::merit).sum();
  }

  private static double merit(UnitDraft unit) {
    return unit.worth() + UNPAID_WEIGHT * Math.min(0, unit.worth(unit.all()) - unit.worth());
  }

  private static Set<Buyer> some(Set<Buyer> buyers, Predicate<Buyer> test) {
    return buyers.stream().filter(test).collect(Collectors.toCollection(TreeSet::new));
  }
}
