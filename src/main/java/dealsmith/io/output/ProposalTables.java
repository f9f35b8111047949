package dealsmith.io.output;

import dealsmith.io.output.report.AdUnitReport;
import dealsmith.io.output.report.OfferReport;
import dealsmith.io.output.report.Offers;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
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
      title("One floor per ad unit");
      screen.list(
          "l",
          List.of("ad unit", "floor CPM", "today", "gain", ""),
          report.adUnits().stream().map(unit -> gainRow(unit, unit.openFloor())).toList());
    } else {
      terms(Offers.standing(report.summary()));
    }
  }

  private void title(String subject) {
    screen.say(subject + ", in " + report.currency() + " " + report.money().span());
  }

  /** An ad unit's name, what to do there, today's revenue, the gain, and any further cells. */
  private List<String> gainRow(AdUnitReport unit, String what, String... further) {
    Proposal proposal = unit.proposal();
    return Stream.concat(
            Stream.of(
                unit.name(),
                what,
                report.money().amount(proposal.today()),
                report.money().signed(proposal.gain()),
                unit.change()),
            Stream.of(further))
        .toList();
  }

  private void deals(boolean details) {
    boolean replay = report.isReplay();
    List<List<String>> rows = new ArrayList<>();
    for (AdUnitReport unit : report.adUnits()) {
      Proposal proposal = unit.proposal();
      rows.add(
          gainRow(
              unit,
              String.valueOf(proposal.deals().size()),
              replay ? report.money().amount(proposal.revenue()) : unit.heldOutGain(),
              replay
                  ? report.money().signed(proposal.safeRevenue() - proposal.today())
                  : unit.floorsGain()));
    }
    title("Proposal");
    screen.list(
        "l",
        replay
            ? List.of("ad unit", "deals", "auction", "gain", "", "with deals", "safe gain")
            : List.of(
                "ad unit",
                "deals",
                "today",
                "gain",
                "",
                "held-out gain (95% interval)",
                "floors alone"),
        rows);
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
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("buyer", units, unit -> screen.cut(unit.name(), UNIT_NAME), "revenue", ""));
    for (Offer offer : offers) {
      rows.add(
          row(
              offer.advertiser(),
              units,
              unit -> dealsOn(offer, unit),
              report.money().amount(offer.payment()),
              Offers.failsHeldOut(offer)
                  ? "fails"
                  : offer.status().equals("offered") ? "" : offer.status()));
    }
    rows.add(row("open floor", units, AdUnitReport::openFloor, "", ""));
    return screen.table("l", rows);
  }

  private static List<String> row(
      String first, List<AdUnitReport> units, Function<AdUnitReport, String> cell, String... last) {
    return Stream.of(Stream.of(first), units.stream().map(cell), Stream.of(last))
        .flatMap(cells -> cells)
        .toList();
  }

  private static String dealsOn(Offer offer, AdUnitReport unit) {
    List<String> deals =
        offer.lines().stream()
            .filter(deal -> deal.adUnit().equals(unit.name()))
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
    title("Each buyer's surplus (value less payments)");
    screen.list(
        "llrrrrl",
        List.of(
            "buyer", "status", "pays", "today", "if it signs", "if it declines", "better for it"),
        report.offers().stream().map(this::verdict).toList());
  }

  private List<String> verdict(OfferReport advice) {
    Offer offer = advice.offer();
    return advice.declined()
        ? List.of(offer.advertiser(), offer.status())
        : List.of(
            offer.advertiser(),
            offer.status(),
            report.money().amount(offer.payment()),
            report.money().amount(offer.surplusToday()),
            report.money().amount(offer.surplus()),
            report.money().amount(offer.surplusIfDeclines()),
            advice.betterChoice());
  }
}
