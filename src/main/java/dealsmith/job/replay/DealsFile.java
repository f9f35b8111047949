package dealsmith.job.replay;

import dealsmith.io.files.Storage;
import dealsmith.result.AdUnit;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/**
 * What {@code replay --deals} names: a summary, or a sheet of deals.
 *
 * @param currency that of the prices, or empty if the file names none
 * @param settings those of the run that wrote it, as far as the file has them
 * @param listsAdvertisers whether its ad units have all their top advertisers, or only the holders
 */
public record DealsFile(
    String currency, Map<String, Object> settings, List<AdUnit> adUnits, boolean listsAdvertisers) {
  /** Reads either kind, with the user's edits. */
  public static DealsFile read(Storage storage, Path file, Consumer<String> warnings) {
    String name = Storage.shown(file);
    String text = SummaryReader.text(storage, file);
    if (!name.endsWith(".json") && !text.stripLeading().startsWith("{")) {
      return DealsSheet.read(name, text, warnings);
    }
    Summary summary = SummaryReader.parseEdited(name, text, warnings);
    return new DealsFile(summary.input().currency(), summary.settings(), summary.adUnits(), true);
  }
}
