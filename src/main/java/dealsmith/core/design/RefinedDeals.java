package dealsmith.core.design;

import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Ledger;
import java.util.List;

/** The mechanisms that improve on the greedy loops by a {@link DealSearch}. */
final class RefinedDeals {
  /** How often a search that ends below its baseline is tried with a tenth of the deal cost. */
  private static final int RETRIES = 2;

  private RefinedDeals() {}

  /** One deal per buyer, from both greedy plans. */
  static Pending<Ledger> refined(Mechanisms designer) {
    return designer.greedy().then(starts -> improved(designer, starts, 1, 0));
  }

  /** Several deals per buyer, from the refined plan. */
  static Pending<Ledger> tiered(Mechanisms designer) {
    int tiers = designer.options().tiers();
    return designer
        .design(Mechanism.REFINED)
        .then(
            start -> tiers == 1 ? Pending.of(start) : improved(designer, List.of(start), tiers, 0));
  }

  /** Searches the subsample, and keeps the result if on the whole market no start earns more. */
  private static Pending<Ledger> improved(
      Mechanisms designer, List<Ledger> starts, int tiers, int retry) {
    List<List<Threshold>> plans = starts.stream().map(Ledger::thresholds).toList();
    double minGain = designer.options().minGain() / Math.pow(10, retry);
    long seed = designer.options().seed();
    Ledger baseline = starts.stream().reduce(Ledger::orRicher).orElseThrow();
    return designer
        .market()
        .search(block -> new DealSearch(block, Terms.paper(tiers), minGain).best(plans, seed))
        .then(designer::priced)
        .then(
            found ->
                retry < RETRIES && baseline.earnsMoreThan(found)
                    ? improved(designer, starts, tiers, retry + 1)
                    : Pending.of(found.orRicher(baseline)));
  }
}
