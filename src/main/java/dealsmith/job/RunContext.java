package dealsmith.job;

import dealsmith.core.shading.ShadingEstimate;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.LoggedResults;
import dealsmith.job.sample.Sample;
import dealsmith.job.settings.Settings;
import dealsmith.job.study.Findings;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reports a run's progress, times its steps, gathers its warnings, and ends in its summary. */
public final class RunContext {
  private final String command;
  private Settings settings;
  private @Nullable ShadingEstimate shading;
  private final Consumer<String> progress;
  private final Instant started = Instant.now();
  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  public RunContext(String command, Settings settings, Consumer<String> progress) {
    this.command = command;
    this.settings = settings;
    this.progress = progress;
  }

  /** The version of Dealsmith, from its jar. */
  public static String version() {
    return Objects.requireNonNullElse(
        RunContext.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** The settings in use. Their shading is the estimate, once there is one. */
  public Settings settings() {
    return settings;
  }

  /** If the settings ask for an estimate of the shading and the run has none yet, makes one. */
  public void estimateShading(Sample sample) {
    if (settings.input().estimatesShading() && shading == null) {
      useShading(step("shading", "Estimating the shading", () -> SampleShading.of(sample)));
    }
  }

  /** If the settings ask for an estimate of the shading, takes this one for the rest of the run. */
  public void useShading(@Nullable ShadingEstimate estimate) {
    if (settings.input().estimatesShading() && estimate != null) {
      SampleShading.requirePlausible(estimate);
      shading = estimate;
      settings = settings.withShading(estimate.overall());
    }
  }

  /** Announces a step, runs it, and adds its time to the given entry of {@code run.seconds}. */
  public <T> T step(String entry, String message, Supplier<T> step) {
    progress.accept(message);
    long start = System.nanoTime();
    T result = step.get();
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
            () -> LogProfile.of(log, settings, limitRejected));
    settings = profile.settings();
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

  /** The summary of the run so far. */
  public Summary summary(
      LogProfile profile, Findings findings, @Nullable Night night, @Nullable String fingerprint) {
    RowCounts tally = profile.tally();
    LogFiles files = profile.log().files();
    settings.requireFloorsRate(profile.currency());
    Summary summary =
        new Summary(
            Summary.FORMAT_VERSION,
            new Summary.Run(
                version(),
                UUID.randomUUID().toString(),
                command,
                started.toString(),
                profile.log().name(),
                files.files().size(),
                files.ignored(),
                profile.skipped().stream()
                    .map(file -> new Summary.SkippedFile(file.file(), file.reason()))
                    .toList(),
                tally.examples().stream()
                    .map(
                        row ->
                            new Summary.RejectedRow(
                                row.file(), row.row(), row.reason().id(), row.text()))
                    .toList(),
                seconds,
                fingerprint),
            settings.values(),
            new Summary.Input(
                tally.rows(),
                tally.bids(),
                tally.counts(true),
                tally.counts(false),
                profile.skipped().size(),
                profile.adUnits().size(),
                profile.currency(),
                profile.medianBid(),
                settings.input().firstPrice() ? "first-price" : "second-price",
                settings.auctionAssumed() ? true : null,
                shading == null ? null : shading.overall(),
                shading == null ? null : shading.byBuyer(),
                new LoggedResults(profile).floors(),
                settings.narrowedTo(),
                settings.currentFloors(),
                profile.period(),
                null,
                null),
            List.copyOf(warnings),
            new LoggedResults(profile).addedTo(findings.adUnits()),
            findings.heldOut(),
            findings.offers(),
            findings.shading().gains(),
            findings.shading().firstPrice(),
            findings.shading().experiment(),
            night,
            findings.steps(),
            findings.negotiation());
    return summary.withWarnings(new Report(summary).fileWarnings());
  }
}
