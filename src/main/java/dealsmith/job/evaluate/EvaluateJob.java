package dealsmith.job.evaluate;

import dealsmith.core.design.ExactSearch;
import dealsmith.core.design.Mechanism;
import dealsmith.core.pass.Pending;
import dealsmith.core.stats.HeldOutGain;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.io.text.Figures;
import dealsmith.job.AdUnitChoice;
import dealsmith.job.Findings;
import dealsmith.job.RunContext;
import dealsmith.job.inspect.LogWarnings;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sample;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The main job, step by step: choose, sample, design, propose, and test on held-out auctions. */
public final class EvaluateJob {

  private EvaluateJob() {}

  /** Evaluates a whole log. */
  public static Summary of(BidLog log, Settings settings, Consumer<String> progress) {
    RunContext run = new RunContext("evaluate", settings, progress);
    try (LogProfile profile = run.profile(log)) {
      return run.summary(profile, study(profile, run), null, null);
    }
  }

  /** The results for the chosen ad units of a log that has been read. */
  public static Findings study(LogProfile profile, RunContext run) {
    List<UnitEstimate> chosen = AdUnitChoice.of(profile, run);
    LogWarnings.check(profile, chosen, run);
    String sampling =
        "Sampling "
            + chosen.size()
            + " of "
            + Figures.count(profile.adUnits().size(), "ad unit")
            + " from "
            + Figures.count(profile.tally().bids(), "bid");
    try (Sample sample = run.step("read", sampling, () -> profile.sample(chosen))) {
      run.estimateShading(sample);
      Settings settings = run.settings();
      List<UnitStudy> all =
          sample.units().stream().map(unit -> new UnitStudy(unit, settings)).toList();
      if (settings.mechanisms().contains(Mechanism.EXACT)) {
        requireSmall(all, sample.run("Size up the ad units for exact", all, UnitStudy::fitsExact));
      }
      step(run, sample, "design", "Designing deals and reserves", all, UnitStudy::design);
      List<UnitStudy> studies = all.stream().filter(UnitStudy::hasBids).toList();
      run.warn(
          "Left out, with no bid above zero from a top advertiser in the sample",
          all.stream().filter(study -> !study.hasBids()).map(UnitStudy::name).toList(),
          "");
      if (settings.proposal()) {
        step(run, sample, "proposal", "Searching for the proposal", studies, UnitStudy::propose);
      }
      if (settings.sampling().heldOut()) {
        step(
            run, sample, "held_out", "Replaying on held-out auctions", studies, UnitStudy::holdOut);
      }
      List<AdUnit> results = studies.stream().map(UnitStudy::result).toList();

      ResultWarnings.check(results, run);
      return new Findings(results, heldOutTotal(studies, settings).orElse(null));
    }
  }

  /** There is no total unless every ad unit with deals could be scored. */
  private static Optional<Proposal.HeldOut> heldOutTotal(
      List<UnitStudy> studies, Settings settings) {
    List<HeldOutGain> gains =
        studies.stream().flatMap(study -> study.heldOutGain().stream()).toList();
    return gains.isEmpty() || gains.size() < studies.stream().filter(UnitStudy::hasDeals).count()
        ? Optional.empty()
        : Optional.of(HeldOutScores.total(gains, settings.sampling().seed()));
  }

  private static void step(
      RunContext run,
      Sample sample,
      String entry,
      String label,
      List<UnitStudy> studies,
      Function<UnitStudy, Pending<Boolean>> loop) {
    run.step(entry, label, () -> sample.run(label, studies, loop));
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
