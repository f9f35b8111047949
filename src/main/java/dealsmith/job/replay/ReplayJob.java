package dealsmith.job.replay;

import dealsmith.core.evaluation.HeldOut;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Policy;
import dealsmith.io.input.BidLog;
import dealsmith.job.AdUnitChoice;
import dealsmith.job.RunContext;
import dealsmith.job.SampleShading;
import dealsmith.job.Summaries;
import dealsmith.job.experiment.ExperimentJob;
import dealsmith.job.inspect.LogWarnings;
import dealsmith.job.replay.DealsFile.AdUnitScope;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sample;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.Settings;
import dealsmith.job.study.Findings;
import dealsmith.job.study.PolicyStudy;
import dealsmith.job.study.ShadingStudy;
import dealsmith.job.study.UnitStudy;
import dealsmith.result.AdUnit;
import dealsmith.result.Negotiation;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@code replay} job: earlier deals, offers and reserves, run over another log. */
public final class ReplayJob {
  private ReplayJob() {}

  /** Replays all of a file's policies on a whole log. */
  public static Summary of(
      DealsFile file, BidLog log, Settings settings, Consumer<String> progress) {
    RunContext run = new RunContext("replay", settings, progress);
    try (LogProfile read = run.profile(log)) {
      file.assumeIn(run);
      LogProfile profile = file.itsSegmentsOf(read);
      file.checkForReplay(profile, run);
      List<AdUnitScope> adUnits = scope(file, profile, run);
      LogWarnings.check(profile, present(adUnits, profile), run);
      Findings findings =
          ExperimentJob.onControl(
              profile, run, (control, reading) -> replay(file, adUnits, true, control, run));
      return Summaries.of(run, profile, findings, null, null);
    }
  }

  /** Replays only a file's proposal, as a night does, on the ad units that it mentions. */
  public static Findings proposal(DealsFile file, LogProfile profile, RunContext run) {
    boolean all = file.isSheet() && file.hasOffers();
    List<AdUnitScope> proposed =
        scope(file, profile, run).stream()
            .filter(unit -> all || file.proposal().mentions(unit.name()))
            .toList();
    return replay(file, proposed, false, profile, run);
  }

  private static List<AdUnitScope> scope(DealsFile file, LogProfile profile, RunContext run) {
    return file.isSheet()
        ? run.step("read", "Finding the top advertisers", () -> completed(file, profile, run))
        : file.adUnits();
  }

  private static List<UnitEstimate> present(List<AdUnitScope> units, LogProfile profile) {
    return profile.adUnits().stream()
        .filter(unit -> units.stream().anyMatch(old -> old.name().equals(unit.name())))
        .toList();
  }

  /**
   * A sheet's ad units, with what the sheet leaves out. The buyers with a deal alone would make too
   * low a benchmark, so the log's top buyers join them. Offers are judged over all studied ad
   * units, also those with only a floor, and these come largest first.
   */
  private static List<AdUnitScope> completed(DealsFile sheet, LogProfile profile, RunContext run) {
    List<AdUnitScope> units = new ArrayList<>(sheet.adUnits());
    if (sheet.hasOffers()) {
      AdUnitChoice.of(profile, run).stream()
          .filter(unit -> !sheet.proposal().mentions(unit.name()))
          .forEach(unit -> units.add(new AdUnitScope(unit.name(), null, List.of())));
      List<String> smallestFirst =
          new ArrayList<>(profile.adUnits().stream().map(UnitEstimate::name).toList());
      Collections.reverse(smallestFirst);
      units.sort(Comparator.comparingInt(unit -> -smallestFirst.indexOf(unit.name())));
    }
    Map<String, List<String>> top = profile.sampler().top(present(units, profile));
    units.replaceAll(
        unit ->
            new AdUnitScope(
                unit.name(),
                null,
                Stream.concat(
                        unit.buyers().stream(), top.getOrDefault(unit.name(), List.of()).stream())
                    .distinct()
                    .limit(Settings.MAX_ADVERTISERS)
                    .toList()));
    return units;
  }

  /**
   * The results, in the order of the given ad units.
   *
   * @param everything whether to add the mechanisms and, at first price, the gain at other shadings
   */
  private static Findings replay(
      DealsFile file,
      List<AdUnitScope> adUnits,
      boolean everything,
      LogProfile profile,
      RunContext run) {
    try (Sample sample =
        run.step(
            "read", "Sampling the earlier run's ad units", () -> sample(file, adUnits, profile))) {
      SampleShading.estimateFor(run, sample);
      Map<String, UnitStudy> replays = new LinkedHashMap<>();
      for (AdUnitScope old : adUnits) {
        sample.units().stream()
            .filter(unit -> unit.name().equals(old.name()))
            .forEach(unit -> replays.putIfAbsent(unit.name(), new UnitStudy(unit, run.settings())));
      }
      List<UnitStudy> units = List.copyOf(replays.values());
      Findings findings =
          run.step(
              "replay",
              "Replaying the earlier deals",
              () -> findings(file, everything, units, sample, run.settings()));
      Map<String, AdUnit> results = new HashMap<>();
      findings.adUnits().forEach(unit -> results.put(unit.adUnit(), unit));
      replays.forEach(
          (name, unit) ->
              results.computeIfAbsent(name, unproposed -> unit.result(null, HeldOut.NONE)));
      run.warn(
          "Ad units have vanished from the log",
          adUnits.stream()
              .map(AdUnitScope::name)
              .filter(name -> !replays.containsKey(name))
              .toList(),
          "");
      run.warn(
          "Advertisers have vanished from the log",
          sample.units().stream()
              .flatMap(unit -> unit.vanished().stream().map(name -> name + " in " + unit.name()))
              .toList(),
          "Revenue still counts their minimums; safe revenue does not.");
      return findings.with(
          adUnits.stream().map(old -> results.getOrDefault(old.name(), vanished(old))).toList());
    }
  }

  private static Sample sample(DealsFile file, List<AdUnitScope> adUnits, LogProfile profile) {
    Map<String, List<String>> buyers =
        adUnits.stream()
            .collect(
                Collectors.toMap(AdUnitScope::name, AdUnitScope::buyers, (first, same) -> first));
    return file.hasOffers()
        ? profile.sampler().sampleForOffers(buyers, file.proposal().buyers(), false)
        : profile.sampler().sample(buyers);
  }

  /** Replays the mechanisms, and gives the findings for the ad units that have a proposal. */
  private static Findings findings(
      DealsFile file, boolean everything, List<UnitStudy> units, Sample sample, Settings settings) {
    Policy proposal = file.proposal();
    // Offers span all ad units, since one without a deal still has a floor.
    List<UnitStudy> proposing =
        units.stream().filter(unit -> file.hasOffers() || proposal.mentions(unit.name())).toList();
    ProposalReplay replay = ProposalReplay.of(file, proposing, settings);
    PolicyStudy study =
        sample.run(
            "Replay",
            Pending.each(units, unit -> unit.replay(everything ? file.mechanisms() : Map.of()))
                .then(done -> replay.sell(proposal))
                .then(
                    sold ->
                        PolicyStudy.of(proposing, sold.evaluation(), proposal, settings)
                            .map(figures -> figures.with(sold.steps()))));
    Findings found =
        study.findings(
            everything && !proposing.isEmpty() && settings.input().firstPrice()
                ? sample.run("Score other shadings", ShadingStudy.of(study.evaluation(), settings))
                : Findings.Shading.NONE);
    if (!everything) {
      return found;
    }
    List<Negotiation.Counter> counters =
        sample.run(
            "Weigh the counter-offers",
            CounterOffers.of(
                file,
                study.evaluation(),
                other -> replay.sell(other).map(ProposalReplay.Result::evaluation)));
    return counters.isEmpty() ? found : found.with(new Negotiation(List.of(), counters));
  }

  private static AdUnit vanished(AdUnitScope old) {
    return new AdUnit(
        old.name(), old.members(), 0, 1, old.buyers(), 0, null, null, old.buyers(), Map.of(), null);
  }
}
