package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.files.Storage;
import dealsmith.job.RunContext;
import dealsmith.job.experiment.ExperimentJob;
import dealsmith.job.experiment.Lifts;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.settings.ExperimentFile;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Experiment;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Which floor experiment each night ran under, and what the nights measured. A stored night keeps
 * the experiment that it was read with, so naming a new one redoes no night.
 *
 * @param current the settings of this run
 */
record NightExperiments(SettingsLoader loader, Settings current, History history) {
  /** Ends the message of a fault that no single day shows. Stored nights are told apart by it. */
  private static final String IN_WINDOW = " This shows only in the window's days together.";

  /** A night's part of the summary. Every field is null where no experiment ran. */
  record Reading(
      @Nullable String id, @Nullable Experiment day, Experiment.@Nullable Measured pooled) {}

  private static @Nullable String idOf(Settings settings) {
    ExperimentFile.Stated running = settings.experiment().running();
    return running == null ? null : Fingerprint.of(List.of(), running.trial()).substring(0, 16);
  }

  private @Nullable String idOn(LocalDate day) {
    Optional<Night> stored = history.of(day).map(Summary::night);
    return stored.isEmpty() || Night.UNREAD.equals(stored.get().experimentId())
        ? idOf(current)
        : stored.get().experimentId();
  }

  /**
   * Whether two days ran under the same experiment, or both under none, and so can share a window.
   */
  boolean alike(LocalDate day, LocalDate other) {
    return Objects.equals(idOn(day), idOn(other));
  }

  /** Whether a stored night's own day showed a fault, so that no later window may hold that day. */
  boolean wasBroken(LocalDate day) {
    return history
        .of(day)
        .map(Summary::night)
        .map(Night::experiment)
        .map(Experiment::faults)
        .stream()
        .flatMap(List::stream)
        .anyMatch(fault -> !fault.message().endsWith(IN_WINDOW));
  }

  /** Whether a stored night's log has arms that can only now be read. */
  boolean canNowRead(Summary stored) {
    return current.experiment().running() != null
        && Night.UNREAD.equals(requireNonNull(stored.night()).experimentId());
  }

  /** Copies this run's experiment beside the results, since its file may be overwritten. */
  void keepCopy() {
    ExperimentFile.Stated running = current.experiment().running();
    if (running != null) {
      Storage storage = history.storage();
      Path copy = copyOf(requireNonNull(idOf(current)));
      try {
        if (!storage.exists(copy)) {
          storage.write(copy, storage.read(storage.resolve(running.name())));
        }
      } catch (IOException e) {
        // A night that is redone without the copy says so, and publishing reports a full disk.
      }
    }
  }

  private Path copyOf(String id) {
    return new Path(history.state("experiments"), id + ".csv");
  }

  /**
   * The settings for a day: this run's, with the experiment that the day first had. They have no
   * experiment if neither its file nor the copy still holds it.
   */
  Settings settingsOn(LocalDate day) {
    String id = idOn(day);
    if (id == null || id.equals(idOf(current))) {
      return current;
    }
    return settingsWith(new StoredSettings(history.of(day).orElseThrow()).experimentFile(), id)
        .or(() -> settingsWith(copyOf(id).toString(), id))
        .orElseGet(() -> loader.withExperiment("").load());
  }

  /** This run's settings with the experiment in a file, if that experiment has the given id. */
  private Optional<Settings> settingsWith(String file, String id) {
    try {
      return Optional.of(loader.withExperiment(file).load()).filter(then -> id.equals(idOf(then)));
    } catch (DealsmithException e) {
      if (e.kind() == DealsmithException.Kind.OTHER) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /**
   * Does the night without the experiment if its day names no arm, as before the experiment began.
   */
  void requireArms(LogProfile day, RunContext run) {
    ExperimentFile.Stated running = run.settings().experiment().running();
    if (running != null && !day.tellsArms()) {
      run.warn(
          "This day's log names no arm, so the experiment in "
              + running.name()
              + " was not read. If it was running, set input.columns.arm to the column that holds"
              + " the arm.");
      run.assumptions().use(loader.withExperiment("").load().withInput(run.settings().input()));
    }
  }

  /**
   * Reads the window's last day, and pools it with the stored nights before it.
   *
   * @param whole what the design found in the log of the whole window
   */
  Reading read(List<LocalDate> window, LogProfile day, @Nullable Experiment whole, RunContext run) {
    if (run.settings().experiment().running() == null || whole == null) {
      return unread(window.get(window.size() - 1), day, run);
    }
    String id = idOf(run.settings());
    Experiment read = window.size() == 1 ? whole : ExperimentJob.read(day, run);
    if (read.broken()) {
      return broken(id, read.arms(), requireNonNull(read.faults()), run);
    } else if (whole.broken()) {
      // Several days show a fault long before one does, and their pooled lift would hide it.
      return new Reading(
          id,
          dayOf(
              requireNonNull(read.arms()).stream()
                  .map(
                      arm ->
                          new Experiment.Arm(
                              arm.name(),
                              arm.share(),
                              arm.auctions(),
                              arm.revenue(),
                              arm.standardError(),
                              null,
                              null))
                  .toList(),
              requireNonNull(whole.faults()).stream()
                  .map(fault -> new Experiment.Fault(fault.kind(), fault.message() + IN_WINDOW))
                  .toList(),
              null),
          null);
    }
    Experiment alone = dayOf(read.arms(), read.faults(), read.measured());
    List<Experiment> nights = new ArrayList<>();
    for (LocalDate earlier : window.subList(0, window.size() - 1)) {
      history
          .of(earlier)
          .map(Summary::night)
          .map(Night::experiment)
          .filter(night -> !night.broken())
          .ifPresent(nights::add);
    }
    nights.add(alone);
    // A run that was asked for one day has no stored nights to pool, but it has read their logs.
    return new Reading(
        id,
        alone,
        nights.size() < window.size() && whole.measured() != null
            ? whole.measured()
            : Lifts.pooled(nights).orElse(null));
  }

  /** The part of a night that was done without an experiment. */
  private Reading unread(LocalDate date, LogProfile day, RunContext run) {
    String id = idOn(date);
    Predicate<Night> ranIt = night -> id != null && id.equals(night.experimentId());
    Optional<Night> stored = history.of(date).map(Summary::night).filter(ranIt);
    if (stored.isPresent() && day.tellsArms()) {
      run.warn(
          "The experiment that this day was first read with is no longer in its file, so the day"
              + " keeps the gain that was measured then, and no earlier proposal was replayed. Its"
              + " own proposal takes all arms as today's auction, so do not load it. To read the"
              + " day again, delete its folder, and run nightly with --date and that experiment's"
              + " file.");
      return new Reading(id, stored.get().experiment(), stored.get().measured());
    } else if (!day.tellsArms()
        && (stored.isPresent()
            || history.before(date).map(Summary::night).filter(ranIt).isPresent())) {
      return broken(
          id,
          List.of(),
          List.of(
              new Experiment.Fault(
                  "missing-arm",
                  "The experiment is broken: it was running, and this day's log names no arm. Check"
                      + " that the arm is still logged, in the column that input.columns.arm names."
                      + " If the experiment has ended, stop naming it with --experiment or"
                      + " experiment.file.")),
          run);
    }
    // A preset's arm is the name of a floors model, which a log may have with no experiment of
    // ours.
    boolean unread = day.tellsArms() && current.checked().text("input.preset").equals("none");
    return new Reading(unread ? Night.UNREAD : null, null, null);
  }

  private static Reading broken(
      @Nullable String id,
      @Nullable List<Experiment.Arm> arms,
      List<Experiment.Fault> faults,
      RunContext run) {
    faults.stream()
        .map(Experiment.Fault::message)
        .filter(message -> !run.warnings().contains(message))
        .forEach(run::warn);
    return new Reading(id, dayOf(arms, faults, null), null);
  }

  private static Experiment dayOf(
      @Nullable List<Experiment.Arm> arms,
      @Nullable List<Experiment.Fault> faults,
      Experiment.@Nullable Measured measured) {
    return new Experiment(0, 0, 0, 0, arms, faults, measured, null, null);
  }
}
