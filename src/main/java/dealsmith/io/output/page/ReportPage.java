package dealsmith.io.output.page;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.output.advice.Advice;
import dealsmith.io.output.advice.NightView;
import dealsmith.io.output.page.Pages.Stat;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code report.html}: the recommendation, each ad unit, and what it all rests on. */
public record ReportPage(
    String subject,
    String currency,
    String action,
    String gain,
    List<String> caveats,
    boolean proposed,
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
    JsonNode settings = Json.MAPPER.valueToTree(summary.settings());
    List<AdUnit> units = summary.adUnits();
    Night night = summary.night();
    double buyerShare = settings.at("/terms/buyer-share").asDouble();
    String subject =
        (night == null
                ? ""
                : night.designedOn().get(0)
                    + (night.designedOn().size() > 1 ? " to " + night.date() : "")
                    + " \u00b7 ")
            + Figures.count(summary.input().bids(), "bid")
            + " \u00b7 "
            + units.size()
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
            Stream.concat(advice.conditions().stream(), advice.caveats().stream()).toList(),
            units.stream().anyMatch(unit -> unit.proposal() != null),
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
            assumptions(summary, settings),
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

  private static List<String> assumptions(Summary summary, JsonNode settings) {
    List<String> lines = new ArrayList<>();
    double shading =
        summary.firstPrice() != null
            ? summary.firstPrice().shading()
            : settings.at("/input/bid-shading").asDouble();
    double upstream = settings.at("/input/upstream-rate").asDouble(1);
    lines.add(
        summary.input().auction().equals("first-price")
            ? "Today's auction is first-price, and bids are taken to be "
                + Figures.points(shading)
                + " below what an impression is worth to the buyer. That shading is your"
                + " assumption, not a finding."
            : "Today's auction is second-price, and a bid is what the impression is worth to the"
                + " buyer.");
    lines.add(
        "Buyers go on valuing impressions as they did in this log, and have no budget limit. The"
            + " intervals cover sampling noise, not a market that changes.");
    if (settings.at("/terms/minimum-purchase").asBoolean()) {
      lines.add(
          "Buyers keep "
              + Figures.percent(settings.at("/terms/buyer-share").asDouble())
              + " of the value of what they buy, and honour a minimum share of the impressions that"
              + " reach their deal. An advertiser has at most "
              + Figures.count(settings.path("tiers").asLong(), "deal")
              + " per ad unit.");
    } else {
      lines.add(
          "Deals are plain fixed prices, one per advertiser, who buys whatever is worth at least"
              + " the price.");
    }
    lines.add(
        settings.at("/terms/price-order").asBoolean()
            ? "Prices fall down the list, so an ad server that ranks deals by price keeps this"
                + " order."
            : "The ad server offers each impression to the deals in the order shown. If yours ranks"
                + " deals by price, ask for a run with terms.price-order = true.");
    lines.add(
        "Every deal is signed. An advertiser with a deal leaves the open auction of that ad unit,"
            + " and what the deals pass up is auctioned among everyone else.");
    JsonNode excluded = settings.at("/terms/exclude");
    if (excluded.isValueNode() || !excluded.isEmpty()) {
      List<String> names = new ArrayList<>();
      excluded.forEach(name -> names.add(name.asText()));
      lines.add(
          "No deal is offered to: "
              + (excluded.isValueNode() ? excluded.asText() : String.join(", ", names))
              + ".");
    }
    lines.add(
        "Money is in "
            + summary.input().currency()
            + " and covers the whole period of the log, scaled up from the sample."
            + (upstream < 1
                ? " The log is taken to hold "
                    + Figures.percent(upstream)
                    + " of all auctions, and is scaled up for that too."
                : ""));
    return lines;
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
