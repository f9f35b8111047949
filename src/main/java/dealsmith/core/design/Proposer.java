package dealsmith.core.design;

import dealsmith.common.Lists;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Pricer;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Sale;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** Chooses the deals to offer under the publisher's terms, against the auction among everyone. */
public final class Proposer {
  private final Mechanisms designer;
  private final Market market;
  private final Terms terms;

  /** For the designer's market, under terms whose auction is today's. */
  public Proposer(Mechanisms designer, Terms terms) {
    this.designer = designer;
    this.market = designer.market();
    this.terms = terms;
  }

  /** The deals to offer, replayed on the whole market; today's auction alone if none beat it. */
  public Pending<Ledger> propose() {
    Terms rules = terms;
    Mechanisms.Options options = designer.options();
    return starts()
        .then(
            starts ->
                market.search(
                    block ->
                        new DealSearch(block, rules, options.minGain())
                            .best(starts, options.seed())))
        .then(
            thresholds ->
                Sale.of(
                    market,
                    thresholds.stream().map(each -> new Unpriced(each, rules.pricing())).toList(),
                    rules.policy(List.of())))
        .and(today(), (deals, today) -> today.orRicher(deals));
  }

  /** Today's auction. */
  public Pending<Ledger> today() {
    return Sale.of(market, terms.policy(List.of()));
  }

  /** The least shading, in whole points up to 95%, at which the search finds deals that pay. */
  Pending<Optional<Double>> shadingThatPays(double shading) {
    return firstThatPays(Math.floor(100 * shading + 1e-6), 95, terms.pricing()::withShading);
  }

  /** The largest buyer share, in whole points, at which the search finds deals that pay. */
  Pending<Optional<Double>> buyerShareThatPays() {
    Pricing now = terms.pricing();
    return firstThatPays(Math.ceil(100 * now.buyerShare() - 1e-6), 0, now::withBuyerShare);
  }

  /**
   * Bisects on the subsample, between a percentage that does not pay and the furthest one to try.
   */
  private Pending<Optional<Double>> firstThatPays(
      double from, double to, Aggregation.Step<Double, Pricing> pricingAt) {
    Terms rules = terms;
    double minGain = designer.options().minGain();
    return starts()
        .then(
            starts ->
                market.search(
                    block -> {
                      DoublePredicate pays =
                          percent ->
                              new DealSearch(
                                      block, rules.with(pricingAt.apply(percent / 100)), minGain)
                                  .findsGain(starts);
                      if (from == to || !pays.test(to)) {
                        return Double.NaN;
                      }
                      double failing = from;
                      double paying = to;
                      while (Math.abs(paying - failing) > 1) {
                        double middle = Math.floor((paying + failing) / 2);
                        if (pays.test(middle)) {
                          paying = middle;
                        } else {
                          failing = middle;
                        }
                      }
                      return paying / 100;
                    }))
        .map(found -> Optional.of(found).filter(Double::isFinite));
  }

  /**
   * Both greedy plans, and none. A deal takes a rival out of the auction, so deals that lose one by
   * one can gain together, and the reverse.
   */
  private Pending<List<List<Threshold>>> starts() {
    return designer
        .greedy()
        .map(greedy -> Lists.plus(greedy.stream().map(Ledger::thresholds).toList(), List.of()));
  }

  /** A threshold from the search, to be priced on what really reaches it. */
  private record Unpriced(Threshold threshold, Pricing pricing) implements Pricer {
    @Override
    public int buyer() {
      return threshold.buyer();
    }

    @Override
    public @Nullable Deal terms(Demand demand, List<Purchase> earlier) {
      return pricing.price(demand, threshold.level(), pricing.ceiling(Purchase.deals(earlier)));
    }
  }
}
