package dealsmith.job.replay;

import dealsmith.core.design.Mechanism;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.PriceLimits;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Bidders;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.BidLog;
import dealsmith.job.AdUnitChoice;
import dealsmith.job.Findings;
import dealsmith.job.RunContext;
import dealsmith.job.inspect.LogWarnings;
import dealsmith.job.offer.Negotiation;
import dealsmith.job.offer.OfferMapper;
import dealsmith.job.offer.ShadingStudy;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sample;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@code replay} job: earlier deals, offers and reserves, run over another log. */
public final class ReplayJob {
  private ReplayJob() {}

  /** Replays a file's deals on a whole log, and passes on the warnings from reading it. */
  public static Summary of(
      DealsFile file,
      List<String> warnings,
      BidLog log,
      Settings settings,
      Consumer<String> progress) {
    RunContext run = new RunContext("replay", settings, progress);
    warnings.forEach(run::warn);
    run.useShading(file.shading());
    try (LogProfile profile = run.profile(log)) {
      DealsFile whole =
          file.listsAdvertisers()
              ? file
              : run.step(
                  "read", "Finding the top advertisers", () -> completed(file, profile, run));
      LogWarnings.check(profile, present(whole.adUnits(), profile), run);
      return run.summary(profile, replay(whole, true, profile, run), null, null);
    }
  }

  /** Replays only a file's proposal, as a night does. */
  public static Findings proposal(DealsFile file, LogProfile profile, RunContext run) {
    return replay(file, false, profile, run);
  }

  private static List<UnitEstimate> present(List<AdUnit> units, LogProfile profile) {
    return profile.adUnits().stream()
        .filter(unit -> units.stream().anyMatch(old -> old.adUnit().equals(unit.name())))
        .toList();
  }

  /**
   * A sheet with what it leaves out. Its holders alone would make too low a benchmark, so the log's
   * top advertisers join them. Offers are judged over all studied ad units, also those with only a
   * floor.
   */
  private static DealsFile completed(DealsFile sheet, LogProfile profile, RunContext run) {
    List<AdUnit> units = new ArrayList<>(sheet.adUnits());
    if (sheet.offers().isPresent()) {
      sheet.offers().get().requireKnownTo(profile);
      for (UnitEstimate unit : AdUnitChoice.of(profile, run)) {
        if (units.stream().noneMatch(listed -> listed.adUnit().equals(unit.name()))) {
          units.add(
              AdUnits.holding(unit.name(), List.of(), Map.of(), AdUnits.proposing(List.of())));
        }
      }
      List<String> largestFirst = profile.adUnits().stream().map(UnitEstimate::name).toList();
      units.sort(Comparator.comparingInt(unit -> largestFirst.indexOf(unit.adUnit())));
    }
    Map<String, List<String>> top = profile.top(present(units, profile));
    units.replaceAll(
        unit ->
            AdUnits.holding(
                unit.adUnit(),
                Stream.concat(
                        unit.advertisers().stream(),
                        top.getOrDefault(unit.adUnit(), List.of()).stream())
                    .distinct()
                    .limit(Settings.MAX_ADVERTISERS)
                    .toList(),
                unit.mechanisms(),
                unit.proposal()));
    return new DealsFile(sheet.currency(), sheet.settings(), units, true, sheet.offers(), null);
  }

  /** The results come in the order of the file's ad units. */
  private static Findings replay(
      DealsFile file, boolean everything, LogProfile profile, RunContext run) {
    requireCurrency(file.currency(), profile);
    try (Sample sample =
        run.step("read", "Sampling the earlier run's ad units", () -> sample(file, profile))) {
      run.estimateShading(sample);
      Map<String, UnitReplay> replays = new LinkedHashMap<>();
      for (AdUnit old : file.adUnits()) {
        sample.units().stream()
            .filter(unit -> unit.name().equals(old.adUnit()))
            .forEach(
                unit ->
                    replays.putIfAbsent(
                        unit.name(),
                        new UnitReplay(
                            old,
                            unit,
                            everything ? List.of(Mechanism.values()) : List.of(),
                            file.offers(),
                            run.settings())));
      }
      Findings findings =
          run.step(
              "replay",
              "Replaying the earlier deals",
              () -> findings(file, everything, replays, sample, run.settings()));
      run.warn(
          "Ad units have vanished from the log",
          file.adUnits().stream()
              .map(AdUnit::adUnit)
              .filter(name -> !replays.containsKey(name))
              .toList(),
          "");
      run.warn(
          "Advertisers have vanished from the log",
          sample.units().stream()
              .flatMap(unit -> unit.vanished().stream().map(name -> name + " in " + unit.name()))
              .toList(),
          "Revenue still counts their minimums; safe revenue does not.");
      return findings;
    }
  }

  private static Sample sample(DealsFile file, LogProfile profile) {
    Map<String, List<String>> advertisers =
        file.adUnits().stream()
            .collect(Collectors.toMap(AdUnit::adUnit, AdUnit::advertisers, (first, same) -> first));
    return file.offers()
        .map(
            offers ->
                profile.sampleForOffers(
                    advertisers, offers.buyers(Negotiation.Status.DECLINED), false))
        .orElseGet(() -> profile.sample(advertisers));
  }

  private static Findings findings(
      DealsFile file,
      boolean everything,
      Map<String, UnitReplay> replays,
      Sample sample,
      Settings settings) {
    sample.run("Replay", Pending.each(replays.values(), UnitReplay::done));
    List<UnitReplay> proposing = replays.values().stream().filter(UnitReplay::hasProposal).toList();
    Evaluation evaluation = new Evaluation(proposing.stream().map(UnitReplay::standing).toList());
    return new Findings(
        file.adUnits().stream()
            .map(
                old ->
                    Optional.ofNullable(replays.get(old.adUnit()))
                        .map(UnitReplay::result)
                        .orElseGet(() -> vanished(old)))
            .toList(),
        null,
        file.offers()
            .map(
                talks ->
                    new OfferMapper(evaluation, talks, settings.terms().fee(), Optional.empty())
                        .offers(
                            proposing.stream().map(UnitReplay::result).toList(),
                            sample.run(
                                "Find the room to negotiate",
                                PriceLimits.of(evaluation, settings.terms().priceStep()))))
            .orElse(null),
        everything && !proposing.isEmpty() && settings.rule() instanceof Bidders.FirstPrice rule
            ? sample.run("Score other shadings", ShadingStudy.of(evaluation, rule.shading()))
            : Findings.Shading.NONE);
  }

  private static AdUnit vanished(AdUnit old) {
    return new AdUnit(
        old.adUnit(),
        old.members(),
        0,
        1,
        old.advertisers(),
        0,
        null,
        null,
        old.advertisers(),
        Map.of(),
        null);
  }

  private static void requireCurrency(String currency, LogProfile profile) {
    if (!currency.isEmpty() && !currency.equals(profile.currency())) {
      throw DealsmithException.input(
          "The deals are priced in "
              + currency
              + ", but "
              + profile.log().name()
              + " is in "
              + profile.currency()
              + ". Set input.currency to "
              + currency
              + ", with input.currency-rates if need be.");
    }
  }
}
