package dealsmith.job.nightly;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.core.experiment.Trial;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.text.Json;
import dealsmith.job.RunContext;
import dealsmith.job.replay.ReplayJob;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.LoggedResults;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.ExperimentFile;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.job.study.Findings;
import dealsmith.result.LoggedFloor;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Segment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds one day against a promise. It counts the signed deals, or else replays the promise as the
 * {@code replay} command would: under the settings that it was priced on, unless the user gave
 * others.
 *
 * @param loader the settings as the user gave them, under which a promise's own are laid
 * @param fresh the night's own design
 * @param broken whether the day's experiment has a fault, so that its control cannot be trusted
 */
record PromiseCheck(SettingsLoader loader, RunContext night, Findings fresh, boolean broken) {
  /**
   * The settings under {@code input} and {@code ad-units} that do not change the rows that are
   * read.
   */
  private static final List<String> AFTER_READING =
      List.of("auction", "buyer-shading", "top", "include");

  /** How a promise did on the day: by a replay, or by a count of what its signed deals bought. */
  record Outcome(
      List<Night.Delivery> deliveries,
      @Nullable List<Offer> offers,
      @Nullable List<Night.Actual> actuals) {
    static final Outcome NONE = new Outcome(List.of(), null, null);
  }

  /**
   * The outcome on a day, which is read again only if the promise's settings change what is read.
   */
  Outcome of(Promise promise, LogProfile today, Function<RunContext, LogProfile> readAgain) {
    RunContext run = new RunContext("nightly", settingsFor(promise), step -> {});
    Outcome outcome =
        night.step(
            "replay",
            "Checking the earlier deals",
            () -> {
              try (LogProfile again =
                  readsAlike(run.settings(), today.settings()) ? null : readAgain.apply(run)) {
                if (again == null) {
                  run.assumptions().use(run.settings().withInput(today.settings().input()));
                }
                promise.file().assumeIn(run);
                return on(
                    promise.file().itsSegmentsOf(again == null ? today : again), promise, run);
              }
            });
    run.warnings().stream().distinct().forEach(night::warn);
    return outcome;
  }

  private static boolean readsAlike(Settings wanted, Settings read) {
    JsonNode one = Json.MAPPER.valueToTree(wanted.values());
    JsonNode other = Json.MAPPER.valueToTree(read.values());
    return (one.at("/input/auction").equals(other.at("/input/auction"))
            || (!wanted.input().auctionFromLog()
                && wanted.input().firstPrice() == read.input().firstPrice()))
        && Stream.of("input", "sample", "ad-units")
            .allMatch(
                group ->
                    ((ObjectNode) one.get(group))
                        .remove(AFTER_READING)
                        .equals(((ObjectNode) other.get(group)).remove(AFTER_READING)));
  }

  /**
   * Under an experiment, signed deals run in the arm of the plan, and only the control shows
   * today's bids.
   */
  private Outcome on(LogProfile day, Promise promise, RunContext run) {
    promise.file().checkForNight(day, run);
    ExperimentFile.Stated running = night.settings().experiment().running();
    if (promise.isPinned()) {
      boolean inArm = running != null && !broken && running.trial().arm(Trial.PLAN).isPresent();
      Optional<List<Night.Actual>> actuals =
          SignedDeals.count(promise.file(), inArm ? day.ofArm(Trial.PLAN, 1) : day, run);
      if (actuals.isPresent()) {
        if (!inArm) {
          run.warn(
              "Signed deals ran on this day, so their buyers' bids show no values. This night's"
                  + " proposal covers only the auctions that those deals left, and does not replace"
                  + " them.");
        }
        return new Outcome(List.of(), null, actuals.get());
      } else if (running == null && floorsAreLive(promise.file().proposal().now(), day)) {
        run.warn(
            "The log shows that the pinned floors are live, so they were not replayed: it no longer"
                + " shows what the auction earns without them. To measure their gain, keep a"
                + " control arm, and name it in experiment.file.");
        return Outcome.NONE;
      }
    }
    if (broken) {
      return Outcome.NONE;
    }
    LogProfile control =
        running == null ? day : day.ofArm(Trial.CONTROL, running.trial().control().share());
    Findings replayed = ReplayJob.proposal(promise.file(), control, run);
    return new Outcome(Deliveries.of(promise, replayed, fresh.adUnits()), replayed.offers(), null);
  }

  /**
   * Whether, on most ad units that have floors, the highest floor that is logged is one of them.
   */
  private static boolean floorsAreLive(Policy policy, LogProfile day) {
    Map<String, List<LoggedFloor>> logged =
        new LoggedResults(day)
            .floors().stream().collect(Collectors.groupingBy(LoggedFloor::adUnit));
    int lead = 0;
    for (UnitEstimate unit : day.adUnits()) {
      Policy.Floors floors = policy.unit(unit.name()).floors();
      List<Double> ours =
          floors == null
              ? List.of()
              : Stream.concat(floors.byBuyer().values().stream(), Stream.of(floors.others()))
                  .filter(floor -> floor > 0)
                  .toList();
      Segment segment = day.segment(unit.name());
      List<String> names =
          unit.totals().members().isEmpty()
              ? List.of(segment == null ? unit.name() : segment.adUnit())
              : unit.totals().members();
      if (!ours.isEmpty()) {
        boolean live =
            names.stream()
                .flatMap(name -> logged.getOrDefault(name, List.of()).stream())
                .anyMatch(
                    seen ->
                        ours.stream()
                            .anyMatch(floor -> Math.abs(floor - seen.highest()) <= 1e-6 * floor));
        lead += live ? 1 : -1;
      }
    }
    return lead > 0;
  }

  private Settings settingsFor(Promise promise) {
    try {
      return promise.file().settingsUnder(loader);
    } catch (DealsmithException e) {
      night.warn(
          "The earlier proposal was replayed under this run's settings, because those that it was"
              + " priced on conflict with them. "
              + e.getMessage());
      return loader.load();
    }
  }
}
