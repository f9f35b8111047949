package dealsmith.core.design.offer;

import dealsmith.common.Lists;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Buyer;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Waterfall;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * How far the search has come on one ad unit. Each step runs as one task on a small subsample.
 *
 * @param best the best plan so far
 * @param all a plan that gives every holder a line, whether or not that pays yet
 */
record UnitDraft(Listing listing, UnitTerms terms, Settled best, Settled all) {
  /** How many plans a polish may settle between two choices of a buyer. */
  private static final long QUICK_TRIES = 16;

  /** How many bids the last polish may settle, on the subsample and again on the first block. */
  private static final long FULL_WORK = 2_500_000;

  /** How often a buyer with a budget is tried with half as much of it as before. */
  private static final int HALVINGS = 4;

  /** A first draft for some holders. */
  static Pending<UnitDraft> start(Listing listing, UnitTerms terms, Set<Buyer> holders) {
    Set<Integer> numbers = numbers(listing, holders);
    return listing
        .market()
        .search(block -> new LineSearch(block.head(terms.subsample()), terms).fromScratch(numbers))
        .map(plans -> new UnitDraft(listing, terms, plans.get(0), plans.get(1)));
  }

  /** What each top advertiser's bids add up to where they are among the best three, in money. */
  static Pending<Map<Buyer, Double>> leadingBids(Listing listing) {
    List<Buyer> top = listing.roster().top();
    double money = listing.money(1);
    return listing
        .market()
        .search(
            block ->
                top.stream()
                    .collect(
                        Collectors.toMap(
                            buyer -> buyer,
                            buyer ->
                                money
                                    * LineSearch.wins(block, top.indexOf(buyer), 3).total()
                                    / Math.max(1, block.auctions()))));
  }

  /** The best plan's score, in money. */
  double worth() {
    return worth(best);
  }

  double worth(Settled plan) {
    return listing.money(plan.score());
  }

  /** In money. */
  double payment(Settled plan, Buyer buyer) {
    return listing.money(
        plan.perAuction(Purchase.paymentBy(listing.roster().numberOf(buyer), plan.lines())));
  }

  /** The same with a part of a buyer's budget, in money. */
  UnitDraft capped(Buyer buyer, double cap) {
    return listing.roster().top().contains(buyer)
        ? new UnitDraft(
            listing,
            terms.withCap(listing.roster().numberOf(buyer), cap / listing.money(1)),
            best,
            all)
        : this;
  }

  /**
   * For each candidate that can hold a line here, plans that give it one: several, if it has a
   * budget.
   */
  Pending<Map<Buyer, List<Settled>>> options(Set<Buyer> candidates) {
    Map<Integer, Double> budgets = new TreeMap<>();
    numbers(listing, candidates)
        .forEach(
            number ->
                budgets.put(
                    number, terms.all().budget(listing.roster().buyer(number)) / listing.money(1)));
    List<Settled> starts = starts();
    UnitTerms rules = terms;
    Roster roster = listing.roster();
    return listing
        .market()
        .search(
            block -> {
              AuctionBlock head = block.head(rules.subsample());
              Map<Buyer, List<Settled>> options = new TreeMap<>();
              budgets.forEach(
                  (number, budget) ->
                      options.put(
                          roster.buyer(number), options(head, rules, starts, number, budget)));
              return options;
            });
  }

  private static List<Settled> options(
      AuctionBlock block, UnitTerms terms, List<Settled> starts, int buyer, double budget) {
    List<Settled> options = new ArrayList<>();
    double cap = budget;
    for (int halving = 0; halving <= (Double.isInfinite(budget) ? 0 : HALVINGS); halving++) {
      LineSearch search = new LineSearch(block, terms.withCap(buyer, cap));
      Optional<Settled> found =
          starts.stream()
              .flatMap(start -> search.withLine(start, buyer).stream())
              .reduce(Settled::orBetter);
      if (found.isEmpty()) {
        break;
      }
      options.add(found.get());
      cap = found.get().perAuction(Purchase.paymentBy(buyer, found.get().lines())) / 2;
    }
    return options;
  }

  /** For each new holder here, the draft with its lines struck out and the rest priced again. */
  Pending<Map<Buyer, UnitDraft>> withoutEach() {
    UnitTerms rules = terms;
    List<Settled> starts = starts();
    List<Integer> holders =
        starts.stream()
            .flatMap(plan -> plan.waterfall().holders().stream())
            .distinct()
            .filter(holder -> !terms.hasSigned(holder))
            .toList();
    return listing
        .market()
        .search(
            block -> {
              LineSearch search = new LineSearch(block.head(rules.subsample()), rules);
              return holders.stream()
                  .map(
                      out ->
                          starts.stream()
                              .map(
                                  plan ->
                                      search.settle(
                                          Waterfall.of(plan.drafts()).without(out).deals()))
                              .toList())
                  .toList();
            })
        .map(
            found ->
                holders.stream()
                    .collect(
                        Collectors.toMap(
                            listing.roster()::buyer,
                            out -> {
                              List<Settled> plans = found.get(holders.indexOf(out));
                              return new UnitDraft(
                                  listing,
                                  terms,
                                  plans.get(0).orBetter(plans.get(plans.size() - 1)),
                                  plans.get(plans.size() - 1));
                            })));
  }

  /** With the lines of anyone but these holders struck out, and the rest adjusted to each other. */
  Pending<UnitDraft> among(Set<Buyer> holders) {
    Set<Integer> numbers = numbers(listing, holders);
    UnitTerms rules = terms;
    List<Contract> bestDrafts = kept(best, numbers);
    List<Contract> allDrafts = kept(all, numbers);
    return listing
        .market()
        .search(
            block -> {
              LineSearch search = new LineSearch(block.head(rules.subsample()), rules);
              Settled whole = search.settle(allDrafts);
              Settled polished =
                  search.polish(
                      search.settle(bestDrafts).orBetter(whole),
                      Set.of(),
                      1,
                      QUICK_TRIES * rules.subsample());
              return List.of(
                  polished, polished.lines().size() < whole.lines().size() ? whole : polished);
            })
        .map(plans -> new UnitDraft(listing, terms, plans.get(0), plans.get(1)));
  }

  /**
   * Polishes the plan on the subsample and on the first block, and prices it on the whole market.
   */
  Pending<Listing> finish(Set<Buyer> holders) {
    Set<Integer> numbers = numbers(listing, holders);
    UnitTerms rules = terms;
    List<Settled> starts = starts();
    return listing
        .market()
        .search(
            block -> {
              LineSearch small = new LineSearch(block.head(rules.subsample()), rules);
              Settled plan =
                  starts.stream()
                      .map(
                          start ->
                              small.polish(
                                  small.settle(start.drafts()),
                                  numbers,
                                  0,
                                  FULL_WORK / starts.size()))
                      .reduce(Settled::orBetter)
                      .orElseThrow();
              LineSearch large = new LineSearch(block, rules);
              return large.polish(large.settle(plan.drafts()), Set.of(), 2, FULL_WORK).drafts();
            })
        .then(drafts -> listing.market().loop(here -> priced(here, rules, drafts)))
        .map(settled -> listing.with(settled.waterfall()));
  }

  /** New lines go, from the last, until no signed buyer is wronged; and all go unless they pay. */
  private static Pending<Settled> priced(Market market, UnitTerms terms, List<Contract> drafts) {
    Pending<Settled> none = Settlement.of(market, terms, terms.signed());
    return Settlement.of(market, terms, drafts)
        .then(
            first ->
                Pending.iterate(
                    first,
                    plan ->
                        plan.shortfall(UnitTerms.Owed::least) == 0
                            || plan.lines().size() == terms.signed().size(),
                    plan -> Settlement.of(market, terms, withoutLastNew(plan))))
        .and(
            none,
            (found, signed) ->
                found.revenue() > signed.revenue() ? signed.orBetter(found) : signed);
  }

  private static List<Contract> withoutLastNew(Settled plan) {
    int place = plan.lines().size() - 1;
    while (plan.terms().hasSigned(plan.lines().get(place).advertiser())) {
      place--;
    }
    return Lists.removed(plan.drafts(), place);
  }

  private List<Settled> starts() {
    return all.lines().equals(best.lines()) ? List.of(best) : List.of(best, all);
  }

  private List<Contract> kept(Settled plan, Set<Integer> holders) {
    return plan.drafts().stream()
        .filter(line -> holders.contains(line.advertiser()) || terms.hasSigned(line.advertiser()))
        .toList();
  }

  private static Set<Integer> numbers(Listing listing, Set<Buyer> buyers) {
    return buyers.stream()
        .filter(listing.roster().top()::contains)
        .map(listing.roster()::numberOf)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
