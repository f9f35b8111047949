package dealsmith.io.output;

import dealsmith.io.output.export.AdServerExports;
import dealsmith.io.output.export.DealsCsv;
import dealsmith.io.output.export.ResultTables;
import dealsmith.io.output.page.ReportPage;
import dealsmith.io.text.Json;
import dealsmith.result.Summary;
import java.util.LinkedHashMap;
import java.util.Map;

/** The files of a result, by name. No name comes from a log. */
public final class ResultFiles {
  /** The file that marks a complete result. */
  public static final String SUMMARY = "summary.json";

  public static final String REPORT = "report.html";
  public static final String DEALS = "deals.csv";

  private ResultFiles() {}

  /**
   * Every file for a summary, itself last. A replay designs nothing, so has nothing to send out.
   */
  public static Map<String, byte[]> of(Summary summary) {
    Map<String, byte[]> files = new LinkedHashMap<>(ResultTables.of(summary));
    files.put(DEALS, DealsCsv.of(summary));
    if (!summary.run().command().equals("replay")) {
      files.put(REPORT, ReportPage.of(summary));
      if (summary.adUnits().stream().anyMatch(unit -> unit.proposal() != null)) {
        files.put("openrtb-deals.json", AdServerExports.openRtb(summary));
      }
      AdServerExports.prebidFloors(summary)
          .ifPresent(floors -> files.put("prebid-floors.json", floors));
    }
    files.put(SUMMARY, Json.bytes(summary));
    return files;
  }
}
