package dealsmith.io.output;

import dealsmith.io.output.report.AdUnitReport;
import dealsmith.io.output.report.Money;
import dealsmith.io.output.report.OfferReport;
import dealsmith.io.output.report.Offers;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A proposal as a table for a terminal. */
record ProposalTables(Report report, Screen screen) {
  private static final int UNITS_ACROSS = 4;

  /** The most letters of an ad unit's name in a column's heading. */
  private static final int UNIT_NAME = 16;

  /** Adds the one table that suits the proposal. */
  void add(boolean details) {
    List<Offer> offers = report.summary().offers();
    if (offers == null) {
      deals(details);
    } else if (report.isReplay() && !offers.isEmpty()) {
      verdicts();
    } else if (Offers.standing(report.summary()).isEmpty()) {
      TextTable table = new TextTable("l", "ad unit", "floor CPM", "today", "gain", "");
      report.adUnits().forEach(unit -> addGain(table, unit, unit.openFloor()));
      list("One floor per ad unit", table);
    } else {
      terms(Offers.standing(report.summary()));
    }
  }

  private void list(String title, TextTable table) {
    screen.say(title + ", " + report.money().unit());
    screen.list(table);
  }

  /** Starts a row with an ad unit's name, what to do there, today's revenue, and the gain. */
  private void addGain(TextTable table, AdUnitReport unit, String what) {
    table.row(unit.name(), what, report.money().amount(unit.proposal().today()));
    table.add(report.money().signed(unit.proposal().gain()), unit.change());
  }

  private void deals(boolean details) {
    boolean replay = report.isReplay();
    Money money = report.money();
    TextTable table =
        new TextTable("l", "ad unit", "deals", replay ? "auction" : "today", "gain", "");
    table.add(replay ? "with deals" : "held-out gain (95% interval)");
    table.add(replay ? "safe gain" : "floors alone");
    for (AdUnitReport unit : report.adUnits()) {
      Proposal proposal = unit.proposal();
      addGain(table, unit, String.valueOf(proposal.deals().size()));
      table.add(replay ? money.amount(proposal.revenue()) : unit.heldOutGain());
      table.add(
          replay ? money.signed(proposal.safeRevenue() - proposal.today()) : unit.floorsGain());
    }
    list("Proposal", table);
    report.adUnits().stream()
        .filter(unit -> details && !replay && unit.keepsAuction())
        .forEach(unit -> screen.say(unit.name() + ": keep the auction. " + unit.note()));
  }

  /** What to offer whom: buyers down, and as many ad units across as fit. */
  private void terms(List<Offer> standing) {
    List<Offer> shown = standing.stream().limit(screen.mostRows()).toList();
    List<AdUnitReport> units = report.adUnits();
    int across = Math.min(UNITS_ACROSS, units.size());
    while (across > 1 && !Screen.fits(grid(shown, units.subList(0, across)))) {
      across--;
    }
    screen.say(
        (report.withFee() ? "Gross CPM" : "CPM")
            + " in "
            + report.currency()
            + " / minimum share of the impressions that reach the deal, and your revenue");
    screen.add(grid(shown, units.subList(0, across)));
    List<String> left = new ArrayList<>();
    if (shown.size() < standing.size()) {
      left.add(Figures.count(standing.size() - shown.size(), "more offer"));
    }
    if (across < units.size()) {
      left.add(Figures.count(units.size() - across, "more ad unit"));
    }
    if (!left.isEmpty()) {
      screen.say("The report has " + String.join(" and ", left) + ".");
    }
  }

  private String grid(List<Offer> offers, List<AdUnitReport> units) {
    TextTable table = new TextTable("l", "buyer");
    units.forEach(unit -> table.add(screen.cut(unit.name(), UNIT_NAME)));
    table.add("revenue", "");
    for (Offer offer : offers) {
      table.row(offer.advertiser());
      units.forEach(unit -> table.add(dealsOn(offer, unit)));
      String status = offer.status().equals("offered") ? "" : offer.status();
      table.add(
          report.money().amount(offer.payment()), Offers.failsHeldOut(offer) ? "fails" : status);
    }
    table.row("open floor");
    units.forEach(unit -> table.add(unit.openFloor()));
    return screen.fitted(table, table.size());
  }

  private static String dealsOn(Offer offer, AdUnitReport unit) {
    List<String> deals =
        Offers.dealsOn(offer, unit.name()).stream()
            .map(
                deal ->
                    Figures.quote(deal.grossPrice())
                        + " / "
                        + String.format("%6s", Figures.minimumShare(deal.minShare())))
            .toList();
    return deals.isEmpty() ? "-" : String.join(", ", deals);
  }

  /** For each buyer of a replay, whether signing beats declining. */
  private void verdicts() {
    TextTable table =
        new TextTable(
            "llrrrrl",
            "buyer",
            "status",
            "pays",
            "today",
            "if it signs",
            "if it declines",
            "better for it");
    for (OfferReport each : report.offers()) {
      Offer offer = each.offer();
      table.row(offer.advertiser(), offer.status());
      if (!each.declined()) {
        Stream.of(offer.payment(), offer.surplusToday(), offer.surplus(), offer.surplusIfDeclines())
            .map(report.money()::amount)
            .forEach(table::add);
        table.add(each.betterChoice());
      }
    }
    list("Each buyer's surplus (value less payments)", table);
  }
}
