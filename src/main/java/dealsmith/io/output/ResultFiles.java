package dealsmith.io.output;

import dealsmith.io.output.export.AdManagerDeals;
import dealsmith.io.output.export.ExperimentCsv;
import dealsmith.io.output.export.OpenRtbDeals;
import dealsmith.io.output.export.ResultTables;
import dealsmith.io.output.export.ServerFolders;
import dealsmith.io.output.export.XandrDeals;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.output.floors.PrebidFloors;
import dealsmith.io.output.page.ReportPage;
import dealsmith.io.output.page.TermSheet;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Json;
import dealsmith.result.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The files of a result, by name. Only a term sheet's name comes from a log, and is made safe. */
public final class ResultFiles {
  /** The file that marks a complete result. */
  public static final String SUMMARY = "summary.json";

  public static final String REPORT = "report.html";
  public static final String DEALS = ResultTables.DEALS;
  public static final String OFFERS = ResultTables.OFFERS;
  public static final String EXPERIMENT = FloorFiles.EXPERIMENT;

  /** The files that {@code offer} and {@code evaluate} have for servers. Each may give none. */
  private static final List<Function<Summary, Map<String, byte[]>>> EXPORTS =
      List.of(OpenRtbDeals::of, PrebidFloors::of, XandrDeals::of, AdManagerDeals::of);

  private ResultFiles() {}

  /** Every file for a summary, itself last. */
  public static Map<String, byte[]> of(Summary summary) {
    Map<String, byte[]> files = new LinkedHashMap<>(ResultTables.of(summary));
    Report report = new Report(summary);
    boolean plan = summary.steps() != null;
    if (plan || !report.isReplay()) {
      files.put(REPORT, ReportPage.of(report));
    }
    if (!report.isReplay()) {
      files.putAll(TermSheet.of(summary));
      if (plan) {
        files.putAll(ExperimentCsv.of(summary));
        files.putAll(ServerFolders.of(summary));
      } else {
        EXPORTS.forEach(export -> files.putAll(export.apply(summary)));
      }
    }
    files.put(SUMMARY, Json.bytes(summary));
    return files;
  }
}
