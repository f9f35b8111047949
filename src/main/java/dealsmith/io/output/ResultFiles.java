package dealsmith.io.output;

import dealsmith.io.output.export.AdManagerDeals;
import dealsmith.io.output.export.DealsCsv;
import dealsmith.io.output.export.OffersCsv;
import dealsmith.io.output.export.OpenRtbDeals;
import dealsmith.io.output.export.ResultTables;
import dealsmith.io.output.export.XandrDeals;
import dealsmith.io.output.floors.PrebidFloors;
import dealsmith.io.output.page.ReportPage;
import dealsmith.io.output.page.TermSheet;
import dealsmith.io.text.Json;
import dealsmith.result.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files of a result, by name. Only a term sheet's name comes from a log, and is made safe. */
public final class ResultFiles {
  /** The file that marks a complete result. */
  public static final String SUMMARY = "summary.json";

  public static final String REPORT = "report.html";
  public static final String DEALS = DealsCsv.NAME;
  public static final String OFFERS = OffersCsv.NAME;

  /** Makes some files of a summary, by name: none where it has nothing to say. */
  private interface Export {
    Map<String, byte[]> of(Summary summary);
  }

  private static final List<Export> RECORDS =
      List.of(ResultTables::of, DealsCsv::of, OffersCsv::of);

  /** A replay designs nothing, so has none of these to send out. */
  private static final List<Export> TO_SEND =
      List.of(
          summary -> Map.of(REPORT, ReportPage.of(summary)),
          TermSheet::of,
          OpenRtbDeals::of,
          PrebidFloors::of,
          XandrDeals::of,
          AdManagerDeals::of);

  private ResultFiles() {}

  /** Every file for a summary, itself last. */
  public static Map<String, byte[]> of(Summary summary) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    RECORDS.forEach(export -> files.putAll(export.of(summary)));
    if (!summary.run().command().equals("replay")) {
      TO_SEND.forEach(export -> files.putAll(export.of(summary)));
    }
    files.put(SUMMARY, Json.bytes(summary));
    return files;
  }
}
