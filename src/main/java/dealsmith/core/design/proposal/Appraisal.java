package dealsmith.core.design.proposal;

import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Designer;
import dealsmith.core.design.Reserves;
import dealsmith.core.design.search.Pricing;
import dealsmith.core.design.search.Terms;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.AuctionRule;
import dealsmith.core.sale.OpenFloor;
import dealsmith.core.sale.Outcome;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Replay;
import dealsmith.core.sale.Waterfall;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A proposal with all that a negotiator should know about it. Amounts are sums of CPMs over the
 * sample.
 *
 * @param floors the best that tuned floors earn without deals
 * @param floorAlone the best single floor on top of the logged ones
 * @param withoutMinimums the same deals if buyers ignore their minimums
 * @param curve revenue against the buyer share, where there are deals with minimums
 * @param breakEvenShare the buyer share above which deals do not pay, if there is one
 * @param breakEvenShading the shading from which deals would pay, where first-price wins today
 */
public record Appraisal(
    Outcome today,
    Outcome proposed,
    Outcome floors,
    OpenFloor floorAlone,
    Outcome withoutMinimums,
    Optional<BuyerShareCurve> curve,
    Optional<Double> breakEvenShare,
    Optional<Double> breakEvenShading) {

  /** Proposes deals for the designer's market and tests them. */
  public static Pending<Appraisal> of(Designer designer, Terms terms) {
    Proposer proposer = new Proposer(designer, terms);
    return proposer
        .today()
        .and(
            proposer.propose(),
            (today, proposed) -> of(designer.market(), today, proposed, terms.pricing()))
        .then(plain -> plain)
        .then(plain -> plain.withBreakEven(designer.market(), proposer, terms.pricing()));
  }

  /** Tests deals that are given, beside the floors that would take no negotiation. */
  public static Pending<Appraisal> of(
      Market market, Outcome today, Outcome proposed, Pricing pricing) {
    Auction now = requireNonNull(today.waterfall().auction());
    Pending<Outcome> tuned = Reserves.floorsAlone(market, now.rule());
    Pending<OpenFloor> one = OpenFloor.after(market, List.of(), now, PriceStep.of(pricing.step()));
    Pending<Outcome> single =
        one.then(open -> Replay.of(market, Waterfall.of(now.atLeast(open.floor()))));
    Pending<Outcome> ignored = Replay.of(market, proposed.waterfall().withoutMinimums());
    return Pending.all(tuned, single, ignored)
        .map(
            done ->
                new Appraisal(
                    today,
                    proposed,
                    today.orRicher(tuned.get()).orRicher(single.get()),
                    one.get(),
                    ignored.get(),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty()));
  }

  private Pending<Appraisal> withBreakEven(Market market, Proposer proposer, Pricing pricing) {
    boolean deals = !proposed.thresholds().isEmpty();
    Pending<Optional<BuyerShareCurve>> repriced =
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
    return Pending.all(repriced, share, shading)
        .map(
            done ->
                new Appraisal(
                    today,
                    proposed,
                    floors,
                    floorAlone,
                    withoutMinimums,
                    repriced.get(),
                    repriced.get().map(BuyerShareCurve::breakEven).or(share::get),
                    shading.get()));
  }

  private static <T> Pending<Optional<T>> when(
      boolean applies, Supplier<Pending<Optional<T>>> start) {
    return applies ? start.get() : Pending.of(Optional.empty());
  }
}
