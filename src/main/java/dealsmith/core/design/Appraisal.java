package dealsmith.core.design;

import static java.util.Objects.requireNonNull;

import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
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
    Ledger today,
    Ledger proposed,
    Ledger floors,
    FloorCurve floorAlone,
    Ledger withoutMinimums,
    Optional<BuyerShareCurve> curve,
    Optional<Double> breakEvenShare,
    Optional<Double> breakEvenShading) {

  /** Proposes deals for the designer's market and tests them. */
  public static Pending<Appraisal> of(Mechanisms designer, Terms terms) {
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
      Market market, Ledger today, Ledger proposed, Pricing pricing) {
    Auction now = requireNonNull(today.policy().auction());
    Pending<Ledger> tuned = Reserves.floorsAlone(market, now.rule());
    Pending<FloorCurve> one =
        FloorCurve.after(market, List.of(), now, PriceStep.of(pricing.step()));
    Pending<Ledger> single =
        one.then(open -> Sale.of(market, UnitPolicy.of(now.atLeast(open.floor()))));
    Pending<Ledger> ignored = Sale.of(market, proposed.policy().withoutMinimums());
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
                BuyerShareCurve.of(market, proposed.policy(), pricing, today.revenue())
                    .map(Optional::of));
    Pending<Optional<Double>> share =
        when(
            !deals && pricing.minimums() && pricing.rule() instanceof Bidders.SecondPrice,
            proposer::buyerShareThatPays);
    Pending<Optional<Double>> shading =
        !deals && pricing.rule() instanceof Bidders.FirstPrice rule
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
