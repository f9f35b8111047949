package dealsmith.core.design.plan;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.design.plan.TurnSearch.Found;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.UnitPolicy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Who gets an offer in a plan, and in which turn. This is the part of the search that spans ad
 * units.
 *
 * <p>In a round, each ad unit tries a deal for every candidate, in the last turn. The driver adds
 * the money up and takes the buyer that pays best, even if that earns less for now: a deal takes a
 * rival out of the auction, so deals that lose one by one can gain together. The turns are then put
 * in their best order, and each ad unit adjusts its deals. Each number of buyers builds on the one
 * before, so a looser limit only adds to the drafts that are compared.
 *
 * @param found each ad unit's deals, with their score on its subsample
 * @param spare the share of floors alone that every step is to earn on top of them
 */
record TurnChoice(PlanDraft draft, List<Found> found, double spare) {
  /** The bids that buyers and turns are chosen on: over all ad units, and at least in each. */
  private static final int ALL_BIDS = 60_000;

  private static final int LEAST_BIDS = 8_000;
  private static final int MOST_BIDS = 30_000;

  /** With up to this many new buyers every order is tried, and with more, each single move. */
  private static final int EVERY_ORDER = 5;

  /** On a sample of up to this many auctions, each buyer is also swapped for the best other. */
  private static final long FEW_AUCTIONS = 20_000;

  /** On a larger sample, a choice is finished if it adds this share of what the best adds. */
  private static final double CLOSE = 0.95;

  /** No more buyers are tried once the choice has lost this share of the revenue. */
  private static final double HOPELESS = 0.1;

  /** How many buyers a plan has at most, whatever the terms allow. */
  private static final int MOST_BUYERS = 30;

  /** The choices worth finishing, of the best found for each number of new buyers. */
  static Pending<List<TurnChoice>> contenders(PlanDraft bare) {
    Terms terms = bare.pricing().terms();
    Set<String> candidates =
        bare.units().stream()
            .flatMap(unit -> unit.roster().top().stream())
            .filter(
                buyer ->
                    !bare.pricing().fixed().contains(buyer)
                        && !terms.buyers().excluded().contains(buyer)
                        && terms.budget(buyer) > 0)
            .collect(Collectors.toCollection(TreeSet::new));
    int most =
        terms.buyers().most() == 0
            ? MOST_BUYERS
            : Math.min(MOST_BUYERS, terms.buyers().most() - bare.pricing().fixed().size());
    boolean small = bare.tables().stream().mapToLong(Signings::sampled).sum() <= FEW_AUCTIONS;
    List<TurnChoice> sizes = new ArrayList<>();
    return new TurnChoice(bare, List.of(), 0)
        .each(false, TurnSearch::unchanged)
        .then(
            none ->
                Pending.iterate(
                        Optional.of(none),
                        last -> last.isEmpty() || sizes.size() >= most || stalled(none, sizes),
                        last ->
                            last.orElseThrow()
                                .withBestOf(candidates)
                                .then(
                                    next ->
                                        next.isEmpty() || !small
                                            ? Pending.of(next)
                                            : next.get().replacing(candidates).map(Optional::of))
                                .map(
                                    next -> {
                                      next.ifPresent(sizes::add);
                                      return next;
                                    }))
                    .then(end -> Pending.each(sizes, size -> size.each(false, TurnSearch::pruned)))
                    .map(
                        pruned -> {
                          double best =
                              pruned.stream().mapToDouble(TurnChoice::score).max().orElse(0);
                          double close =
                              none.score() + (small ? 0 : CLOSE * Math.max(0, best - none.score()));
                          return pruned.stream()
                              .filter(choice -> Ties.above(choice.score(), close))
                              .toList();
                        }));
  }

  /**
   * Whether the last buyer lost more than others could make up, or the last several added nothing.
   */
  private static boolean stalled(TurnChoice none, List<TurnChoice> sizes) {
    if (!sizes.isEmpty()
        && sizes.get(sizes.size() - 1).score() < (1 - HOPELESS) * none.score()
        && none.score() > 0) {
      return true;
    }
    return sizes.size() > EVERY_ORDER
        && Collections.max(sizes, Comparator.comparingDouble(TurnChoice::score))
                .draft
                .newBuyers()
                .size()
            <= sizes.size() - 3;
  }

  double score() {
    return found.stream().mapToDouble(Found::score).sum();
  }

  /** The choice with its shares tuned on each ad unit's whole first block. */
  Pending<TurnChoice> finished() {
    return each(true, TurnSearch::tuned);
  }

  /** The same deals, to be finished again with more to spare in every step. */
  TurnChoice sparing(double share) {
    return new TurnChoice(draft, found, spare + share);
  }

  private Pending<Optional<TurnChoice>> withBestOf(Set<String> candidates) {
    List<String> open =
        candidates.stream().filter(buyer -> !draft.newBuyers().contains(buyer)).toList();
    return ask(
            false,
            open,
            search -> {
              Map<String, Found> options = new HashMap<>();
              open.forEach(
                  buyer -> search.with(buyer).ifPresent(deals -> options.put(buyer, deals)));
              return options;
            })
        .then(
            options ->
                open.stream()
                    .flatMap(buyer -> with(buyer, options).stream())
                    .reduce(TurnChoice::orBetter)
                    .map(best -> best.adjusted().map(Optional::of))
                    .orElseGet(() -> Pending.of(Optional.empty())));
  }

  /** With a buyer's deals on the ad units where they gain most, and on one even if none gains. */
  private Optional<TurnChoice> with(String buyer, List<Map<String, Found>> options) {
    ToDoubleFunction<Integer> gain =
        u -> requireNonNull(options.get(u).get(buyer)).score() - found.get(u).score();
    List<Integer> units =
        Lists.numbers(found.size()).stream()
            .filter(u -> options.get(u).containsKey(buyer))
            .sorted(Comparator.comparingDouble(gain).reversed())
            .toList();
    List<Found> next = new ArrayList<>(found);
    units.stream()
        .filter(u -> u.equals(units.get(0)) || gain.applyAsDouble(u) > 0)
        .limit(mostDeals())
        .forEach(u -> next.set(u, requireNonNull(options.get(u).get(buyer))));
    return units.isEmpty()
        ? Optional.empty()
        : Optional.of(with(Lists.plus(draft.newBuyers(), buyer), next));
  }

  /** Swaps each buyer in turn for the best other, or moves it to the last turn, where that pays. */
  private Pending<TurnChoice> replacing(Set<String> candidates) {
    Iterator<String> buyers = draft.newBuyers().iterator();
    return Pending.iterate(
        this,
        choice -> !buyers.hasNext() || draft.newBuyers().size() == 1,
        choice -> {
          String out = buyers.next();
          return new TurnChoice(
                  choice.draft.among(
                      choice.draft.newBuyers().stream()
                          .filter(buyer -> !buyer.equals(out))
                          .toList()),
                  choice.found,
                  spare)
              .each(false, TurnSearch::polished)
              .then(
                  fewer ->
                      fewer.withBestOf(
                          candidates.stream()
                              .filter(buyer -> !buyer.equals(out))
                              .collect(Collectors.toCollection(TreeSet::new))))
              .map(other -> other.map(choice::orBetter).orElse(choice));
        });
  }

  /** The best order of turns for the deals, and then the best deals for that order. */
  private Pending<TurnChoice> adjusted() {
    List<List<String>> orders = orders(draft.newBuyers());
    List<List<String>> whole =
        orders.stream().map(order -> Lists.joined(draft.ground().sent().order(), order)).toList();
    return ask(false, List.of(), search -> search.scores(whole))
        .map(
            scores ->
                Lists.numbers(orders.size()).stream()
                    .reduce(
                        (first, next) ->
                            Ties.above(total(scores, next), total(scores, first)) ? next : first)
                    .orElseThrow())
        .then(best -> with(orders.get(best), found).each(false, TurnSearch::polished))
        .then(TurnChoice::withFewDeals);
  }

  private static double total(List<List<Double>> scores, int order) {
    return scores.stream().mapToDouble(unit -> unit.get(order)).sum();
  }

  /** The orders to try, the given one first. */
  private static List<List<String>> orders(List<String> order) {
    if (order.size() <= 1) {
      return List.of(order);
    }
    Set<List<String>> orders = new LinkedHashSet<>(List.of(order));
    for (int from = 0; from < order.size(); from++) {
      List<String> others = Lists.removed(order, from);
      for (List<String> rest : order.size() <= EVERY_ORDER ? orders(others) : List.of(others)) {
        for (int to = 0; to < order.size(); to++) {
          orders.add(Lists.inserted(rest, to, order.get(from)));
        }
      }
    }
    return List.copyOf(orders);
  }

  /** Each new buyer keeps only the few deals that it pays most for, under floors set again. */
  private Pending<TurnChoice> withFewDeals() {
    List<Scenario> units = new ArrayList<>(draft.units());
    for (String buyer : draft.newBuyers()) {
      long held = 0;
      for (int u :
          Lists.numbers(units.size()).stream()
              .sorted(Comparator.comparingDouble(u -> -payment(u, buyer)))
              .toList()) {
        Scenario unit = units.get(u);
        int number = unit.roster().numberOf(buyer);
        held += unit.policy().deals().stream().filter(deal -> deal.buyer() == number).count();
        units.set(
            u,
            held > mostDeals() && unit.holders().contains(buyer)
                ? unit.with(unit.policy().without(number))
                : unit);
      }
    }
    return new TurnChoice(draft.with(units), found, spare).each(false, TurnSearch::unchanged);
  }

  private int mostDeals() {
    int most = draft.pricing().terms().scope().mostDeals();
    return most == 0 ? Integer.MAX_VALUE : most;
  }

  private double payment(int unit, String buyer) {
    return found.isEmpty() ? 0 : found.get(unit).payments().getOrDefault(buyer, 0.0);
  }

  private TurnChoice orBetter(TurnChoice other) {
    return Ties.above(other.score(), score()) ? other : this;
  }

  private TurnChoice with(List<String> order, List<Found> deals) {
    List<Scenario> units =
        Lists.numbers(deals.size()).stream()
            .map(
                u ->
                    draft
                        .units()
                        .get(u)
                        .with(new UnitPolicy(deals.get(u).deals(), draft.units().get(u).auction())))
            .toList();
    return new TurnChoice(draft.with(units).among(order), deals, spare);
  }

  /** The choice after a step of each ad unit's search. */
  private Pending<TurnChoice> each(boolean wholeBlock, Aggregation.Step<TurnSearch, Found> step) {
    return ask(wholeBlock, List.of(), step).map(deals -> with(draft.newBuyers(), deals));
  }

  /** Runs one task for each ad unit, on its subsample or on its whole first block. */
  private <R> Pending<List<R>> ask(
      boolean wholeBlock, List<String> candidates, Aggregation.Step<TurnSearch, R> step) {
    int bids =
        wholeBlock
            ? Integer.MAX_VALUE
            : Math.max(
                LEAST_BIDS, Math.min(MOST_BIDS, ALL_BIDS / Math.max(1, draft.units().size())));
    return Pending.each(
        Lists.numbers(draft.units().size()),
        u -> {
          TurnSearch.Task task = task(u);
          return draft
              .units()
              .get(u)
              .market()
              .search(block -> step.apply(new TurnSearch(block.head(bids), task, candidates)));
        });
  }

  /** A budget is split over the ad units as the buyer's payments are. */
  private TurnSearch.Task task(int u) {
    Terms terms = draft.pricing().terms();
    Map<String, Double> caps = new HashMap<>();
    terms
        .buyers()
        .budgets()
        .forEach(
            (buyer, budget) -> {
              double all =
                  Lists.numbers(found.size()).stream()
                      .mapToDouble(each -> payment(each, buyer))
                      .sum();
              if (!draft.pricing().fixed().contains(buyer)) {
                caps.put(
                    buyer,
                    all > 0 && draft.newBuyers().contains(buyer)
                        ? budget * payment(u, buyer) / all
                        : budget);
              }
            });
    PlanDraft.Ground ground = draft.ground();
    Scenario unit = draft.units().get(u);
    double kept = (ground.alone() > 0 ? ground.least() / ground.alone() : 1) + spare;
    return new TurnSearch.Task(
        unit.roster(),
        unit.auctions(),
        unit.policy().deals(),
        ground.floors().get(u),
        draft.pricing(),
        kept,
        ground.dealCost(),
        caps);
  }
}
