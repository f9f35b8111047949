package dealsmith.core.design.proposal;

import dealsmith.core.design.Designer;
import dealsmith.core.design.Reserves;
import dealsmith.core.design.search.Pricing;
import dealsmith.core.design.search.Terms;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.AuctionRule;
import dealsmith.core.sale.Outcome;
import dealsmith.core.sale.Replay;
import java.util.Optional;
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
  public static Pending<Appraisal> of(Designer designer, Terms terms) {
    Proposer proposer = new Proposer(designer, terms);
    Pending<Optional<Outcome>> floors =
        when(
            terms.pricing().rule() instanceof AuctionRule.SecondPrice,
            () -> Reserves.floorsAlone(designer.market()).map(Optional::of));
    return proposer
        .today()
        .and(
            proposer.propose(),
            (today, proposed) ->
                of(designer.market(), proposer, terms.pricing(), today, proposed, floors))
        .then(appraisal -> appraisal);
  }

  private static Pending<Appraisal> of(
      Market market,
      Proposer proposer,
      Pricing pricing,
      Outcome today,
      Outcome proposed,
      Pending<Optional<Outcome>> floors) {
    boolean deals = !proposed.thresholds().isEmpty();
    Pending<Outcome> ignored = Replay.of(market, proposed.waterfall().withoutMinimums());
    Pending<Optional<BuyerShareCurve>> curve =
        when(
            deals && pricing.minimums(),
            () ->
                BuyerShareCurve.of(market, proposed.waterfall(), pricing, today.revenue())
                    .map(Optional::of));
    Pending<Optional<Double>> share =
        when(
            !deals && pricing.minimums() && pricing.rule() instanceof AuctionRule.SecondPrice,
            proposer::buyerShareThatPays);
    Pending<Optional<Double>> shading =
        !deals && pricing.rule() instanceof AuctionRule.FirstPrice rule
            ? proposer.shadingThatPays(rule.shading())
            : Pending.of(Optional.empty());
    return Pending.all(floors, ignored, curve, share, shading)
        .map(
            done ->
                new Appraisal(
                    today,
                    proposed,
                    floors.get().map(today::orRicher),
                    ignored.get(),
                    curve.get(),
                    curve.get().map(BuyerShareCurve::breakEven).or(share::get),
                    shading.get()));
  }

  private static <T> Pending<Optional<T>> when(
      boolean applies, Supplier<Pending<Optional<T>>> start) {
    return applies ? start.get() : Pending.of(Optional.empty());
  }
}
