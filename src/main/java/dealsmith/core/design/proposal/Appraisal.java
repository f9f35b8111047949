package dealsmith.core.design.proposal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dealsmith.core.design.Designer;
import dealsmith.core.design.Reserves;
import dealsmith.core.design.search.Pricing;
import dealsmith.core.design.search.Terms;
import dealsmith.core.pass.Market;
import dealsmith.core.sale.Outcome;
import dealsmith.core.sale.Replay;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * A proposal with all that a negotiator should know about it. Amounts are sums of CPMs over the
 * sample.
 *
 * @param floors the best that tuned floors earn without deals; absent for a first-price auction
 * @param withoutMinimums the same deals if buyers ignore their minimums
 * @param curve revenue against the buyer share, where there are deals with minimums
 * @param breakEvenShare the buyer share above which deals do not pay, if there is one
 * @param breakEvenShading the shading from which deals would pay, where first-price wins today
 */
public record Appraisal(
    Outcome today,
    Outcome proposed,
    Optional<Outcome> floors,
    Outcome withoutMinimums,
    Optional<BuyerShareCurve> curve,
    Optional<Double> breakEvenShare,
    Optional<Double> breakEvenShading) {

  /** Proposes deals for the designer's market and tests them. */
  public static CompletableFuture<Appraisal> of(Designer designer, Terms terms) {
    Market market = designer.market();
    Proposer proposer = new Proposer(designer, terms);
    Pricing pricing = terms.pricing();
    boolean firstPrice = requireNonNull(terms.auction()).firstPrice();
    CompletableFuture<Outcome> today = proposer.today();
    CompletableFuture<Optional<Outcome>> floors =
        when(
            !firstPrice,
            () ->
                Reserves.floorsAlone(market)
                    .thenCombine(today, (tuned, now) -> Optional.of(now.orRicher(tuned))));
    return proposer
        .propose()
        .thenCompose(
            proposed ->
                today.thenCompose(
                    now -> {
                      boolean deals = !proposed.thresholds().isEmpty();
                      CompletableFuture<Outcome> ignored =
                          Replay.of(market, proposed.waterfall().withoutMinimums());
                      CompletableFuture<Optional<BuyerShareCurve>> curve =
                          when(
                              deals && pricing.minimums(),
                              () ->
                                  BuyerShareCurve.of(
                                          market, proposed.waterfall(), pricing, now.revenue())
                                      .thenApply(Optional::of));
                      CompletableFuture<Optional<Double>> share =
                          when(
                              !deals && !firstPrice && pricing.minimums(),
                              proposer::buyerShareThatPays);
                      CompletableFuture<Optional<Double>> shading =
                          when(!deals && firstPrice, proposer::shadingThatPays);
                      return CompletableFuture.allOf(floors, ignored, curve, share, shading)
                          .thenApply(
                              done ->
                                  new Appraisal(
                                      now,
                                      proposed,
                                      floors.join(),
                                      ignored.join(),
                                      curve.join(),
                                      curve.join().map(BuyerShareCurve::breakEven).or(share::join),
                                      shading.join()));
                    }));
  }

  private static <T> CompletableFuture<Optional<T>> when(
      boolean applies, Supplier<CompletableFuture<Optional<T>>> start) {
    return applies ? start.get() : completedFuture(Optional.empty());
  }
}
