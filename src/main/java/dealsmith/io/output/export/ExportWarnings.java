package dealsmith.io.output.export;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.PrebidFloors;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;

/** What a publisher has to know before it loads or sends a result's files. */
public final class ExportWarnings {
  private ExportWarnings() {}

  /** The warnings. A replay writes no such files, and has none. */
  public static List<String> of(Summary summary) {
    if (summary.run().command().equals("replay")) {
      return List.of();
    }
    List<String> warnings = new ArrayList<>(new PrebidFloors(summary).warnings());
    if (new StoredSettings(summary).feeIsMissing() && !ExportedDeal.of(summary).isEmpty()) {
      warnings.add(ExportedDeal.NO_FEE);
    }
    return warnings;
  }
}
