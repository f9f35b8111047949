package dealsmith.job.study;

import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Designer;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.FloorTrial;
import dealsmith.core.evaluation.Rescoring;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.PriceStep;
import dealsmith.job.settings.Settings;
import dealsmith.result.Experiment;
import dealsmith.result.FirstPrice;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;

/** How much of a first-price result rests on the shading. */
public final class ShadingStudy {
  /** The ends of the published range. */
  private static final List<Double> PUBLISHED = List.of(0.2, 0.45);

  private ShadingStudy() {}

  /**
   * Scores the same deals and floors in the low case, and at other shadings unless buyers have
   * their own.
   */
  public static Pending<Findings.Shading> of(Evaluation proposal, Settings settings) {
    double inUse = settings.input().shading();
    List<Scenario> scenarios = proposal.scenarios();
    Pending<Double> low =
        Rescoring.lowCaseRevenue(scenarios)
            .map(revenue -> proposal.gain() + (revenue - proposal.revenue()));
    if (!settings.buyerShading().isEmpty()) {
      return low.map(
          gain -> new Findings.Shading(null, new FirstPrice(inUse, gain, null, null), null));
    }
    SortedSet<Double> shadings = new TreeSet<>(PUBLISHED);
    shadings.addAll(List.of(0.0, inUse));

    return Pending.each(shadings, shading -> Rescoring.at(shading, scenarios))
        .then(
            scores ->
                Rescoring.losesBelow(inUse, scores, scenarios)
                    .and(
                        low,
                        (losing, lowGain) ->
                            new Findings.Shading(
                                scores.stream().map(ShadingStudy::rescored).toList(),
                                new FirstPrice(inUse, lowGain, losing.orElse(null), null),
                                null)));
  }

  /**
   * The same for a new design, with the trial that would test its floors. A plan has an experiment
   * of its own.
   *
   * @param designer which designs again from the start for other shadings, where none was given
   */
  public static Pending<Findings.Shading> of(
      Evaluation proposal, Settings settings, Designer designer, List<Scenario> start) {
    Pending<Findings.Shading> scored = of(proposal, settings);
    if (settings.terms().plan() || !settings.buyerShading().isEmpty()) {
      return scored;
    }
    double inUse = settings.input().shading();
    PriceStep step = PriceStep.of(settings.terms().pricing().step());
    List<Scenario> bare =
        proposal.scenarios().stream()
            .map(scenario -> scenario.with(UnitPolicy.of(scenario.today())))
            .toList();

    Pending<List<FirstPrice.Design>> designs =
        Pending.each(
            inUse == 0 ? PUBLISHED : List.<Double>of(),
            shading ->
                designer
                    .design(
                        start.stream()
                            .map(unit -> unit.under(Bidders.firstPrice(shading)))
                            .toList())
                    .and(
                        floored(bare, shading, step).then(Evaluation::of),
                        (design, alone) ->
                            new FirstPrice.Design(
                                shading, design.evaluation().gain(), alone.gain())));
    Pending<Optional<Experiment>> experiment =
        floored(bare, inUse, step)
            .then(floors -> moments(bare).and(moments(floors), ShadingStudy::experiment));
    return Pending.all(scored, designs, experiment)
        .map(
            done -> {
              FirstPrice found = requireNonNull(scored.get().firstPrice());
              return new Findings.Shading(
                  scored.get().gains(),
                  new FirstPrice(
                      inUse,
                      found.lowCaseGain(),
                      found.losesBelowShading(),
                      inUse == 0 ? designs.get() : null),
                  experiment.get().orElse(null));
            });
  }

  private static FirstPrice.Rescored rescored(Rescoring score) {
    return new FirstPrice.Rescored(
        score.shading(), score.evaluation().gain(), score.left().stream().toList());
  }

  private static Pending<List<Scenario>> floored(
      List<Scenario> bare, double shading, PriceStep step) {
    return Pending.each(
        bare, scenario -> scenario.under(Bidders.firstPrice(shading)).withBestFloor(step));
  }

  private static Pending<FloorTrial.Moments> moments(List<Scenario> scenarios) {
    return Pending.each(
            scenarios,
            scenario ->
                FloorTrial.Moments.of(scenario.market(), scenario.auction(), scenario.auctions()))
        .map(
            units ->
                units.stream().reduce(new FloorTrial.Moments(0, 0, 0), FloorTrial.Moments::plus));
  }

  private static Optional<Experiment> experiment(
      FloorTrial.Moments today, FloorTrial.Moments floored) {
    return FloorTrial.of(today, floored)
        .map(
            trial ->
                new Experiment(
                    trial.controlShare(),
                    trial.auctions(),
                    (double) trial.auctions() / today.auctions(),
                    (floored.sum() - today.sum()) / 1000));
  }
}
