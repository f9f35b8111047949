package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.publish.Publisher;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.sample.StrayDays;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Summary;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;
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

  /** How many times a night is tried on a table that changes while it is read. */
  private static final int ATTEMPTS = 3;

  private final Storage storage;
  private final Settings settings;
  private final Settings.Schedule schedule;
  private final Listener listener;
  private final Request request;
  private final History history;
  private final Optional<Pin> pin;
  private final LogCalendar calendar;
  private final DueDays due;
  private final Freshness freshness;
  private final DamagedDays damagedDays;
  private final NightStudy study;
  private final NightExperiments experiments;

  /** The days whose alarms no finished run has raised. A day is marked before it is published. */
  private final DayMarks alarmsDue;

  private final Set<LocalDate> alarmsRaised = new HashSet<>();
  private final List<String> passedOver = new ArrayList<>();

  public NightlyJob(
      JavaSparkContext spark,
      SettingsLoader loader,
      Request request,
      Listener listener,
      Instant now) {
    settings = loader.load();
    this.request = request;
    this.listener = listener;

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
    due = new DueDays(calendar, schedule, request, now);
    freshness = new Freshness(storage, settings);
    experiments = new NightExperiments(loader, settings, history);
    study = new NightStudy(loader, calendar, history, pin, experiments);
    damagedDays =
        new DamagedDays(
            calendar, history, freshness, day -> study.profile(day, start(day)).close());
    alarmsDue = new DayMarks(storage, request.output, "alarms-due");
  }

  /** Does the days in order, since each replays the one before, then the history and the index. */
  public void run() {
    calendar
        .problems()
        .forEach(problem -> listener.failed(null, DealsmithException.input(problem)));
    if (!calendar.stray().isEmpty()) {
      listener.warning(StrayDays.warning(calendar.stray()));
    }
    history.recover();
    due.withdrawLost(history);
    List<LocalDate> days = calendar.days().stream().filter(due::askedFor).toList();
    if (days.isEmpty() && calendar.problems().isEmpty()) {
      history.publish(schedule, calendar);
      throw DealsmithException.input(
          request.input
              + " has no log for the days asked for. Its days run from "
              + calendar.days().first()
              + " to "
              + calendar.days().last()
              + ".");
    }
    due.warnOfGaps(days, listener::warning);
    alarmsDue.load(storage);
    experiments.keepCopy();
    for (LocalDate day : days) {
      try {
        attend(day);
      } catch (Exception e) { // Spark throws checked exceptions without declaring them.
        requireRunning();
        listener.failed(day, DealsmithException.from(e));
      }
    }
    for (LocalDate day : alarmsDue.days()) {
      if (due.askedFor(day) && !alarmsRaised.contains(day)) {
        history.of(day).ifPresent(summary -> raiseAlarms(day, summary));
      }
    }
    if (!passedOver.isEmpty()) {
      listener.progress(
          "Days that were done before this proposal was pinned keep what they replayed: "
              + Figures.some(passedOver)
              + ". To replay it on one, delete that day's folder.");
    }
    history.publish(schedule, calendar);
    requireRunning();
    alarmsRaised.forEach(day -> alarmsDue.set(day, false));
  }

  /** Ends the job once a signal has begun to shut Spark down, which would fail every other day. */
  private static void requireRunning() {
    if (ShutdownHookManager.get().isShutdownInProgress()) {
      throw DealsmithException.failure("The run was stopped.");
    }
  }

  private void attend(LocalDate day) {
    if (!due.complete(day)) {
      listener.waiting(day, due.awaited(day));
      return;
    }
    List<LocalDate> earlier =
        calendar.days().subSet(day.minusDays(schedule.windowDays() - 1L), day).stream()
            .filter(other -> due.complete(other) && experiments.alike(day, other))
            .toList();
    List<LocalDate> damaged = damagedDays.among(day, earlier);
    List<LocalDate> window =
        Lists.plus(earlier.stream().filter(other -> !damaged.contains(other)).toList(), day);

    Optional<Summary> stored = history.of(day);
    try {
      update(day, stored, window, damaged);
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      requireRunning();
      // Under the same settings, only a change in the log can have caused a refusal.
      if (DealsmithException.from(e).kind() == DealsmithException.Kind.INPUT
          && stored.filter(summary -> freshness.agrees(summary.settings())).isPresent()) {
        history.withdraw(day, "its log is now empty or cannot be read");
      }
      throw e;
    }
    if (stored.isPresent()
        && pin.filter(it -> it.appliesTo(day) && !it.wasReplayedBy(stored.get())).isPresent()) {
      passedOver.add(day.toString());
    }
  }

  /** Evaluates and publishes a day, unless its stored result is current. */
  private void update(
      LocalDate day, Optional<Summary> stored, List<LocalDate> readable, List<LocalDate> damaged) {
    List<LocalDate> broken =
        readable.stream()
            .filter(other -> other.isBefore(day) && experiments.wasBroken(other))
            .toList();
    List<LocalDate> window = readable.stream().filter(other -> !broken.contains(other)).toList();
    // A night of an earlier release may have the broken days in its window, and still stands.
    if (stored.isPresent()
        && !experiments.canNowRead(stored.get())
        && Stream.of(window, readable)
            .distinct()
            .anyMatch(days -> freshness.holds(stored.get(), calendar.select(days).contents()))) {
      history.confirm(day);
      listener.current(day);
      // A scheduler that retries one day must not see its alarms go away.
      if (request.from.equals(request.to)) {
        raiseAlarms(day, stored.get());
      }
      return;
    }
    Publisher publisher = history.publisher(day);
    publisher.check(List.of(ResultFiles.SUMMARY));
    Summary summary = evaluateOneVersion(day, window, damaged, broken);
    if (!schedule.alarms().isEmpty()) {
      alarmsDue.set(day, true);
    }
    publisher.publish(ResultFiles.of(summary));
    history.confirm(day);
    listener.done(day, summary);
    raiseAlarms(day, summary);
  }

  private void raiseAlarms(LocalDate day, Summary summary) {
    if (!schedule.alarms().isEmpty()) {
      alarmsRaised.add(day);
      new Alarms(schedule, requireNonNull(summary.night()), history.before(day).map(Summary::night))
          .raised()
          .forEach(alarm -> listener.alarm(day, alarm));
    }
  }

  private Summary evaluateOneVersion(
      LocalDate day, List<LocalDate> window, List<LocalDate> damaged, List<LocalDate> broken) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      RunContext run = start(day);
      run.warn(
          "Days that failed were left out of the window",
          damaged.stream().map(LocalDate::toString).toList(),
          "Run nightly with --date on one to see why.");
      run.warn(
          "Days on which the experiment was broken were left out of the window",
          broken.stream().map(LocalDate::toString).toList(),
          "");
      Summary summary = study.of(window, run);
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
    return new RunContext(
        "nightly", experiments.settingsOn(day), message -> listener.progress(day + ": " + message));
  }
}
