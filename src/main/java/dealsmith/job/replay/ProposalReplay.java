package dealsmith.job.replay;

import dealsmith.core.design.plan.PlanDesigner;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Steps;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Policy;
import dealsmith.core.sale.PriceStep;
import dealsmith.job.settings.Settings;
import dealsmith.job.study.UnitStudy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sells some sampled ad units under a file's proposal, or under a variant of it. Stored floors
 * stand, and offers that come without any get the floors that suit them on this log.
 *
 * @param plan whether the floors are by buyer, and the offers in turn
 */
record ProposalReplay(List<UnitStudy> units, Settings settings, boolean plan) {
  /** What a policy earns, and its steps if it is a plan. */
  record Result(Evaluation evaluation, @Nullable Steps steps) {}

  static ProposalReplay of(DealsFile file, List<UnitStudy> units, Settings settings) {

    boolean plan = file.plan() || (file.isSheet() && file.hasOffers() && settings.terms().plan());
    return new ProposalReplay(units, settings, plan);
  }

  Pending<Result> sell(Policy policy) {
    if (!plan) {
      return Pending.each(units, unit -> floored(unit, policy))
          .then(Evaluation::of)
          .map(found -> new Result(found, null));
    }
    List<Scenario> given = units.stream().map(unit -> unit.under(policy)).toList();
    Turns turns = PlanDesigner.turns(policy, given, settings.terms());
    if (policy.units().stream().allMatch(unit -> unit.floors() == null)) {
      List<PlanDesigner.Unit> named = units.stream().map(UnitStudy::forPlan).toList();
      return new PlanDesigner(settings.terms(), policy, named, settings.sampling().heldOut())
          .around(given, turns)
          .map(design -> new Result(design.evaluation(), design.steps()));
    }
    Policy now = policy.now();
    return Evaluation.of(given)
        .then(
            all ->
                Steps.of(units.stream().map(unit -> unit.under(now)).toList(), all, turns)
                    .map(steps -> new Result(all, steps)));
  }

  private Pending<Scenario> floored(UnitStudy unit, Policy policy) {
    Scenario scenario = unit.under(policy);
    return policy.offers() != null && policy.unit(unit.name()).floors() == null
        ? scenario.withBestFloor(PriceStep.of(settings.terms().pricing().step()))
        : Pending.of(scenario);
  }
}
