package dealsmith.io.output;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** The study as text for a terminal: Table 1, the held-out shares, and the deals. */
record StudyTables(Report report) {
  private static final int UNITS_ACROSS = 4;

  /** The most letters of an ad unit's name in a column's heading. */
  private static final int UNIT_NAME = 32;

  /** Every table, each followed by an empty line. */
  String all() {
    return tableOne() + heldOutShares() + deals();
  }

  /** The mechanisms' shares alone. */
  String tableOne() {
    boolean replay = report.isReplay();
    return across(
        replay
            ? "Replay: revenue / safe revenue / welfare, as shares of the benchmark"
            : "Table 1: revenue / welfare, as shares of the benchmark",
        result ->
            Figures.percent(result.revenueShare())
                + (replay ? nextShare(requireNonNull(result.safeRevenueShare())) : "")
                + nextShare(result.welfareShare()),
        AdUnit::auctions);
  }

  private String heldOutShares() {
    if (report.isReplay()
        || report.summary().adUnits().stream().allMatch(unit -> unit.heldOutAuctions() == null)) {
      return "";
    }
    return across(
        "Held out: safe revenue on auctions not used in the design (95% interval)",
        StudyTables::heldOut, unit -> Objects.requireNonNullElse(unit.heldOutAuctions(), 0L));
  }

  private static String nextShare(double share) {
    return String.format(" / %6s", Figures.percent(share));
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
  private String across(
      String title, Function<MechanismResult, String> cell, Function<AdUnit, Long> auctions) {
    List<AdUnit> units =
        report.summary().adUnits().stream().filter(unit -> !unit.mechanisms().isEmpty()).toList();
    StringBuilder text = new StringBuilder(units.isEmpty() ? "" : title + "\n");
    for (int from = 0; from < units.size(); from += UNITS_ACROSS) {
      List<AdUnit> shown = units.subList(from, Math.min(units.size(), from + UNITS_ACROSS));
      TextTable table = new TextTable("l", "");
      shown.forEach(unit -> table.add(report.names().cut(unit.adUnit(), UNIT_NAME)));
      for (String id :
          shown.stream().flatMap(unit -> unit.mechanisms().keySet().stream()).distinct().toList()) {
        table.row(id);
        for (AdUnit unit : shown) {
          table.add(Optional.ofNullable(unit.mechanisms().get(id)).map(cell).orElse("-"));
        }
      }
      table.row("auctions");
      shown.forEach(unit -> table.add(Figures.count((double) auctions.apply(unit))));
      text.append(table).append('\n');
    }
    return text.toString();
  }

  private String deals() {
    StringBuilder text = new StringBuilder();
    for (AdUnit unit : report.summary().adUnits().stream().limit(UNITS_ACROSS).toList()) {
      for (Map.Entry<String, MechanismResult> mechanism : unit.mechanisms().entrySet()) {
        List<Deal> deals = mechanism.getValue().deals();
        if (deals != null) {
          text.append(deals(unit.adUnit() + ": deals of " + mechanism.getKey(), deals, false));
          break;
        }
      }
      Proposal proposal = unit.proposal();
      if (proposal != null && !proposal.deals().isEmpty()) {
        text.append(deals(unit.adUnit() + ": deals of the proposal", proposal.deals(), true));
      }
    }
    return text + "deals.csv has the deals of every mechanism and ad unit.\n\n";
  }

  private String deals(String title, List<Deal> deals, boolean signable) {
    TextTable table = new TextTable("rlrrrrrl", "#", "advertiser", "CPM", "min share");
    if (report.isReplay()) {
      table.add("impressions", "payment", "value");
    } else {
      table.add("threshold", "opportunity cost", "impressions");
    }
    for (Deal deal : deals) {
      String price = signable ? Figures.price(deal.price()) : Figures.cpm(deal.price());
      table.row(
          String.valueOf(deal.priority()),
          deal.advertiser(),
          price,
          Figures.percent(deal.minShare()));
      if (report.isReplay()) {
        table.add(Figures.count(deal.impressions()), Figures.money(deal.payment()));
        table.add(Figures.money(deal.value()), deal.buyerLostMoney() ? "buyer lost money" : "");
      } else {
        table.add(Figures.cpm(deal.threshold()), Figures.cpm(deal.opportunityCost()));
        table.add(Figures.count(deal.impressions()));
      }
    }
    return TextTable.plain(title) + "\n" + table + "\n";
  }
}
