package dealsmith.job.study;

import dealsmith.common.Lists;
import dealsmith.core.design.Appraisal;
import dealsmith.core.design.Designer;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.HeldOut;
import dealsmith.core.evaluation.HeldOutGain;
import dealsmith.core.evaluation.Interval;
import dealsmith.core.evaluation.PriceLimits;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Steps;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Policy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.Proposal;
import dealsmith.result.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a summary says of the publisher's policy on all studied ad units, whether that was designed
 * or replayed. Only its figures are always there. The other steps are run where they are wanted.
 */
public final class PolicyStudy {
  private final List<UnitStudy> units;
  private final Evaluation evaluation;
  private final Policy earlier;
  private final Settings settings;
  private final List<Ledger> ledgers;
  private final List<List<PriceLimits>> limits;
  private List<Appraisal> appraisals = List.of();
  private List<HeldOut> heldOut;
  private @Nullable Evaluation buyersHeldOut;
  private @Nullable Steps steps;

  private PolicyStudy(
      List<UnitStudy> units,
      Evaluation evaluation,
      Policy earlier,
      Settings settings,
      List<Ledger> ledgers,
      List<List<PriceLimits>> limits) {
    this.units = units;
    this.evaluation = evaluation;
    this.earlier = earlier;
    this.settings = settings;
    this.ledgers = ledgers;
    this.limits = limits;
    heldOut = Collections.nCopies(units.size(), HeldOut.NONE);
  }

  /**
   * Works out a policy's figures.
   *
   * @param evaluation of the policy on those ad units, in their order
   * @param earlier says whether the deals are offers, and what each buyer has answered
   */
  public static Pending<PolicyStudy> of(
      List<UnitStudy> units, Evaluation evaluation, Policy earlier, Settings settings) {
    return Pending.each(evaluation.scenarios(), unit -> Sale.inDetail(unit.market(), unit.policy()))
        .and(
            earlier.offers() == null
                ? Pending.of(List.<List<PriceLimits>>of())
                : PriceLimits.of(evaluation, settings.terms().pricing().step()),
            (ledgers, limits) ->
                new PolicyStudy(units, evaluation, earlier, settings, ledgers, limits));
  }

  public Evaluation evaluation() {
    return evaluation;
  }

  /** Adds the steps, if the policy is a plan. */
  public PolicyStudy with(@Nullable Steps plan) {
    steps = plan;
    return this;
  }

  /** Adds what a negotiator should set beside a new design. */
  public Pending<PolicyStudy> appraised(Designer designer) {
    PriceStep step = PriceStep.of(settings.terms().pricing().step());
    return Pending.each(
            evaluation.units(), unit -> Appraisal.of(unit, designer, step, steps == null))
        .map(
            found -> {
              appraisals = found;
              return this;
            });
  }

  /**
   * Scores the policy on auctions that it was not designed on, and offers from the buyers' side.
   */
  public Pending<Boolean> holdOut(Designer.Refit refit) {
    List<Integer> places = Lists.numbers(units.size());
    return Pending.each(places, u -> units.get(u).folds(half -> designed(u, half, refit)))
        .then(
            folds ->
                Pending.all(
                    Pending.each(
                            places,
                            u ->
                                changes(u)
                                    ? HeldOut.of(folds.get(u), scenario(u).today())
                                    : Pending.of(HeldOut.NONE))
                        .map(scored -> heldOut = scored),
                    earlier.offers() == null
                        ? Pending.of(true)
                        : Evaluation.of(
                                places.stream()
                                    .flatMap(u -> onFolds(scenario(u), folds.get(u)))
                                    .toList())
                            .map(found -> buyersHeldOut = found)));
  }

  private Pending<Ledger> designed(int unit, Optional<Market> half, Designer.Refit refit) {
    return half.filter(any -> changes(unit))
        .map(market -> refit.on(unit, market).then(policy -> Sale.inDetail(market, policy)))
        .orElseGet(() -> Pending.of(ledgers.get(unit)));
  }

  /** The folds share out the auctions that the whole ad unit stands for. */
  private static Stream<Scenario> onFolds(Scenario whole, List<HeldOut.Trial> folds) {
    return folds.stream()
        .map(
            fold ->
                new Scenario(
                    whole.roster(),
                    fold.test(),
                    whole.auctions() / folds.size(),
                    fold.designed().policy()));
  }

  private Scenario scenario(int unit) {
    return evaluation.units().get(unit).scenario();
  }

  /** Whether an ad unit's policy differs from today's auction, by a deal or a floor. */
  private boolean changes(int unit) {
    return !scenario(unit).holders().isEmpty()
        || Arrays.stream(scenario(unit).auction().floors()).anyMatch(floor -> floor > 0);
  }

  /** The results, once every step that is wanted has run. */
  public Findings findings(Findings.Shading shading) {
    List<AdUnit> results = new ArrayList<>();
    List<HeldOutGain> gains = new ArrayList<>();
    for (int u = 0; u < units.size(); u++) {
      UnitStudy unit = units.get(u);
      HeldOutGain gain =
          heldOut.get(u).auctions() == 0
              ? null
              : new HeldOutGain(heldOut.get(u), unit.today(), unit.mapper().rate());
      Stream.ofNullable(gain).forEach(gains::add);
      Proposal proposal =
          unit.mapper()
              .proposal(
                  evaluation.units().get(u),
                  ledgers.get(u),
                  new ResultMapper.Extras(
                      earlier.offers() != null,
                      steps == null ? null : steps.first().get(u),
                      appraisals.isEmpty() ? null : appraisals.get(u),
                      gain == null ? null : total(List.of(gain))));
      results.add(unit.result(proposal, heldOut.get(u)));
    }
    // There is no total unless every ad unit that would change could be scored.
    boolean whole =
        !gains.isEmpty()
            && gains.size() == Lists.numbers(units.size()).stream().filter(this::changes).count();
    return new Findings(
        results,
        whole ? total(gains) : null,
        earlier.offers() == null
            ? null
            : new OfferMapper(evaluation, inTurn(), settings.fee(), buyersHeldOut)
                .offers(results, limits),
        shading,
        steps == null ? null : results(steps),
        null);
  }

  /** The earlier answers, with the plan's turns. Buyers that have signed have had theirs. */
  private Policy inTurn() {
    if (steps == null || !steps.turns().inTurn()) {
      return earlier.inTurn(List.of());
    }
    Turns turns = steps.turns();
    Stream<String> signed = earlier.turns().stream().filter(turns.signed()::contains);
    return earlier.inTurn(Stream.concat(signed, turns.everyone().stream()).distinct().toList());
  }

  private static List<Step> results(Steps steps) {
    List<String> order = steps.turns().order();
    return Lists.numbers(steps.gains().size()).stream()
        .map(step -> new Step(step == 0 ? null : order.get(step - 1), steps.gains().get(step)))
        .toList();
  }

  private Proposal.HeldOut total(List<HeldOutGain> gains) {
    Interval interval = HeldOutGain.interval(gains, settings.sampling().seed());
    return new Proposal.HeldOut(
        gains.stream().mapToDouble(HeldOutGain::estimate).sum(),
        List.of(interval.low(), interval.high()));
  }
}
