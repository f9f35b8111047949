package dealsmith.job.evaluate;

import dealsmith.core.design.Designer;
import dealsmith.core.design.ExactSearch;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Mechanisms;
import dealsmith.core.design.Proposer;
import dealsmith.core.design.Terms;
import dealsmith.core.design.offer.OfferDesigner;
import dealsmith.core.design.plan.PlanDesigner;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.HeldOut;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Steps;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.SampleShading;
import dealsmith.job.Summaries;
import dealsmith.job.experiment.ExperimentJob;
import dealsmith.job.experiment.NextExperiment;
import dealsmith.job.experiment.Reading;
import dealsmith.job.inspect.PeriodWarnings;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.replay.Redesign;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sample;
import dealsmith.job.settings.MonthlyBudgets;
import dealsmith.job.settings.Settings;
import dealsmith.job.study.Findings;
import dealsmith.job.study.PolicyStudy;
import dealsmith.job.study.ShadingStudy;
import dealsmith.job.study.UnitStudy;
import dealsmith.result.Summary;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What plan, offer and evaluate all do: choose, sample, design, and test on held-out auctions. */
public final class EvaluateJob {

  private EvaluateJob() {}

  /** Evaluates a whole log. */
  public static Summary of(BidLog log, Settings settings, Consumer<String> progress) {
    return of(new RunContext("evaluate", settings, progress), log, DealsFile.NONE);
  }

  /** The jobs {@code plan} and {@code offer}, which design around a sheet of earlier offers. */
  public static Summary around(
      String command, BidLog log, Settings settings, DealsFile sheet, Consumer<String> progress) {
    if (!sheet.adUnits().isEmpty() && !(settings.proposal() && settings.terms().offers())) {
      throw DealsmithException.usage(
          "--deals needs offers, which these settings turn off. Set proposal.enabled to true and"
              + " terms.pricing to walk-away.");
    }
    return of(new RunContext(command, settings, progress), log, sheet);
  }

  private static Summary of(RunContext run, BidLog log, DealsFile sheet) {
    try (LogProfile read = run.profile(log)) {
      LogProfile profile =
          read.keeping(sheet.proposal().units().stream().map(Policy.Unit::adUnit).toList(), false);
      sheet.checkForDesign(profile, run);
      return Summaries.of(
          run,
          profile,
          Redesign.compared(sheet, study(profile, run, sheet.proposal()), run),
          null,
          null);
    }
  }

  /** The results for the chosen ad units of a log that has been read. */
  public static Findings study(LogProfile profile, RunContext run) {
    return study(profile, run, Policy.NO_OFFERS);
  }

  private static Findings study(LogProfile profile, RunContext run, Policy earlier) {
    run.assumptions()
        .use(run.settings().withTerms(MonthlyBudgets.terms(run.settings(), profile.period())));
    return ExperimentJob.onControl(
        profile, run, (control, reading) -> study(control, run, earlier, reading));
  }

  private static Findings study(
      LogProfile profile, RunContext run, Policy earlier, @Nullable Reading reading) {
    try (Sample sample = DesignSample.of(profile, run, earlier)) {
      SampleShading.estimateFor(run, sample);
      Settings settings = run.settings();
      List<UnitStudy> all =
          sample.units().stream().map(unit -> new UnitStudy(unit, settings)).toList();
      if (settings.mechanisms().contains(Mechanism.EXACT)) {
        requireSmall(
            all,
            sample.run(
                "Size up the ad units for exact",
                sample.units(),
                unit -> Mechanisms.fitsExact(unit.design())));
      }
      Mechanisms mechanisms = new Mechanisms(settings.terms().search());
      step(
          run,
          sample,
          "design",
          settings.mechanisms().isEmpty()
              ? "Replaying today's auction"
              : "Designing deals and reserves",
          Pending.each(all, unit -> unit.design(mechanisms)));
      List<UnitStudy> units = withBids(all, earlier, run);
      Findings findings;
      if (settings.proposal()) {

        boolean broken = reading != null && reading.broken();
        findings = propose(units, mechanisms, earlier, broken, sample, run);

        if (settings.terms().plan()) {
          findings = NextExperiment.addedTo(findings, profile, sample, run, reading);
        }
      } else {
        holdOut(run, sample, () -> Pending.each(units, unit -> unit.holdOut(mechanisms)));
        findings =
            new Findings(
                units.stream().map(unit -> unit.result(null, HeldOut.NONE)).toList(),
                null,
                null,
                Findings.Shading.NONE,
                null,
                null);
      }
      ResultWarnings.check(findings, run);
      PeriodWarnings.check(profile, findings.adUnits(), run);
      return findings;
    }
  }

  /** The ad units that a top buyer bids on in the sample, or that have a signed deal. */
  private static List<UnitStudy> withBids(List<UnitStudy> all, Policy earlier, RunContext run) {
    Predicate<UnitStudy> kept =
        unit ->
            unit.today().benchmark() > 0
                || (unit.today().auctions() > 0
                    && !earlier
                        .deals(unit.name(), Policy.Status.SIGNED, Policy.Status.SENT)
                        .isEmpty());
    run.warn(
        "Left out, with no bid above zero from a top advertiser in the sample",
        all.stream().filter(kept.negate()).map(UnitStudy::name).toList(),
        "");
    return all.stream().filter(kept).toList();
  }

  /**
   * Designs the policy, scores it and the mechanisms held out, and says what it rests on.
   *
   * @param broken whether the log's experiment has a fault
   */
  private static Findings propose(
      List<UnitStudy> units,
      Mechanisms mechanisms,
      Policy earlier,
      boolean broken,
      Sample sample,
      RunContext run) {
    Settings settings = run.settings();
    Terms terms = settings.terms().excluding(earlier.buyers(Policy.Status.DECLINED));
    Designer designer =
        terms.plan()
            ? new PlanDesigner(
                terms,
                earlier,
                units.stream().map(UnitStudy::forPlan).toList(),
                settings.sampling().heldOut() || run.assumptions().lacksShading())
            : terms.offers() ? new OfferDesigner(terms) : new Proposer(terms, mechanisms);
    Policy answers = terms.offers() ? earlier : new Policy(List.of(), null);
    Policy signed = earlier.only(Policy.Status.SIGNED, Policy.Status.SENT);
    List<Scenario> start = units.stream().map(unit -> unit.under(signed)).toList();
    // With no shading there is nothing to gain, and with a fault nothing to trust, so a plan keeps
    // only the deals that already stand.
    boolean unmeasured = terms.plan() && (broken || run.assumptions().lacksShading());
    Pending<Designer.Design> design;
    if (unmeasured && designer instanceof PlanDesigner plan) {
      Turns turns = PlanDesigner.turns(earlier, start, terms);
      design = broken ? unchanged(start, turns) : plan.around(start, turns);
    } else {
      design = designer.design(start);
    }
    PolicyStudy study =
        step(
            run,
            sample,
            "proposal",
            terms.plan()
                ? "Searching for floors and offers"
                : terms.offers() ? "Searching for offers" : "Searching for the proposal",
            design
                .then(found -> PolicyStudy.of(units, found.evaluation(), answers, settings))
                .then(figures -> figures.with(design.get().steps()).appraised(designer)));
    holdOut(
        run,
        sample,
        () ->
            Pending.all(
                Pending.each(units, unit -> unit.holdOut(mechanisms)),
                study.holdOut(design.get().refit())));
    return study.findings(
        settings.input().firstPrice() && !units.isEmpty() && !unmeasured
            ? step(
                run,
                sample,
                "shading",
                "Scoring other shadings",
                ShadingStudy.of(study.evaluation(), settings, designer, start))
            : Findings.Shading.NONE);
  }

  /** The plan that adds no floor and no offer to the deals that stand. */
  private static Pending<Designer.Design> unchanged(List<Scenario> start, Turns turns) {
    List<Scenario> now = start.stream().map(unit -> unit.among(turns.signed())).toList();
    return Evaluation.of(start)
        .then(
            evaluation ->
                Steps.of(now, evaluation, turns)
                    .map(
                        steps ->
                            new Designer.Design(
                                evaluation,
                                (unit, half) -> Pending.of(start.get(unit).policy()),
                                steps)));
  }

  private static void holdOut(RunContext run, Sample sample, Supplier<Pending<?>> scoring) {
    if (run.settings().sampling().heldOut()) {
      step(run, sample, "held_out", "Replaying on held-out auctions", scoring.get());
    }
  }

  private static <T> T step(
      RunContext run, Sample sample, String entry, String label, Pending<T> loops) {
    return run.step(entry, label, () -> sample.run(label, loops));
  }

  private static void requireSmall(List<UnitStudy> studies, List<Boolean> fits) {
    List<String> large =
        IntStream.range(0, fits.size())
            .filter(i -> !fits.get(i))
            .mapToObj(i -> studies.get(i).name())
            .toList();
    if (!large.isEmpty()) {
      throw DealsmithException.usage(
          "Too large for the mechanism exact: "
              + Figures.some(large)
              + ". Its time grows with the product of the advertisers' numbers of distinct bids,"
              + " which may be at most "
              + Figures.count((double) ExactSearch.MAX_STATES)
              + ", and less with many auctions. Take exact out of mechanisms, or lower"
              + " advertisers.top and the sample.");
    }
  }
}
