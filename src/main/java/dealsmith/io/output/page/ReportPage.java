package dealsmith.io.output.page;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.export.ExportWarnings;
import dealsmith.io.output.page.Pages.Stat;
import dealsmith.io.output.report.Advice;
import dealsmith.io.output.report.NightView;
import dealsmith.io.output.report.ShadingAdvice;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code report.html}: the recommendation, each offer or ad unit, and what it all rests on. */
public record ReportPage(
    String subject,
    String currency,
    String action,
    String gain,
    List<String> caveats,
    boolean proposed,
    @Nullable OffersView offers,
    @Nullable ShadingView shading,
    @Nullable ExperimentView experiment,
    List<UnitView> units,
    @Nullable NightView night,
    List<String> assumptions,
    List<String> warnings,
    List<Stat> rows,
    List<Summary.RejectedRow> examples,
    List<Summary.SkippedFile> skipped,
    String version) {
  /** With more ad units than this, each starts folded. */
  private static final int UNITS_UNFOLDED = 6;

  public static byte[] of(Summary summary) {
    Advice advice = Advice.of(summary);
    boolean proposed = !new Totals(summary).proposals().isEmpty();
    boolean offers = summary.offers() != null;
    List<AdUnit> units =
        summary.adUnits().stream().filter(unit -> !offers || !unit.mechanisms().isEmpty()).toList();
    Night night = summary.night();
    double buyerShare = new StoredSettings(summary).number("terms.buyer-share");
    String subject =
        (night == null
                ? ""
                : night.designedOn().get(0)
                    + (night.designedOn().size() > 1 ? " to " + night.date() : "")
                    + " \u00b7 ")
            + Figures.count(summary.input().bids(), "bid")
            + " \u00b7 "
            + summary.adUnits().stream()
                .mapToInt(unit -> unit.members() == null ? 1 : unit.members().size())
                .sum()
            + " of "
            + Figures.count(summary.input().adUnits(), "ad unit")
            + " studied";
    return Pages.render(
        "report.html",
        new ReportPage(
            subject,
            summary.input().currency(),
            advice.action(),
            advice.gain(),
            Stream.of(
                    advice.conditions(),
                    advice.caveats(),
                    ShadingAdvice.tooLong(summary).stream().toList(),
                    ExportWarnings.of(summary))
                .flatMap(List::stream)
                .toList(),
            proposed && !offers,
            proposed && offers ? OffersView.of(summary) : null,
            ShadingView.of(summary),
            ExperimentView.of(summary),
            IntStream.range(0, units.size())
                .mapToObj(
                    i ->
                        UnitView.of(
                            summary,
                            units.get(i),
                            i + 1,
                            units.size() <= UNITS_UNFOLDED,
                            buyerShare))
                .toList(),
            night == null || night.replayed() == null ? null : NightView.of(night),
            Assumptions.of(summary),
            summary.warnings(),
            rows(summary.input()),
            summary.run().rejectedExamples().stream()
                .map(
                    row ->
                        new Summary.RejectedRow(
                            shortName(row.file()),
                            row.row(),
                            row.reason().replace('_', ' '),
                            row.text()))
                .toList(),
            summary.run().skippedFiles().stream()
                .map(file -> new Summary.SkippedFile(shortName(file.file()), file.reason()))
                .toList(),
            summary.run().version()));
  }

  /** The report is sent to other people, who need not see a whole path. */
  private static String shortName(String file) {
    return file.replaceFirst("^.*/([^/]*/[^/]*)$", "$1");
  }

  private static List<Stat> rows(Summary.Input input) {
    List<Stat> rows = new ArrayList<>();
    rows.add(new Stat("Rows read", Figures.count((double) input.rows()), ""));
    rows.add(new Stat("Bids used", Figures.count((double) input.bids()), ""));
    input
        .rejected()
        .forEach(
            (reason, count) ->
                rows.add(
                    new Stat(
                        "Rejected: " + reason.replace('_', ' '),
                        Figures.count((double) count),
                        "")));
    if (input.rejected().isEmpty()) {
      rows.add(new Stat("Rejected", "0", ""));
    }
    input
        .filtered()
        .forEach(
            (reason, count) ->
                rows.add(
                    new Stat(
                        "Left out: " + reason.replace('_', ' '),
                        Figures.count((double) count),
                        "")));
    return rows;
  }
}
