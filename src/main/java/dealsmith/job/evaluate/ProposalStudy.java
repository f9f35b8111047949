package dealsmith.job.evaluate;

import dealsmith.core.design.offer.OfferDesigner;
import dealsmith.core.design.offer.OfferTerms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.HeldOut;
import dealsmith.core.evaluation.PriceLimits;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Policy;
import dealsmith.core.sale.PriceStep;
import dealsmith.job.Findings;
import dealsmith.job.offer.OfferMapper;
import dealsmith.job.offer.ShadingStudy;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What to sign on all studied ad units, in steps: design it, test it, and say what it rests on. */
final class ProposalStudy {
  private final List<UnitStudy> units;
  private final Settings settings;
  private final Policy earlier;
  private final Pending<Optional<OfferDesigner>> offers;
  private final Pending<Evaluation> evaluation;
  private final Pending<List<List<PriceLimits>>> limits;
  private Optional<Evaluation> heldOut = Optional.empty();

  /** Starts the design. */
  ProposalStudy(List<UnitStudy> units, Settings settings, Policy earlier) {
    this.units = units;
    this.settings = settings;
    this.earlier = earlier;
    if (settings.terms().offers()) {
      Pending<OfferDesigner> design = OfferDesigner.of(signed(), terms());
      offers = design.map(Optional::of);
      evaluation = design.map(OfferDesigner::evaluation);
      limits = evaluation.then(found -> PriceLimits.of(found, settings.terms().priceStep()));
    } else {
      offers = Pending.of(Optional.empty());
      evaluation = Pending.each(units, UnitStudy::propose).then(Evaluation::of);
      limits = Pending.of(List.of());
    }
  }

  private List<Scenario> signed() {
    return units.stream()
        .map(unit -> unit.scenario(earlier.deals(unit.name(), Policy.Status.SIGNED)))
        .toList();
  }

  private OfferTerms terms() {
    return settings.offerTerms(earlier.buyers(Policy.Status.DECLINED));
  }

  /** Done once each ad unit has its proposal, with all that a negotiator should know of it. */
  Pending<Boolean> design() {
    return Pending.all(
        limits,
        evaluation.then(
            found -> Pending.each(places(), u -> units.get(u).adopt(found.units().get(u)))));
  }

  /** Tests the proposal on auctions that it has not seen, and each offer from its buyer's side. */
  Pending<Boolean> holdOut() {
    Pending<List<List<Scenario>>> tested =
        Pending.each(
            places(),
            u ->
                units
                    .get(u)
                    .holdOutProposal(offers.get().map(design -> half -> design.again(u, half))));
    return offers.get().isEmpty()
        ? Pending.all(tested)
        : Pending.all(
            tested
                .then(folds -> Evaluation.of(folds.stream().flatMap(List::stream).toList()))
                .map(found -> heldOut = Optional.of(found)));
  }

  Pending<Findings.Shading> shading() {
    return settings.rule() instanceof Bidders.FirstPrice rule
        ? ShadingStudy.of(
            evaluation.get(),
            rule.shading(),
            PriceStep.of(settings.terms().priceStep()),
            this::gainAt)
        : Pending.of(Findings.Shading.NONE);
  }

  private Pending<Double> gainAt(double shading) {
    if (offers.get().isEmpty()) {
      return Pending.each(units, unit -> unit.gainAt(shading))
          .map(gains -> gains.stream().mapToDouble(gain -> gain).sum());
    }
    List<Scenario> scenarios =
        signed().stream().map(scenario -> scenario.under(new Bidders.FirstPrice(shading))).toList();
    return OfferDesigner.of(scenarios, terms().withShading(shading))
        .map(design -> design.evaluation().gain());
  }

  /** The results, once every step that is wanted has run. */
  Findings findings(Findings.Shading shading) {
    List<AdUnit> results = units.stream().map(UnitStudy::result).toList();
    List<HeldOut> gains = units.stream().flatMap(unit -> unit.heldOutGain().stream()).toList();
    // There is no total unless every ad unit that would change could be scored.
    boolean whole =
        !gains.isEmpty() && gains.size() == units.stream().filter(UnitStudy::changes).count();
    return new Findings(
        results,
        whole ? HeldOutScores.total(gains, settings.sampling().seed()) : null,
        offers.get().isEmpty()
            ? null
            : new OfferMapper(evaluation.get(), earlier, settings.terms().fee(), heldOut)
                .offers(results, limits.get()),
        shading);
  }

  private List<Integer> places() {
    return IntStream.range(0, units.size()).boxed().toList();
  }
}
