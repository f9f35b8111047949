package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.sheet.CurrencySigns;
import dealsmith.job.RunContext;
import dealsmith.job.Summaries;
import dealsmith.job.evaluate.EvaluateJob;
import dealsmith.job.replay.ReplayJob;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.job.study.Findings;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out one night's summary: designs on the window's log, and replays the deals that stood on
 * the day's own log. It publishes nothing.
 *
 * @param loader the settings as the user gave them, under which a promise's own are laid
 */
record NightStudy(SettingsLoader loader, LogCalendar calendar, History history, Optional<Pin> pin) {
  /** How a promise did on the day: by a replay, or by a count of what its signed deals bought. */
  private record Outcome(
      List<Night.Delivery> deliveries,
      @Nullable List<Offer> offers,
      @Nullable List<Night.Actual> actuals) {
    static final Outcome NONE = new Outcome(List.of(), null, null);
  }

  /** The summary of the window's last day. */
  Summary of(List<LocalDate> window, RunContext run) {
    Settings settings = run.settings();
    LocalDate day = window.get(window.size() - 1);
    LogCalendar.Selection selected = calendar.select(window);
    try (LogProfile all = run.profile(selected.log().apply(settings));
        LogProfile ownDay = window.size() == 1 ? null : profile(day, run)) {
      LogProfile today = ownDay == null ? all : ownDay;
      run.warn(
          "This day may be incomplete, since files named for a day next to it cannot be read",
          calendar.unreadableNear(day),
          "It is redone if they turn out to hold any of its rows.");
      Findings findings = EvaluateJob.study(all, run);
      Optional<Summary> previous = history.before(day);
      previous
          .map(Summary::night)
          .ifPresent(
              before ->
                  Monitor.jumps(
                          before,
                          today.tally().bids(),
                          today.medianBid(),
                          settings.nightly().jumpFactor())
                      .forEach(run::warn));
      Optional<Promise> promise = promise(day, previous, today.currency(), run);
      Outcome outcome =
          promise.map(stood -> outcome(stood, day, today, findings, run)).orElse(Outcome.NONE);
      Night night =
          new Night(
              day.toString(),
              window.stream().map(LocalDate::toString).toList(),
              today.tally().bids(),
              today.medianBid(),
              promise.map(Promise::source).orElse(null),
              outcome.deliveries,
              outcome.offers,
              promise.filter(Promise::isPinned).map(Promise::pricedOn).orElse(null),
              outcome.actuals,
              null,
              null);
      return Summaries.of(
          run,
          all,
          findings,
          night.actuals() == null
              ? night
              : MonthToDate.of(
                  night, today.currency(), history.between(day.withDayOfMonth(1), day)),
          Fingerprint.ofNight(selected.contents(), settings.values(), List.of()));
    }
  }

  /** Reads one day's log under a run's settings. */
  LogProfile profile(LocalDate day, RunContext run) {
    return run.profile(calendar.select(List.of(day)).log().apply(run.settings()));
  }

  /** Chooses what a day replays. Pinning changes that only for a day that has no result yet. */
  private Optional<Promise> promise(
      LocalDate day, Optional<Summary> previous, String currency, RunContext run) {
    Optional<Summary> stored = history.of(day);
    Optional<Promise> promise =
        previous
            .filter(Pin::hasProposal)
            .map(night -> Promise.of(requireNonNull(night.night()).date(), night));
    boolean counted = stored.map(Summary::night).map(Night::actuals).isPresent();
    if (pin.isPresent() && !counted && stored.map(pin.get()::wasReplayedBy).orElse(true)) {
      Pin pinned = pin.get();
      if (stored.isEmpty() ? pinned.appliesTo(day) : !pinned.designedOn().contains(day)) {
        return Optional.of(pinned.promise());
      }
      if (pinned.designedOn().isEmpty() && run.settings().nightly().pinnedFrom() == null) {
        run.warn(
            "The pinned proposal was not replayed. The days of its log are not known, so it applies"
                + " from "
                + pinned.from()
                + ", the day after it was made. Set nightly.pinned-from to the day after that log"
                + " ends.");
      }
    } else if (stored
        .map(Summary::night)
        .map(Night::replayed)
        .filter(Night.PINNED::equals)
        .isPresent()) {
      promise = stored.map(Promise::recordedIn);
    }
    if (promise
        .filter(
            stood ->
                !stood.file().currency().isEmpty()
                    && !CurrencySigns.canMean(stood.file().currency(), currency))
        .isPresent()) {
      run.warn("The currency is now " + currency + ", so the previous proposal was not replayed.");
      return Optional.empty();
    }
    return promise;
  }

  /**
   * Counts a promise's signed deals, or else replays it as the {@code replay} command would: under
   * the settings that it was priced on, unless the user gave others. The day is read again only if
   * those settings change what is read.
   */
  private Outcome outcome(
      Promise promise, LocalDate day, LogProfile today, Findings fresh, RunContext night) {
    RunContext run = new RunContext("nightly", settingsFor(promise, night), step -> {});
    run.assumptions().useEstimate(promise.file().shading());
    boolean readAlike =
        Stream.of("input", "sample", "ad-units")
            .allMatch(
                group ->
                    Objects.equals(
                        run.settings().values().get(group), night.settings().values().get(group)));
    Outcome outcome =
        night.step(
            "replay",
            "Checking the earlier deals",
            () -> {
              try (LogProfile again = readAlike ? null : profile(day, run)) {
                return outcome(promise, again == null ? today : again, fresh, run);
              }
            });
    run.warnings().forEach(night::warn);
    return outcome;
  }

  private static Outcome outcome(Promise promise, LogProfile day, Findings fresh, RunContext run) {
    promise.file().checkForNight(day, run);
    Optional<List<Night.Actual>> actuals =
        promise.isPinned() ? SignedDeals.count(promise.file(), day, run) : Optional.empty();
    if (actuals.isPresent()) {
      return new Outcome(List.of(), null, actuals.get());
    }
    Findings replayed = ReplayJob.proposal(promise.file(), day, run);
    return new Outcome(
        Monitor.deliveries(promise, replayed, fresh.adUnits()), replayed.offers(), null);
  }

  private Settings settingsFor(Promise promise, RunContext night) {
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
