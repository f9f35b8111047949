package dealsmith.job.evaluate;

import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Designer;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.proposal.Appraisal;
import dealsmith.core.design.proposal.Proposer;
import dealsmith.core.design.search.Terms;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.Outcome;
import dealsmith.core.stats.HeldOutGain;
import dealsmith.job.ResultMapper;
import dealsmith.job.sample.SampledUnit;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The study of one ad unit. Each step starts a loop, to run beside those of the other ad units. */
public final class UnitStudy {
  private final SampledUnit unit;
  private final Settings settings;
  private final ResultMapper mapper;
  private final Designer designer;
  private final Terms terms;
  private final Map<Mechanism, Pending<Outcome>> designs = new EnumMap<>(Mechanism.class);
  private final HeldOutScores scores;

  private @Nullable Appraisal appraisal;

  UnitStudy(SampledUnit unit, Settings settings) {
    this.unit = unit;
    this.settings = settings;
    mapper = new ResultMapper(unit, settings.input());
    scores = new HeldOutScores(settings.sampling().seed());
    designer = new Designer(unit.design(), settings.search());
    terms = settings.termsFor(unit.roster());
  }

  String name() {
    return unit.name();
  }

  Pending<Boolean> fitsExact() {
    return designer.fitsExact();
  }

  Pending<Boolean> design() {
    settings.mechanisms().forEach(mechanism -> designs.put(mechanism, designer.design(mechanism)));
    return Pending.all(Pending.each(designs.values(), design -> design));
  }

  /** Whether any top advertiser bid in the sample; known after {@link #design}. */
  boolean hasBids() {
    return allocation().benchmark() > 0;
  }

  private Allocation allocation() {
    return designs.values().iterator().next().get().allocation();
  }

  Pending<Boolean> propose() {
    return Pending.all(Appraisal.of(designer, terms).map(found -> appraisal = found));
  }

  /** Tests each design, and the proposal, on auctions that it has not seen. */
  Pending<Boolean> holdOut() {
    return Pending.all(Pending.each(unit.heldOut(), this::holdOut));
  }

  private Pending<Boolean> holdOut(SampledUnit.Fold fold) {
    Designer fitting =
        fold.refit().map(half -> new Designer(half, settings.search())).orElse(designer);
    Pending<?> mechanisms =
        Pending.each(
            settings.mechanisms(),
            mechanism ->
                fitting
                    .design(mechanism)
                    .then(fitted -> scores.add(mechanism, fitted, fold.test())));
    if (!hasDeals()) {
      return Pending.all(mechanisms);
    }
    Pending<Outcome> deals =
        fold.refit().isPresent()
            ? new Proposer(fitting, terms).propose()
            : Pending.of(requireNonNull(appraisal).proposed());
    return Pending.all(
        mechanisms,
        deals.then(fitted -> scores.addProposal(fitted, terms.waterfall(List.of()), fold.test())));
  }

  boolean hasDeals() {
    return appraisal != null && !appraisal.proposed().thresholds().isEmpty();
  }

  Optional<HeldOutGain> heldOutGain() {
    return scores.gain(allocation(), mapper.rate());
  }

  AdUnit result() {
    Long heldOutAuctions = scores.auctions();
    Map<String, MechanismResult> mechanisms = new LinkedHashMap<>();
    designs.forEach(
        (mechanism, outcome) ->
            mechanisms.put(
                mechanism.id(),
                mapper.mechanism(
                    mechanism,
                    outcome.get(),
                    false,
                    scores.of(mechanism),
                    mechanism == Mechanism.OPTIMAL_RESERVE
                        ? designer.reserves().curve().get()
                        : null)));
    return new AdUnit(
        unit.name(),
        null,
        allocation().auctions(),
        unit.rate(),
        unit.roster().names(),
        allocation().benchmark(),
        heldOutAuctions == null
            ? null
            : unit.heldOut().get(0).refit().isPresent() ? "split" : "outside-sample",
        heldOutAuctions,
        null,
        mechanisms,
        appraisal == null
            ? null
            : mapper.proposal(
                appraisal.today(),
                appraisal.proposed(),
                Optional.of(appraisal),
                heldOutGain()
                    .map(gain -> HeldOutScores.total(List.of(gain), settings.sampling().seed()))
                    .orElse(null)));
  }
}
