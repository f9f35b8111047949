package dealsmith.job;

import dealsmith.io.input.BidLog;
import dealsmith.io.spark.Progress;
import dealsmith.io.text.Figures;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.settings.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Reports a run's progress, times its steps and gathers its warnings. */
public final class RunContext {
  private final String command;
  private final Assumptions assumptions;
  private final Consumer<String> progress;
  private final Instant started = Instant.now();
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  public RunContext(String command, Settings settings, Consumer<String> progress) {
    this.command = command;
    assumptions = new Assumptions(settings);
    this.progress = progress;
  }

  /** The version of Dealsmith, from its jar. */
  public static String version() {
    return Objects.requireNonNullElse(
        RunContext.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  public Assumptions assumptions() {
    return assumptions;
  }

  /** The settings in use, as far as the log has completed them. */
  public Settings settings() {
    return assumptions.settings();
  }

  /** Announces a step, runs it, and adds its time to the given entry of {@code run.seconds}. */
  public <T> T step(String entry, String message, Supplier<T> step) {
    progress.accept(message);
    long start = System.nanoTime();
    T result = Progress.during(progress, step);
    seconds.merge(entry, (double) (System.nanoTime() - start) / 1e9, Double::sum);
    return result;
  }

  /** Reads a log. */
  public LogProfile profile(BidLog log) {
    return profile(log, true);
  }

  /** Reads a log, perhaps however many of its rows are rejected. */
  public LogProfile profile(BidLog log, boolean limitRejected) {
    int files = log.files().files().size();
    LogProfile profile =
        step(
            "read",
            "Reading " + log.name() + (files > 0 ? " (" + Figures.count(files, "file") + ")" : ""),
            () -> LogProfile.of(log, settings(), limitRejected));
    assumptions.use(profile.settings());
    return profile;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Warns about the named things, if there are any, in one message. */
  public void warn(String about, Collection<String> names, String remedy) {
    if (!names.isEmpty()) {
      warn((about + ": " + Figures.some(names) + ". " + remedy).strip());
    }
  }

  String command() {
    return command;
  }

  Instant started() {
    return started;
  }

  Map<String, Double> seconds() {
    return seconds;
  }
}
