package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.io.input.BidLog;
import dealsmith.io.sheet.CurrencySigns;
import dealsmith.job.RunContext;
import dealsmith.job.Summaries;
import dealsmith.job.evaluate.EvaluateJob;
import dealsmith.job.sample.KeptDays;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.job.study.Findings;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Works out one night's summary: designs on the window's log, and replays the deals that stood on
 * the day's own log. It publishes nothing.
 */
record NightStudy(
    SettingsLoader loader,
    LogCalendar calendar,
    History history,
    Optional<Pin> pin,
    NightExperiments experiments) {
  /** The summary of the window's last day. */
  Summary of(List<LocalDate> window, RunContext run) {
    Settings settings = run.settings();
    LocalDate day = window.get(window.size() - 1);
    LogCalendar.Selection selected = calendar.select(window);
    try (LogProfile all = run.profile(log(window, selected, settings));
        LogProfile ownDay = window.size() == 1 ? null : profile(day, run)) {
      LogProfile today = ownDay == null ? all : ownDay;
      run.warn(
          "This day may be incomplete, since files named for a day next to it cannot be read",
          calendar.unreadableNear(day),
          "It is redone if they turn out to hold any of its rows.");
      experiments.requireArms(today, run);
      Findings findings = EvaluateJob.study(all, run);
      NightExperiments.Reading arms =
          experiments.read(window, today, findings.shading().experiment(), run);
      Optional<Summary> previous = history.before(day);
      long bids = today.tally().bids();
      double factor = settings.nightly().jumpFactor();
      previous.map(Summary::night).stream()
          .flatMap(before -> Alarms.jumps(before, bids, today.medianBid(), factor))
          .forEach(run::warn);
      Optional<Promise> promise = promise(day, previous, today.currency(), run);
      boolean noControl =
          arms.day() != null
              && (arms.day().broken() || run.settings().experiment().running() == null);
      PromiseCheck check = new PromiseCheck(loader, run, findings, noControl);
      PromiseCheck.Outcome outcome =
          promise
              .map(stood -> check.of(stood, today, own -> profile(day, own)))
              .orElse(PromiseCheck.Outcome.NONE);
      Night night =
          new Night(
              day.toString(),
              window.stream().map(LocalDate::toString).toList(),
              bids,
              today.medianBid(),
              promise.map(Promise::source).orElse(null),
              outcome.deliveries(),
              outcome.offers(),
              promise.filter(Promise::isPinned).map(Promise::pricedOn).orElse(null),
              outcome.actuals(),
              arms.id(),
              arms.day(),
              arms.pooled());
      if (night.actuals() != null) {
        night =
            MonthToDate.of(night, today.currency(), history.between(day.withDayOfMonth(1), day));
      }
      String fingerprint =
          Fingerprint.ofNight(selected.contents(), run.settings().values(), List.of());
      return Summaries.of(run, all, findings, night, fingerprint);
    }
  }

  /**
   * A window's log. Where each day is a folder of its own, the days' scans are kept. Days of a
   * table or by timestamp, and auctions that are told apart over the whole log, are read as one.
   */
  private BidLog log(List<LocalDate> window, LogCalendar.Selection selected, Settings settings) {
    BidLog whole = selected.log().apply(settings);
    if (settings.nightly().windowDays() == 1
        || !(calendar instanceof FolderCalendar)
        || !settings.input().columns().record().isEmpty()) {
      return whole;
    }
    Map<String, BidLog> days = new TreeMap<>();
    for (LocalDate day : window) {
      LogCalendar.Selection own = calendar.select(List.of(day));
      String fingerprint =
          Fingerprint.of(own.contents(), List.of(settings.values(), RunContext.version()));
      days.put(day + "-" + fingerprint, own.log().apply(settings));
    }
    return new KeptDays(
        whole, days, settings.nightly().windowDays(), history.storage(), history.state("scans"));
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
    } else if (stored.filter(Pin::wasHeldAgainstPin).isPresent()) {
      promise = stored.map(Promise::recordedIn);
    }
    String pricedIn = promise.map(stood -> stood.file().currency()).orElse("");
    if (!pricedIn.isEmpty() && !CurrencySigns.canMean(pricedIn, currency)) {
      run.warn("The currency is now " + currency + ", so the previous proposal was not replayed.");
      return Optional.empty();
    }
    return promise;
  }
}
