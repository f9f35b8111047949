package dealsmith.job.replay;

import dealsmith.core.shading.ShadingEstimate;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.result.AdUnit;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * What {@code replay --deals} names: a summary, or a sheet of deals.
 *
 * @param currency that of the prices, or empty if the file names none
 * @param settings those of the run that wrote it, as far as the file has them
 * @param listsAdvertisers whether its ad units have all their top advertisers, or only the holders
 * @param shading the estimate that the run made, if any
 */
public record DealsFile(
    String currency,
    Map<String, Object> settings,
    List<AdUnit> adUnits,
    boolean listsAdvertisers,
    @Nullable ShadingEstimate shading) {
  /** Reads either kind, with the user's edits. */
  public static DealsFile read(Storage storage, Path file, Consumer<String> warnings) {
    String name = Storage.shown(file);
    String text = SummaryReader.text(storage, file);
    if (!name.endsWith(".json") && !text.stripLeading().startsWith("{")) {
      return DealsSheet.read(name, text, warnings);
    }
    Summary summary = SummaryReader.parseEdited(name, text, warnings);
    return new DealsFile(
        summary.input().currency(),
        summary.settings(),
        summary.adUnits(),
        true,
        shading(name, summary.input()));
  }

  private static @Nullable ShadingEstimate shading(String name, Summary.Input input) {
    Double overall = input.estimatedShading();
    if (overall != null && !(overall >= 0 && overall <= ShadingEstimate.MAX_PLAUSIBLE)) {
      throw DealsmithException.input(
          "The summary "
              + name
              + " is damaged: input.estimated_shading is "
              + overall
              + ", and should be from 0 to "
              + ShadingEstimate.MAX_PLAUSIBLE
              + ". Restore it.");
    }
    return overall == null
        ? null
        : new ShadingEstimate(
            overall, Objects.requireNonNullElse(input.estimatedShadingByAdvertiser(), Map.of()));
  }
}
