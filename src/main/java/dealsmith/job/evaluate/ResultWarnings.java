package dealsmith.job.evaluate;

import dealsmith.job.RunContext;
import dealsmith.job.inspect.LogWarnings;
import dealsmith.job.settings.ExperimentFile;
import dealsmith.job.study.Findings;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Reasons to doubt a result, each with a remedy that applies to this run. */
final class ResultWarnings {
  private static final int FEW_AUCTIONS = 10_000;
  private static final double WIDE_INTERVAL = 0.08;

  private ResultWarnings() {}

  static void check(Findings findings, RunContext run) {
    List<AdUnit> results = findings.adUnits();
    results.forEach(
        unit ->
            LogWarnings.checkLookalikes(
                "Advertisers in " + unit.adUnit(), unit.advertisers(), run));
    List<AdUnit> small = results.stream().filter(ResultWarnings::tooSmall).toList();
    ExperimentFile.Stated running = run.settings().experiment().running();
    double everything = running == null ? 1 : running.trial().control().share();
    warnOfNoise(
        "The sample is too small to trust in",
        small.stream().filter(unit -> unit.sampleRate() < everything).toList(),
        "Raise sample.rate or sample.min-auctions.",
        run);
    warnOfNoise(
        "The whole "
            + (running == null ? "log" : "control arm")
            + " is in use, and is too small to trust in",
        small.stream().filter(unit -> unit.sampleRate() >= everything).toList(),
        "Read more days.",
        run);
    run.warn(
        "Held-out auctions do not confirm the proposal's gain in",
        names(
            results.stream()
                .filter(
                    unit ->
                        proposal(unit)
                            .filter(proposal -> !proposal.deals().isEmpty())
                            .map(Proposal::heldOut)
                            .filter(held -> held.interval().get(0) <= 0)
                            .isPresent())
                .toList()),
        "");
    if (run.settings().proposal()) {
      warnOfStrangers("terms.exclude", run.settings().terms().buyers().excluded(), results, run);
      warnOfStrangers(
          "terms.budgets", run.settings().terms().buyers().budgets().keySet(), results, run);
    }
    if (findings.offers() != null) {
      OfferWarnings.check(findings.offers(), results, run);
    }
  }

  private static void warnOfStrangers(
      String setting, Collection<String> names, List<AdUnit> results, RunContext run) {
    run.warn(
        setting + " names advertisers that are in no ad unit's top",
        names.stream()
            .filter(name -> results.stream().noneMatch(unit -> unit.advertisers().contains(name)))
            .toList(),
        "Check the spelling.");
  }

  private static void warnOfNoise(String about, List<AdUnit> units, String remedy, RunContext run) {
    boolean deals = units.stream().anyMatch(ResultWarnings::showsDeals);
    boolean heldOut = units.stream().allMatch(unit -> unit.heldOutAuctions() != null);
    run.warn(
        about,
        names(units),
        (deals ? "Deals fit its noise" : "Its results are noisy")
            + (heldOut ? ", so go by the held-out figures. " : ". ")
            + remedy);
  }

  /** Where there is a proposal, its deals are the ones that the reader acts on. */
  private static boolean showsDeals(AdUnit unit) {
    return proposal(unit)
        .map(proposal -> !proposal.deals().isEmpty())
        .orElseGet(
            () -> unit.mechanisms().values().stream().anyMatch(result -> result.deals() != null));
  }

  private static boolean tooSmall(AdUnit unit) {
    return unit.auctions() < FEW_AUCTIONS
        || unit.mechanisms().values().stream()
            .map(MechanismResult::heldOut)
            .filter(Objects::nonNull)
            .anyMatch(held -> held.interval().get(1) - held.interval().get(0) > WIDE_INTERVAL);
  }

  private static Optional<Proposal> proposal(AdUnit unit) {
    return Optional.ofNullable(unit.proposal());
  }

  private static List<String> names(List<AdUnit> units) {
    return units.stream().map(AdUnit::adUnit).toList();
  }
}
