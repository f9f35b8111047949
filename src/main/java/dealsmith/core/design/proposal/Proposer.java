package dealsmith.core.design.proposal;

import dealsmith.common.Lists;
import dealsmith.core.design.Designer;
import dealsmith.core.design.search.DealSearch;
import dealsmith.core.design.search.Pricing;
import dealsmith.core.design.search.Terms;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.pass.Market;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.Outcome;
import dealsmith.core.sale.Replay;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;

/** Chooses the deals to offer under the publisher's terms, against the auction among everyone. */
public final class Proposer {
  private final Designer designer;
  private final Market market;
  private final Terms terms;

  /** For the designer's market, under terms whose auction is today's. */
  public Proposer(Designer designer, Terms terms) {
    this.designer = designer;
    this.market = designer.market();
    this.terms = terms;
  }

  /** The deals to offer, replayed on the whole market; today's auction alone if none beat it. */
  public CompletableFuture<Outcome> propose() {
    Terms rules = terms;
    Designer.Options options = designer.options();
    return starts()
        .thenCompose(
            starts ->
                market.search(
                    block ->
                        new DealSearch(block, rules, options.minGain())
                            .best(starts, options.seed())))
        .thenCompose(
            thresholds ->
                market.loop(here -> priced(here, rules, thresholds, List.of(), List.of())))
        .thenCombine(today(), (deals, today) -> today.orRicher(deals));
  }

  /** Today's auction. */
  public CompletableFuture<Outcome> today() {
    return Replay.of(market, terms.waterfall(List.of()));
  }

  /** The least shading, in whole points up to 95%, at which the search finds deals that pay. */
  CompletableFuture<Optional<Double>> shadingThatPays() {
    Pricing now = terms.pricing();
    return firstThatPays(
        Math.floor(100 * (1 - 1 / now.valuePerBid()) + 1e-6), 95, now::withShading);
  }

  /** The largest buyer share, in whole points, at which the search finds deals that pay. */
  CompletableFuture<Optional<Double>> buyerShareThatPays() {
    Pricing now = terms.pricing();
    return firstThatPays(Math.ceil(100 * now.buyerShare() - 1e-6), 0, now::withBuyerShare);
  }

  /**
   * Bisects on the subsample, between a percentage that does not pay and the furthest one to try.
   */
  private CompletableFuture<Optional<Double>> firstThatPays(
      double from, double to, Aggregation.Step<Double, Pricing> pricingAt) {
    Terms rules = terms;
    double minGain = designer.options().minGain();
    return starts()
        .thenCompose(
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
        .thenApply(found -> Optional.of(found).filter(Double::isFinite));
  }

  /**
   * Both greedy plans, and none. A deal takes a rival out of the auction, so deals that lose one by
   * one can gain together, and the reverse.
   */
  private CompletableFuture<List<List<Threshold>>> starts() {
    return designer
        .greedy()
        .thenApply(
            greedy -> Lists.plus(greedy.stream().map(Outcome::thresholds).toList(), List.of()));
  }

  /** Prices the thresholds one by one on what really reaches each, then books the result. */
  private static CompletableFuture<Outcome> priced(
      Market market,
      Terms terms,
      List<Threshold> left,
      List<Contract> deals,
      List<Threshold> taken) {
    if (left.isEmpty()) {
      return Allocation.of(market, taken, terms.auction())
          .thenApply(allocation -> new Outcome(terms.waterfall(deals), taken, allocation));
    }
    Threshold threshold = left.get(0);
    List<Threshold> rest = Lists.removed(left, 0);
    Pricing pricing = terms.pricing();
    double ceiling = pricing.ceiling(deals);
    return Demand.ask(
            market,
            taken,
            threshold.advertiser(),
            demand -> Stream.ofNullable(pricing.offer(demand, threshold.level(), ceiling)).toList())
        .thenCompose(
            offer ->
                offer.isEmpty()
                    ? priced(market, terms, rest, deals, taken)
                    : priced(
                        market,
                        terms,
                        rest,
                        Lists.plus(deals, offer.get(0).contract()),
                        Lists.plus(taken, offer.get(0).response())));
  }
}
