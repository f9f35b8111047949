package dealsmith.job.evaluate;

import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Appraisal;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Mechanisms;
import dealsmith.core.design.Proposer;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.HeldOut;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import dealsmith.job.ResultMapper;
import dealsmith.job.sample.SampledUnit;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The study of one ad unit. Each step starts a loop, to run beside those of the other ad units. */
final class UnitStudy {
  private final SampledUnit unit;
  private final Settings settings;
  private final ResultMapper mapper;
  private final Mechanisms designer;
  private final Terms terms;
  private final Map<Mechanism, Pending<Ledger>> designs = new EnumMap<>(Mechanism.class);
  private final HeldOutScores scores;

  private final Pending<Ledger> today;
  private final Map<SampledUnit.Fold, Mechanisms> fitters = new HashMap<>();
  private @Nullable Appraisal appraisal;
  private Evaluation.@Nullable Unit standing;

  UnitStudy(SampledUnit unit, Settings settings) {
    this.unit = unit;
    this.settings = settings;
    mapper = new ResultMapper(unit, settings.input());
    scores = new HeldOutScores(settings.sampling().seed());
    designer = new Mechanisms(unit.design(), settings.search());
    terms = settings.termsFor(unit.roster());
    today = Sale.of(unit.design(), terms.policy(List.of()));
  }

  String name() {
    return unit.name();
  }

  Pending<Boolean> fitsExact() {
    return designer.fitsExact();
  }

  Pending<Boolean> design() {
    settings.mechanisms().forEach(mechanism -> designs.put(mechanism, designer.design(mechanism)));
    return Pending.all(today, Pending.each(designs.values(), design -> design));
  }

  /** Whether any top advertiser bid in the sample; known after {@link #design}. */
  boolean hasBids() {
    return allocation().benchmark() > 0;
  }

  boolean hasAuctions() {
    return allocation().auctions() > 0;
  }

  private Allocation allocation() {
    return today.get().allocation();
  }

  /** The ad unit with some lines signed. */
  Scenario scenario(List<Policy.Entry> signed) {
    return scenario(
        terms.policy(
            signed.stream()
                .map(
                    line ->
                        new Deal(
                            unit.roster().numberOf(new Buyer(line.buyer())),
                            line.price(),
                            line.minShare(),
                            line.priority()))
                .toList()));
  }

  private Scenario scenario(UnitPolicy policy) {
    return mapper.scenario(unit.design(), today.get(), policy);
  }

  /** Designs deals for this ad unit alone, which every buyer is taken to sign. */
  Pending<Scenario> propose() {
    return Appraisal.of(designer, terms)
        .map(found -> appraisal = found)
        .map(found -> scenario(found.proposed().policy()));
  }

  /** What such deals would gain at first price with another shading, in money. */
  Pending<Double> gainAt(double shading) {
    return new Proposer(designer, terms.with(terms.pricing().withShading(shading)))
        .propose()
        .map(deals -> mapper.money(deals.revenue() - today.get().revenue()));
  }

  /** Takes a scenario as the proposal. */
  Pending<Boolean> adopt(Evaluation.Unit proposal) {
    standing = proposal;
    return appraisal != null
        ? Pending.of(true)
        : Pending.all(
            Sale.of(unit.design(), proposal.scenario().policy())
                .then(
                    proposed -> Appraisal.of(unit.design(), today.get(), proposed, terms.pricing()))
                .map(found -> appraisal = found));
  }

  /** Tests each mechanism on auctions that it has not seen. */
  Pending<Boolean> holdOut() {
    return Pending.all(
        Pending.each(
            unit.heldOut(),
            fold ->
                Pending.each(
                    settings.mechanisms(),
                    mechanism ->
                        fitter(fold)
                            .design(mechanism)
                            .then(fitted -> scores.add(mechanism, fitted, fold.test())))));
  }

  /**
   * Tests the proposal likewise, and gives it as it stands on each fold.
   *
   * @param offers how to design offers again on half of the sample, if it is made of offers
   */
  Pending<List<Scenario>> holdOutProposal(Optional<Function<Market, Pending<UnitPolicy>>> offers) {
    Scenario whole = requireNonNull(standing).scenario();
    return Pending.each(
        unit.heldOut(),
        fold -> {
          Pending<Ledger> fitted =
              fold.refit().isEmpty() || !changes()
                  ? Pending.of(requireNonNull(appraisal).proposed())
                  : offers
                      .map(
                          again ->
                              again
                                  .apply(fold.refit().get())
                                  .then(lines -> Sale.of(fold.refit().get(), lines)))
                      .orElseGet(() -> new Proposer(fitter(fold), terms).propose());
          return fitted.then(
              deals ->
                  (changes()
                          ? scores.addProposal(deals, terms.policy(List.of()), fold.test())
                          : Pending.of(false))
                      .map(
                          scored ->
                              new Scenario(
                                  unit.roster(),
                                  fold.test(),
                                  whole.auctions() / unit.heldOut().size(),
                                  deals.policy())));
        });
  }

  private Mechanisms fitter(SampledUnit.Fold fold) {
    return fitters.computeIfAbsent(
        fold,
        first ->
            fold.refit().map(half -> new Mechanisms(half, settings.search())).orElse(designer));
  }

  /** Whether the proposal differs from today, by a deal or a floor. */
  boolean changes() {
    return standing != null
        && (!standing.scenario().holders().isEmpty()
            || standing.scenario().auction().reserves()[0] > 0);
  }

  Optional<HeldOut> heldOutGain() {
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
                requireNonNull(standing),
                settings.terms().offers(),
                Optional.of(appraisal),
                heldOutGain()
                    .map(gain -> HeldOutScores.total(List.of(gain), settings.sampling().seed()))
                    .orElse(null)));
  }
}
