package dealsmith.io.output;

import static java.util.Objects.requireNonNull;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.report.Offers;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Offers as tables for a terminal. */
final class OfferTables {
  private static final int UNITS_ACROSS = 4;
  private static final int UNIT_NAME = 16;

  private OfferTables() {}

  /** What to offer whom: buyers down, and as many ad units across as fit. */
  static void terms(Summary summary, int most, Screen screen) {
    List<Offer> standing = Offers.standing(summary);
    List<Offer> shown = standing.stream().limit(most).toList();
    List<AdUnit> units =
        summary.adUnits().stream().filter(unit -> unit.proposal() != null).toList();
    int across = Math.min(UNITS_ACROSS, units.size());
    while (across > 1 && !Screen.fits(grid(shown, units.subList(0, across)))) {
      across--;
    }
    screen.say(
        (new StoredSettings(summary).fee() > 0 ? "Gross CPM" : "CPM")
            + " in "
            + summary.input().currency()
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

  private static String grid(List<Offer> offers, List<AdUnit> units) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("buyer", units, unit -> Screen.cut(unit.adUnit(), UNIT_NAME), "revenue", ""));
    for (Offer offer : offers) {
      rows.add(
          row(
              offer.advertiser(),
              units,
              unit -> lines(offer, unit),
              Figures.money(offer.payment()),
              Offers.failsHeldOut(offer) ? "fails" : Offers.isSigned(offer) ? "signed" : ""));
    }
    rows.add(row("open floor", units, OfferTables::openFloor, "", ""));
    return Screen.table("l", rows);
  }

  private static List<String> row(
      String first, List<AdUnit> units, Function<AdUnit, String> cell, String... last) {
    return Stream.of(Stream.of(first), units.stream().map(cell), Stream.of(last))
        .flatMap(cells -> cells)
        .toList();
  }

  private static String lines(Offer offer, AdUnit unit) {
    List<String> lines =
        offer.lines().stream()
            .filter(line -> line.adUnit().equals(unit.adUnit()))
            .map(
                line ->
                    Offers.quote(line.grossPrice())
                        + " / "
                        + String.format("%6s", Offers.share(line.minShare())))
            .toList();
    return lines.isEmpty() ? "-" : String.join(", ", lines);
  }

  private static String openFloor(AdUnit unit) {
    return Offers.floor(requireNonNull(unit.proposal()).openFloor());
  }

  /** Where there is no offer: each ad unit's floor. */
  static void floors(Summary summary, int most, Screen screen) {
    List<List<String>> rows = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Proposal proposal = unit.proposal();
      if (proposal != null) {
        rows.add(
            List.of(
                unit.adUnit(),
                openFloor(unit),
                Figures.money(proposal.today()),
                Figures.signed(proposal.gain()),
                Figures.change(proposal.gain(), proposal.today())));
      }
    }
    screen.say("One floor per ad unit, in " + summary.input().currency() + " over the whole log");
    screen.list("l", List.of("ad unit", "floor CPM", "today", "gain", ""), rows, most);
  }

  /** For each buyer of a replay, whether signing beats declining. */
  static void verdicts(Summary summary, int most, Screen screen) {
    screen.say(
        "Each buyer's surplus (value less payments), in "
            + summary.input().currency()
            + " over the whole log");
    screen.list(
        "llrrrrl",
        List.of(
            "buyer", "status", "pays", "today", "if it signs", "if it declines", "better for it"),
        requireNonNull(summary.offers()).stream()
            .map(
                offer ->
                    Offers.isDeclined(offer)
                        ? List.of(offer.advertiser(), offer.status())
                        : List.of(
                            offer.advertiser(),
                            offer.status(),
                            Figures.money(offer.payment()),
                            Figures.money(offer.surplusToday()),
                            Figures.money(offer.surplus()),
                            Figures.money(offer.surplusIfDeclines()),
                            Offers.betterChoice(offer)))
            .toList(),
        most);
  }
}
