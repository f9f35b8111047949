package dealsmith.core.design.offer;

import dealsmith.common.Lists;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Purchase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * How far the search has come on one ad unit. Each step runs as one task on a small subsample.
 *
 * @param best the best draft so far
 * @param all a draft that gives every holder a deal, whether or not that pays yet
 */
record UnitDraft(Scenario scenario, UnitLimits terms, PricedDeals best, PricedDeals all) {
  /** How many plans a polish may settle between two choices of a buyer. */
  private static final long QUICK_TRIES = 16;

  /** How many bids the last polish may settle, on the subsample and again on the first block. */
  private static final long FULL_WORK = 2_500_000;

  /** How often a buyer with a budget is tried with half as much of it as before. */
  private static final int HALVINGS = 4;

  /** A first draft for some holders. */
  static Pending<UnitDraft> start(Scenario scenario, UnitLimits terms, Set<String> holders) {
    Set<Integer> numbers = numbers(scenario, holders);
    return scenario
        .market()
        .search(block -> new UnitSearch(block.head(terms.subsample()), terms).fromScratch(numbers))
        .map(plans -> new UnitDraft(scenario, terms, plans.get(0), plans.get(1)));
  }

  /** What each top buyer's bids add up to where they are among the best three, in money. */
  static Pending<Map<String, Double>> leadingBids(Scenario scenario) {
    List<String> top = scenario.roster().top();
    double money = scenario.money(1);
    return scenario
        .market()
        .search(
            block ->
                top.stream()
                    .collect(
                        Collectors.toMap(
                            buyer -> buyer,
                            buyer ->
                                money
                                    * UnitSearch.wins(block, top.indexOf(buyer), 3).total()
                                    / Math.max(1, block.auctions()))));
  }

  /** The best draft's score, in money. */
  double worth() {
    return worth(best);
  }

  double worth(PricedDeals draft) {
    return scenario.money(draft.score());
  }

  /** In money. */
  double payment(PricedDeals draft, String buyer) {
    return scenario.money(
        draft.perAuction(Purchase.paymentBy(scenario.roster().numberOf(buyer), draft.deals())));
  }

  /** The same with a part of a buyer's budget, in money. */
  UnitDraft capped(String buyer, double cap) {
    return scenario.roster().top().contains(buyer)
        ? new UnitDraft(
            scenario,
            terms.withCap(scenario.roster().numberOf(buyer), cap / scenario.money(1)),
            best,
            all)
        : this;
  }

  /**
   * For each candidate that can hold a deal here, plans that give it one: several, if it has a
   * budget.
   */
  Pending<Map<String, List<PricedDeals>>> options(Set<String> candidates) {
    List<Integer> numbers = List.copyOf(numbers(scenario, candidates));
    List<PricedDeals> starts = starts();
    UnitLimits rules = terms;
    // Each candidate is a search of its own, so that they can run side by side.
    return Pending.each(
            numbers,
            number -> {
              double budget =
                  terms.all().budget(scenario.roster().buyer(number)) / scenario.money(1);
              return scenario
                  .market()
                  .search(
                      block ->
                          options(block.head(rules.subsample()), rules, starts, number, budget));
            })
        .map(
            found ->
                Lists.numbers(numbers.size()).stream()
                    .collect(
                        Collectors.toMap(
                            i -> scenario.roster().buyer(numbers.get(i)), found::get)));
  }

  private static List<PricedDeals> options(
      AuctionBlock block, UnitLimits terms, List<PricedDeals> starts, int buyer, double budget) {
    List<PricedDeals> options = new ArrayList<>();
    double cap = budget;
    for (int halving = 0; halving <= (Double.isInfinite(budget) ? 0 : HALVINGS); halving++) {
      UnitSearch search = new UnitSearch(block, terms.withCap(buyer, cap));
      Optional<PricedDeals> found =
          starts.stream()
              .flatMap(start -> search.withDeal(start, buyer).stream())
              .reduce(PricedDeals::orBetter);
      if (found.isEmpty()) {
        break;
      }
      options.add(found.get());
      cap = found.get().perAuction(Purchase.paymentBy(buyer, found.get().deals())) / 2;
    }
    return options;
  }

  /** For each new holder here, the draft with its deals struck out and the rest priced again. */
  Pending<Map<String, UnitDraft>> withoutEach() {
    UnitLimits rules = terms;
    List<PricedDeals> starts = starts();
    List<Integer> holders =
        starts.stream()
            .flatMap(draft -> draft.policy().holders().stream())
            .distinct()
            .filter(holder -> !terms.hasSigned(holder))
            .toList();
    return scenario
        .market()
        .search(
            block -> {
              UnitSearch search = new UnitSearch(block.head(rules.subsample()), rules);
              return holders.stream()
                  .map(
                      out ->
                          starts.stream()
                              .map(
                                  draft ->
                                      search.settle(
                                          UnitPolicy.of(draft.drafts()).without(out).deals()))
                              .toList())
                  .toList();
            })
        .map(
            found ->
                holders.stream()
                    .collect(
                        Collectors.toMap(
                            scenario.roster()::buyer,
                            out -> {
                              List<PricedDeals> plans = found.get(holders.indexOf(out));
                              return new UnitDraft(
                                  scenario,
                                  terms,
                                  plans.get(0).orBetter(plans.get(plans.size() - 1)),
                                  plans.get(plans.size() - 1));
                            })));
  }

  /** With the deals of anyone but these holders struck out, and the rest adjusted to each other. */
  Pending<UnitDraft> among(Set<String> holders) {
    Set<Integer> numbers = numbers(scenario, holders);
    UnitLimits rules = terms;
    List<Deal> bestDrafts = kept(best, numbers);
    List<Deal> allDrafts = kept(all, numbers);
    return scenario
        .market()
        .search(
            block -> {
              UnitSearch search = new UnitSearch(block.head(rules.subsample()), rules);
              PricedDeals whole = search.settle(allDrafts);
              PricedDeals polished =
                  search.polish(
                      search.settle(bestDrafts).orBetter(whole),
                      Set.of(),
                      1,
                      QUICK_TRIES * rules.subsample());
              return List.of(
                  polished, polished.deals().size() < whole.deals().size() ? whole : polished);
            })
        .map(plans -> new UnitDraft(scenario, terms, plans.get(0), plans.get(1)));
  }

  /**
   * Polishes the draft on the subsample and on the first block, and prices it on the whole market.
   */
  Pending<Scenario> finish(Set<String> holders) {
    Set<Integer> numbers = numbers(scenario, holders);
    UnitLimits rules = terms;
    List<PricedDeals> starts = starts();
    return scenario
        .market()
        .search(
            block -> {
              UnitSearch small = new UnitSearch(block.head(rules.subsample()), rules);
              PricedDeals draft =
                  starts.stream()
                      .map(
                          start ->
                              small.polish(
                                  small.settle(start.drafts()),
                                  numbers,
                                  0,
                                  FULL_WORK / starts.size()))
                      .reduce(PricedDeals::orBetter)
                      .orElseThrow();
              UnitSearch large = new UnitSearch(block, rules);
              return large.polish(large.settle(draft.drafts()), Set.of(), 2, FULL_WORK).drafts();
            })
        .then(drafts -> scenario.market().loop(here -> priced(here, rules, drafts)))
        .map(settled -> scenario.with(settled.policy()));
  }

  /** New deals go, from the last, until no signed buyer is wronged; and all go unless they pay. */
  private static Pending<PricedDeals> priced(Market market, UnitLimits terms, List<Deal> drafts) {
    Pending<PricedDeals> none = DealPricing.of(market, terms, terms.signed());
    return DealPricing.of(market, terms, drafts)
        .then(
            first ->
                Pending.iterate(
                    first,
                    draft ->
                        draft.shortfall(UnitLimits.Owed::least) == 0
                            || draft.deals().size() == terms.signed().size(),
                    draft -> DealPricing.of(market, terms, withoutLastNew(draft))))
        .and(
            none,
            (found, signed) ->
                found.revenue() > signed.revenue() ? signed.orBetter(found) : signed);
  }

  private static List<Deal> withoutLastNew(PricedDeals draft) {
    int place = draft.deals().size() - 1;
    while (draft.terms().hasSigned(draft.deals().get(place).buyer())) {
      place--;
    }
    return Lists.removed(draft.drafts(), place);
  }

  private List<PricedDeals> starts() {
    return all.deals().equals(best.deals()) ? List.of(best) : List.of(best, all);
  }

  private List<Deal> kept(PricedDeals draft, Set<Integer> holders) {
    return draft.drafts().stream()
        .filter(deal -> holders.contains(deal.buyer()) || terms.hasSigned(deal.buyer()))
        .toList();
  }

  private static Set<Integer> numbers(Scenario scenario, Set<String> buyers) {
    return buyers.stream()
        .filter(scenario.roster().top()::contains)
        .map(scenario.roster()::numberOf)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
