package dealsmith.job.nightly;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.LogFiles.LogFile;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.replay.SummaryReader;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Summary;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Whether a stored night still stands: it does while its log and its settings are the same.
 *
 * <p>A night of the first release, which had no {@code nightly.pinned-from}, has its pinned summary
 * in its fingerprint. Where that summary is gone, its files are judged by their number and times.
 */
record Freshness(Storage storage, Settings settings) {
  /**
   * The settings that cannot change a night's own design. They say where a day is, when it is
   * complete, what it replays, which experiment runs from now on, what raises an alarm, or how a
   * hint or a term sheet is worded.
   */
  private static final List<String> WITHOUT_EFFECT =
      List.of(
          "generate",
          "experiment",
          "input.hint",
          "term-sheet",
          "nightly.folder",
          "nightly.day-column",
          "nightly.alarms",
          "nightly.min-delivery",
          "nightly.complete-after",
          "nightly.marker",
          "nightly.pinned",
          "nightly.pinned-from");

  boolean holds(Summary stored, List<?> contents) {
    Map<?, ?> nightly =
        stored.settings().get("nightly") instanceof Map<?, ?> group ? group : Map.of();
    boolean firstRelease = !nightly.containsKey("pinned-from");
    if (!agrees(stored.settings())
        && !(firstRelease && agrees(SettingsLoader.withoutFirstPreset(stored.settings())))) {
      return false;
    }
    String fingerprint = stored.run().fingerprint();
    if (Fingerprint.ofNight(contents, stored.settings(), List.of()).equals(fingerprint)) {
      return true;
    }
    if (firstRelease && nightly.get("pinned") instanceof String path && !path.isEmpty()) {
      return summaryAt(path)
          .filter(pinned -> Pin.wasReplayed(DealsFile.proposedBy(path, pinned).proposal(), stored))
          .map(pinned -> Fingerprint.ofNight(contents, stored.settings(), pinned.adUnits()))
          .map(again -> again.equals(fingerprint))
          .orElseGet(() -> untouchedSince(stored.run(), contents));
    }
    return false;
  }

  /** Whether a stored night had the settings of this run. */
  boolean agrees(Map<String, Object> earlier) {
    return SettingsLoader.agree(earlier, settings, WITHOUT_EFFECT);
  }

  private Optional<Summary> summaryAt(String path) {
    try {
      return Optional.of(SummaryReader.read(storage, storage.resolve(path)));
    } catch (DealsmithException e) {
      if (e.kind() == DealsmithException.Kind.OTHER) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private static boolean untouchedSince(Summary.Run run, List<?> files) {
    long started = Instant.parse(run.started()).toEpochMilli();
    return files.size() == run.files() + run.skippedFiles().size()
        && files.stream().allMatch(it -> it instanceof LogFile file && file.modified() <= started);
  }
}
