package dealsmith.core.design;

import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Sale;
import java.util.List;
import java.util.stream.IntStream;

/** The mechanisms that improve on the greedy loops by a {@link DealSearch}. */
final class RefinedDeals {
  /** How often a search that ends below its baseline is tried with a tenth of the deal cost. */
  private static final int RETRIES = 2;

  private RefinedDeals() {}

  /** One deal per buyer, starting from both greedy lists. */
  static Pending<Ledger> refined(Mechanisms mechanisms, Market market) {
    Terms.Search search = mechanisms.search();
    return mechanisms
        .greedy(market)
        .then(
            starts ->
                improved(market, starts, new Terms.Search(1, search.minGain(), search.seed()), 0));
  }

  /** Several deals per buyer, starting from the refined list. */
  static Pending<Ledger> tiered(Mechanisms mechanisms, Market market) {
    Terms.Search search = mechanisms.search();
    return mechanisms
        .design(market, Mechanism.REFINED)
        .then(
            start ->
                search.tiers() == 1
                    ? Pending.of(start)
                    : improved(market, List.of(start), search, 0));
  }

  /** Searches the subsample, and keeps the result if on the whole market no start earns more. */
  private static Pending<Ledger> improved(
      Market market, List<Ledger> starts, Terms.Search search, int retry) {
    List<List<Threshold>> lists =
        starts.stream().map(start -> Purchase.thresholds(start.purchases())).toList();
    DealSearch.Rules rules =
        new DealSearch.Rules(
            Pricing.PAPER,
            IntStream.range(0, market.buyers()).map(buyer -> search.tiers()).toArray(),
            null,
            search.minGain() / Math.pow(10, retry));
    Ledger baseline = starts.stream().reduce(Ledger::orRicher).orElseThrow();
    return market
        .search(block -> new DealSearch(block, rules).best(lists, search.seed()))
        .then(best -> Sale.atMeanValues(market, best))
        .then(
            found ->
                retry < RETRIES && baseline.earnsMoreThan(found)
                    ? improved(market, starts, search, retry + 1)
                    : Pending.of(found.orRicher(baseline)));
  }
}
