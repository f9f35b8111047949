package dealsmith.core.design.offer;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.pass.Pending;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Who gets an offer. This is the one part of the design that spans ad units.
 *
 * <p>In a round, each ad unit tries a deal for every candidate. The driver adds the money up, and
 * takes the buyer that pays best. Buyers that hold each other's prices up only pay together, so a
 * second start takes many at once, and lets go of those it misses least. From the better start, it
 * tries to replace the smallest holders.
 *
 * @param holders the buyers chosen so far, signed ones aside
 */
record BuyerChoice(Terms terms, List<UnitDraft> units, Set<String> holders) {
  /** How much a deal that does not pay yet counts, beside one that does. */
  private static final double UNPAID_WEIGHT = 0.2;

  /** How many of the smallest holders it tries to replace. */
  private static final int REPLACEMENTS = 3;

  /** Up to this many buyers, a choice of every size is made. */
  private static final int EVERY_SIZE = 10;

  /** On a sample of up to this many auctions drafts are rough, so every size is finished. */
  private static final long FEW_AUCTIONS = 20_000;

  /** On a larger sample, a size is finished if its draft adds this share of what the best adds. */
  private static final double CLOSE = 0.9;

  /** A buyer, and what its deals would make of the ad units. */
  private record Trial(String buyer, List<UnitDraft> units, double merit) {}

  /**
   * The choices worth finishing under a limit on buyers. A local search with more room can end
   * lower, so those made under each tighter limit are among them.
   */
  static Pending<List<BuyerChoice>> upTo(
      int places, Evaluation signed, Terms terms, Set<String> candidates) {
    int most = Math.min(places, candidates.size());
    int sizes = Math.min(most, EVERY_SIZE);
    Pending<List<BuyerChoice>> growing =
        from(Set.of(), signed, terms)
            .then(
                none ->
                    none.steps(
                        choice -> choice.holders.size() >= sizes,
                        choice -> choice.withBestOf(candidates)));
    if (most == 0) {
      return growing;
    }
    Pending<List<BuyerChoice>> shrinking =
        together(EVERY_SIZE, signed, terms, candidates)
            .then(
                all -> all.steps(choice -> choice.holders.size() <= 1, BuyerChoice::withoutLeast));
    return Pending.all(growing, shrinking)
        .then(
            done -> {
              List<Pending<BuyerChoice>> bySize = new ArrayList<>();
              for (BuyerChoice grown : growing.get().subList(1, sizes + 1)) {
                int size = grown.holders.size();
                bySize.add(
                    shrinking.get().stream()
                        .filter(choice -> choice.holders.size() <= size)
                        .findFirst()
                        .orElseThrow()
                        .filled(candidates, size)
                        .map(grown::orRicher));
              }
              if (most > sizes) {
                bySize.add(
                    together(2 * most, signed, terms, candidates)
                        .then(
                            all ->
                                Pending.iterate(
                                    all,
                                    choice -> choice.holders.size() <= most,
                                    BuyerChoice::withoutLeast))
                        .then(start -> start.filled(candidates, most)));
              }
              return Pending.each(bySize, choice -> choice);
            })
        .map(bySize -> contenders(bySize, growing.get().get(0), signed))
        .then(close -> Pending.each(close, choice -> choice.replacing(candidates)));
  }

  /** The largest choice, and the smaller ones that finishing could lift above it. */
  private static List<BuyerChoice> contenders(
      List<BuyerChoice> bySize, BuyerChoice none, Evaluation signed) {
    if (signed.units().stream().mapToLong(unit -> unit.today().auctions()).sum() <= FEW_AUCTIONS) {
      return bySize;
    }
    double best = bySize.stream().mapToDouble(BuyerChoice::earned).max().orElseThrow();
    double close = none.earned() + CLOSE * (best - none.earned());
    return bySize.stream()
        .filter(
            choice ->
                choice.equals(bySize.get(bySize.size() - 1)) || Ties.above(choice.earned(), close))
        .toList();
  }

  /** This choice and those that follow from it, step by step, until one is the last. */
  private Pending<List<BuyerChoice>> steps(
      Predicate<BuyerChoice> last, Function<BuyerChoice, Pending<BuyerChoice>> step) {
    return Pending.iterate(
        List.of(this),
        sofar -> last.test(sofar.get(sofar.size() - 1)),
        sofar -> step.apply(sofar.get(sofar.size() - 1)).map(next -> Lists.plus(sofar, next)));
  }

  /** So many of the largest candidates at once. */
  private static Pending<BuyerChoice> together(
      int size, Evaluation signed, Terms terms, Set<String> candidates) {
    return largest(
            signed, some(candidates, buyer -> !terms.buyers().budgets().containsKey(buyer)), size)
        .then(buyers -> from(buyers, signed, terms));
  }

  /** Buyers with a budget cannot start out, since that has to be split over the ad units first. */
  private static Pending<BuyerChoice> from(Set<String> holders, Evaluation signed, Terms terms) {
    return Pending.each(
            signed.units(),
            unit -> UnitDraft.start(unit.scenario(), UnitLimits.of(unit, signed, terms), holders))
        .map(units -> new BuyerChoice(terms, units, holders));
  }

  /** The buyers that do most to win auctions and to set their prices. */
  private static Pending<Set<String>> largest(
      Evaluation signed, Set<String> candidates, int places) {
    return Pending.each(signed.scenarios(), UnitDraft::leadingBids)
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

  private Pending<BuyerChoice> filled(Set<String> candidates, int places) {
    return Pending.iterate(
        this, choice -> choice.holders.size() >= places, choice -> choice.withBestOf(candidates));
  }

  private BuyerChoice orRicher(BuyerChoice other) {
    return Ties.above(other.worth(), worth()) ? other : this;
  }

  private Pending<BuyerChoice> replacing(Set<String> candidates) {
    if (holders.containsAll(candidates)) {
      return Pending.of(this);
    }
    Iterator<String> smallest =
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
          String out = smallest.next();
          return choice
              .among(choice.units, some(choice.holders, buyer -> !buyer.equals(out)))
              .then(fewer -> fewer.withBestOf(some(candidates, buyer -> !buyer.equals(out))))
              .map(choice::orRicher);
        });
  }

  private Pending<BuyerChoice> withBestOf(Set<String> candidates) {
    Set<String> open = some(candidates, buyer -> !holders.contains(buyer));
    return Pending.each(units, unit -> unit.options(open))
        .then(
            options -> {
              Trial best =
                  open.stream()
                      .map(buyer -> trial(buyer, options))
                      .reduce((first, next) -> Ties.above(next.merit, first.merit) ? next : first)
                      .orElseThrow();
              Set<String> more = new TreeSet<>(holders);
              more.add(best.buyer);
              return among(best.units, more);
            });
  }

  private Pending<BuyerChoice> withoutLeast() {
    return Pending.each(units, UnitDraft::withoutEach)
        .then(
            fewer -> {
              ToDoubleFunction<String> left =
                  buyer ->
                      IntStream.range(0, units.size())
                          .mapToDouble(u -> merit(fewer.get(u).getOrDefault(buyer, units.get(u))))
                          .sum();
              String out =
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

  private Trial trial(String buyer, List<Map<String, List<PricedDeals>>> options) {
    List<List<PricedDeals>> plans =
        options.stream().map(unit -> unit.getOrDefault(buyer, List.of())).toList();
    List<List<BudgetSplit.Option>> inMoney = new ArrayList<>();
    for (int u = 0; u < units.size(); u++) {
      UnitDraft unit = units.get(u);
      inMoney.add(
          plans.get(u).stream()
              .map(
                  draft ->
                      new BudgetSplit.Option(
                          unit.payment(draft, buyer), unit.worth(draft) - unit.worth()))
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
                unit.scenario(), unit.terms(), plans.get(u).get(pick), plans.get(u).get(pick));
      } else if (!plans.get(u).isEmpty()) {
        merit += UNPAID_WEIGHT * Math.min(0, inMoney.get(u).get(0).gain());
        unit = new UnitDraft(unit.scenario(), unit.terms(), unit.best(), plans.get(u).get(0));
      }
      next.add(unit.capped(buyer, payment + spare));
    }
    return new Trial(
        buyer, next, plans.stream().allMatch(List::isEmpty) ? -Double.MAX_VALUE : merit);
  }

  private Pending<BuyerChoice> among(List<UnitDraft> drafts, Set<String> buyers) {
    return Pending.each(drafts, unit -> unit.among(buyers))
        .map(adjusted -> new BuyerChoice(terms, adjusted, buyers));
  }

  private double earned() {
    return units.stream().mapToDouble(UnitDraft::worth).sum();
  }

  private double worth() {
    return units.stream().mapToDouble(BuyerChoice::merit).sum();
  }

  private static double merit(UnitDraft unit) {
    return unit.worth() + UNPAID_WEIGHT * Math.min(0, unit.worth(unit.all()) - unit.worth());
  }

  private static Set<String> some(Set<String> buyers, Predicate<String> test) {
    return buyers.stream().filter(test).collect(Collectors.toCollection(TreeSet::new));
  }
}
