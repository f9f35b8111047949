package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.config.StoredSettings;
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
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which floor experiment each night ran under, and what the nights measured. A stored night keeps
 * the experiment that it was read with, so naming a new one redoes no night.
 *
 * @param current the settings of this run
 */
record NightExperiments(SettingsLoader loader, Settings current, History history) {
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

  /** Whether a stored night's log has arms that can only now be read. */
  boolean canNowRead(Summary stored) {
    return current.experiment().running() != null
        && Night.UNREAD.equals(requireNonNull(stored.night()).experimentId());
  }

  /**
   * The settings for a day: this run's, with the experiment that the day first had if its file
   * still stands.
   */
  Settings settingsOn(LocalDate day) {
    String id = idOn(day);
    if (id == null || id.equals(idOf(current))) {
      return current;
    }
    String file = new StoredSettings(history.of(day).orElseThrow()).experimentFile();
    try {
      Settings then = loader.withExperiment(file).load();
      return id.equals(idOf(then)) ? then : current;
    } catch (DealsmithException e) {
      if (e.kind() == DealsmithException.Kind.OTHER) {
        throw e;
      }
      return current;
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
      // A preset's arm is the name of a floors model, which a log may have with no experiment of
      // ours.
      boolean unread = day.tellsArms() && current.checked().text("input.preset").equals("none");
      return new Reading(unread ? Night.UNREAD : null, null, null);
    }
    Experiment read = window.size() == 1 ? whole : ExperimentJob.read(day, run);
    Experiment alone =
        new Experiment(0, 0, 0, 0, read.arms(), read.faults(), read.measured(), null, null);
    if (alone.broken()) {
      requireNonNull(alone.faults()).stream()
          .map(Experiment.Fault::message)
          .filter(message -> !run.warnings().contains(message))
          .forEach(run::warn);
      return new Reading(idOf(run.settings()), alone, null);
    }
    List<Experiment> nights = new ArrayList<>();
    for (LocalDate earlier : window.subList(0, window.size() - 1)) {
      history.of(earlier).map(Summary::night).map(Night::experiment).ifPresent(nights::add);
    }
    nights.add(alone);
    // A run that was asked for one day has no stored nights to pool, but it has read their logs.
    return new Reading(
        idOf(run.settings()),
        alone,
        nights.size() < window.size() && whole.measured() != null
            ? whole.measured()
            : Lifts.pooled(nights).orElse(null));
  }
}
