package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.publish.Publisher;
import dealsmith.io.text.Figures;
import dealsmith.job.Findings;
import dealsmith.job.RunContext;
import dealsmith.job.evaluate.EvaluateJob;
import dealsmith.job.replay.ReplayJob;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.settings.Settings;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The {@code nightly} job: evaluates every complete day that has no current result. */
public final class NightlyJob {
  /** Where the job reports as it goes. */
  public interface Listener {
    void progress(String message);

    void warning(String message);

    /** A day was evaluated and published. */
    void done(LocalDate day, Summary summary);

    /** A day already has a result for this log and these settings. */
    void current(LocalDate day);

    /** A day's result is bad in a way that {@code nightly.alarms} names. */
    void alarm(LocalDate day, String message);

    /** A day is still being delivered. */
    void waiting(LocalDate day, String reason);

    /** A day failed, or the log as a whole has a problem; the job goes on. */
    void failed(@Nullable LocalDate day, DealsmithException failure);
  }

  /**
   * The log root or the table's name, the results folder, and the first and last day to look at.
   */
  public record Request(String input, boolean table, Path output, LocalDate from, LocalDate to) {}

  /** How often a night is begun on a table that changes under it. */
  private static final int ATTEMPTS = 3;

  private final Storage storage;
  private final Settings settings;
  private final Settings.Schedule schedule;
  private final Listener listener;
  private final Request request;
  private final History history;
  private final Optional<Pin> pin;
  private final LogCalendar calendar;
  private final Instant now;
  private final Freshness freshness;
  private final Windows windows;
  private final List<String> passedOver = new ArrayList<>();

  public NightlyJob(
      JavaSparkContext spark, Settings settings, Request request, Listener listener, Instant now) {
    this.settings = settings;
    this.request = request;
    this.listener = listener;
    this.now = now;
    storage = new Storage(spark.hadoopConfiguration());
    schedule = settings.nightly();
    history = new History(storage, request.output, listener::warning);
    new Publisher(storage, request.output).check(List.of(History.INDEX));
    pin = Pin.of(storage, schedule, listener::warning);
    calendar =
        request.table
            ? new TableCalendar(storage, request, settings, listener)
            : schedule.byTimestamp()
                ? new TimestampCalendar(spark, storage, request.input, request.output, settings)
                : new FolderCalendar(spark, storage, storage.resolve(request.input), settings);
    freshness = new Freshness(storage, settings);
    windows = new Windows(calendar, history, freshness, this::readAlone);
  }

  /** Does the days in order, since each replays the one before, then the history and the index. */
  public void run() {
    calendar
        .problems()
        .forEach(problem -> listener.failed(null, DealsmithException.input(problem)));
    List<LocalDate> days =
        calendar.days().stream()
            .filter(day -> !day.isBefore(request.from) && !day.isAfter(request.to))
            .toList();
    if (days.isEmpty() && calendar.problems().isEmpty()) {
      throw DealsmithException.input(
          request.input
              + " has no log for the days asked for. Its days run from "
              + calendar.days().first()
              + " to "
              + calendar.days().last()
              + ".");
    }
    warnOfGaps(days);
    history.recover();
    for (LocalDate day : days) {
      try {
        attend(day);
      } catch (Exception e) { // Spark throws checked exceptions without declaring them.
        listener.failed(day, DealsmithException.from(e));
      }
    }
    if (!passedOver.isEmpty()) {
      listener.progress(
          "Days that were done before this proposal was pinned keep what they replayed: "
              + Figures.some(passedOver)
              + ". To replay it on one, delete that day's folder.");
    }
    history.publish();
  }

  private void warnOfGaps(List<LocalDate> days) {
    if (days.isEmpty()) {
      return;
    }
    LocalDate first = request.from.equals(LocalDate.MIN) ? days.get(0) : request.from;
    LocalDate last = request.to.equals(LocalDate.MAX) ? days.get(days.size() - 1) : request.to;
    List<String> gaps =
        first
            .datesUntil(last.plusDays(1))
            .takeWhile(this::ended)
            .filter(day -> !calendar.days().contains(day))
            .map(LocalDate::toString)
            .toList();
    if (!gaps.isEmpty()) {
      listener.warning("There is no log for " + Figures.some(gaps) + ".");
    }
  }

  private void attend(LocalDate day) {
    if (!complete(day)) {
      listener.waiting(
          day,
          (schedule.marker().isEmpty()
              ? "it is complete at " + completeAt(day)
              : "it has no " + schedule.marker() + " yet"));
      return;
    }
    List<LocalDate> earlier =
        calendar.days().subSet(day.minusDays(schedule.windowDays() - 1L), day).stream()
            .filter(this::complete)
            .toList();
    List<LocalDate> damaged = windows.damaged(day, earlier);
    List<LocalDate> window =
        Lists.plus(earlier.stream().filter(other -> !damaged.contains(other)).toList(), day);

    Optional<Summary> stored = history.of(day);
    if (stored
        .filter(summary -> freshness.holds(summary, calendar.select(window).contents()))
        .isPresent()) {
      listener.current(day);
      // A scheduler that retries one day must not see its alarms go away.
      if (request.from.equals(request.to)) {
        raiseAlarms(day, stored.get());
      }
    } else {
      Publisher publisher = new Publisher(storage, history.folder(day));
      publisher.check(List.of(ResultFiles.SUMMARY));
      Summary summary = evaluateOneVersion(day, window, damaged);
      publisher.publish(ResultFiles.of(summary));
      listener.done(day, summary);
      raiseAlarms(day, summary);
    }
    if (stored.isPresent()
        && pin.filter(it -> it.appliesTo(day) && !it.wasReplayedBy(stored.get())).isPresent()) {
      passedOver.add(day.toString());
    }
  }

  private void raiseAlarms(LocalDate day, Summary summary) {
    if (!schedule.alarms().isEmpty()) {
      new Alarms(schedule, requireNonNull(summary.night()), history.before(day).map(Summary::night))
          .raised()
          .forEach(alarm -> listener.alarm(day, alarm));
    }
  }

  private Summary evaluateOneVersion(
      LocalDate day, List<LocalDate> window, List<LocalDate> damaged) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Summary summary = evaluate(day, window, damaged, calendar.select(window));
      if (calendar.heldStill(window)) {
        return summary;
      }
      listener.progress(day + ": The table changed while it was read");
    }
    throw DealsmithException.failure(
        "The table "
            + request.input
            + " changed each of the "
            + ATTEMPTS
            + " times that it was read. Run again once the day is written, or raise"
            + " nightly.complete-after.");
  }

  private RunContext start(LocalDate day) {
    return new RunContext("nightly", settings, message -> listener.progress(day + ": " + message));
  }

  private void readAlone(LocalDate day, LogCalendar.Selection alone) {
    start(day).profile(alone.log().get()).close();
  }

  private Summary evaluate(
      LocalDate day,
      List<LocalDate> window,
      List<LocalDate> damaged,
      LogCalendar.Selection selected) {
    RunContext run = start(day);
    try (LogProfile all = run.profile(selected.log().get());
        LogProfile ownDay =
            window.size() == 1 ? null : run.profile(calendar.select(List.of(day)).log().get())) {
      LogProfile today = ownDay == null ? all : ownDay;
      run.warn(
          "Days that failed were left out of the window",
          damaged.stream().map(LocalDate::toString).toList(),
          "Run nightly with --date on one to see why.");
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
                          before, today.tally().bids(), today.medianBid(), schedule.jumpFactor())
                      .forEach(run::warn));
      Optional<Promise> promise =
          new PromiseChoice(history, pin, schedule).of(day, previous, today.currency(), run);
      Optional<Findings> replayed = promise.map(it -> ReplayJob.proposal(it.terms(), today, run));
      Night night =
          new Night(
              day.toString(),
              window.stream().map(LocalDate::toString).toList(),
              today.tally().bids(),
              today.medianBid(),
              promise.map(Promise::source).orElse(null),
              promise
                  .map(
                      it ->
                          Monitor.deliveries(
                              it, replayed.orElseThrow().adUnits(), findings.adUnits()))
                  .orElse(List.of()),
              replayed.map(Findings::offers).orElse(null));
      return run.summary(
          all,
          findings,
          night,
          Fingerprint.ofNight(selected.contents(), settings.values(), List.of()));
    }
  }

  private boolean complete(LocalDate day) {
    return schedule.marker().isEmpty() ? ended(day) : calendar.marked(day, schedule.marker());
  }

  private boolean ended(LocalDate day) {
    return !now.isBefore(completeAt(day));
  }

  private Instant completeAt(LocalDate day) {
    return day.plusDays(1).atStartOfDay(schedule.zone()).toInstant().plus(schedule.completeAfter());
  }
}
