package dealsmith.io.output;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Names;
import dealsmith.io.text.TextTable;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The study as text for a terminal: Table 1, the held-out shares, and the deals. */
final class StudyTables {
  private static final int UNITS_ACROSS = 4;

  /** The most letters of an ad unit's name in a column's heading. */
  private static final int UNIT_NAME = 32;

  private final Summary summary;
  private final boolean replay;
  private final Names names;
  private final StringBuilder text = new StringBuilder();

  StudyTables(Report report) {
    summary = report.summary();
    replay = report.isReplay();
    names = report.names();
  }

  /** Every table, each followed by an empty line. */
  String all() {
    shares();
    heldOutShares();
    deals();
    return text.toString();
  }

  /** The mechanisms' shares alone. */
  String tableOne() {
    shares();
    return text.toString();
  }

  private void shares() {
    if (replay) {
      across(
          "Replay: revenue / safe revenue / welfare, as shares of the benchmark",
          result ->
              Figures.percent(result.revenueShare())
                  + " / "
                  + padded(requireNonNull(result.safeRevenueShare()))
                  + " / "
                  + padded(result.welfareShare()),
          AdUnit::auctions);
      return;
    }
    across(
        "Table 1: revenue / welfare, as shares of the benchmark",
        result -> Figures.percent(result.revenueShare()) + " / " + padded(result.welfareShare()),
        AdUnit::auctions);
  }

  private void heldOutShares() {
    if (!replay && summary.adUnits().stream().anyMatch(unit -> unit.heldOutAuctions() != null)) {
      across(
          "Held out: safe revenue on auctions not used in the design (95% interval)",
          StudyTables::heldOut, unit -> Objects.requireNonNullElse(unit.heldOutAuctions(), 0L));
    }
  }

  private static String padded(double share) {
    return String.format("%6s", Figures.percent(share));
  }

  private static String heldOut(MechanismResult result) {
    MechanismResult.HeldOut held = result.heldOut();
    return held == null
        ? "-"
        : String.format(
            Locale.ROOT,
            "%s (%.1f-%.1f)",
            Figures.percent(held.safeRevenueShare()),
            100 * held.interval().get(0),
            100 * held.interval().get(1));
  }

  /** Mechanisms down, and a few ad units across at a time. */
  private void across(
      String title, Function<MechanismResult, String> cell, Function<AdUnit, Long> auctions) {
    List<AdUnit> units =
        summary.adUnits().stream().filter(unit -> !unit.mechanisms().isEmpty()).toList();
    for (int from = 0; from < units.size(); from += UNITS_ACROSS) {
      List<AdUnit> shown = units.subList(from, Math.min(units.size(), from + UNITS_ACROSS));
      TextTable table =
          new TextTable("l", row("", shown, unit -> names.cut(unit.adUnit(), UNIT_NAME)));
      for (String id :
          shown.stream().flatMap(unit -> unit.mechanisms().keySet().stream()).distinct().toList()) {
        table.row(
            row(
                id,
                shown,
                unit -> Optional.ofNullable(unit.mechanisms().get(id)).map(cell).orElse("-")));
      }
      table.row(row("auctions", shown, unit -> Figures.count((double) auctions.apply(unit))));
      section(from == 0 ? title : "", table);
    }
  }

  private static String[] row(String label, List<AdUnit> units, Function<AdUnit, String> cell) {
    return Stream.concat(Stream.of(label), units.stream().map(cell)).toArray(String[]::new);
  }

  private void deals() {
    for (AdUnit unit : summary.adUnits().stream().limit(UNITS_ACROSS).toList()) {
      for (Map.Entry<String, MechanismResult> mechanism : unit.mechanisms().entrySet()) {
        List<Deal> deals = mechanism.getValue().deals();
        if (deals != null) {
          deals(unit.adUnit() + ": deals of " + mechanism.getKey(), deals, false);
          break;
        }
      }
      Proposal proposal = unit.proposal();
      if (proposal != null && !proposal.deals().isEmpty()) {
        deals(unit.adUnit() + ": deals of the proposal", proposal.deals(), true);
      }
    }
    text.append("deals.csv has the deals of every mechanism and ad unit.\n\n");
  }

  private void deals(String title, List<Deal> deals, boolean signable) {
    Stream<String> termNames = Stream.of("#", "advertiser", "CPM", "min share");
    Stream<String> figureNames =
        replay
            ? Stream.of("impressions", "payment", "value")
            : Stream.of("threshold", "opportunity cost", "impressions");
    TextTable table =
        new TextTable("rlrrrrrl", Stream.concat(termNames, figureNames).toArray(String[]::new));
    for (Deal deal : deals) {
      Stream<String> terms =
          Stream.of(
              String.valueOf(deal.priority()),
              deal.advertiser(),
              signable ? Figures.price(deal.price()) : Figures.cpm(deal.price()),
              Figures.percent(deal.minShare()));
      Stream<String> figures =
          replay
              ? Stream.of(
                  Figures.count(deal.impressions()),
                  Figures.money(deal.payment()),
                  Figures.money(deal.value()),
                  deal.buyerLostMoney() ? "buyer lost money" : "")
              : Stream.of(
                  Figures.cpm(deal.threshold()),
                  Figures.cpm(deal.opportunityCost()),
                  Figures.count(deal.impressions()));
      table.row(Stream.concat(terms, figures).toArray(String[]::new));
    }
    section(title, table);
  }

  private void section(String title, TextTable table) {
    text.append(title.isEmpty() ? "" : TextTable.plain(title) + "\n").append(table).append('\n');
  }
}
