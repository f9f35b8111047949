package dealsmith.io.output.report;

import dealsmith.result.AdUnit;
import dealsmith.result.Observed;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The deals of some offers, with buyers across and ad units down, each beside what its buyer pays
 * there now.
 *
 * @param rows the ad units on which one of these buyers has a deal, largest first
 */
public record OfferGrid(List<Offer> offers, List<Row> rows) {
  /** The most buyers that a page has room for side by side. */
  private static final int ACROSS = 5;

  /** An ad unit, with a cell for each offer. */
  public record Row(String adUnit, List<Cell> cells) {}

  /**
   * One buyer on one ad unit.
   *
   * @param deals those proposed, of which there may be none
   * @param present its average CPM in the auction, or null if it buys nothing or the log has no
   *     payments
   * @param existing the deals that it has there already, unless this offer is itself signed
   */
  public record Cell(
      String buyer,
      List<Offer.Line> deals,
      @Nullable Double present,
      List<Today.RunningDeal> existing) {}

  /** As many grids as the offers need. */
  static List<OfferGrid> of(Summary summary, List<Offer> offers) {
    List<OfferGrid> grids = new ArrayList<>();
    for (int from = 0; from < offers.size(); from += ACROSS) {
      List<Offer> some = offers.subList(from, Math.min(offers.size(), from + ACROSS));
      grids.add(
          new OfferGrid(
              some,
              summary.adUnits().stream()
                  .map(
                      unit ->
                          new Row(
                              unit.adUnit(),
                              some.stream().map(offer -> cell(offer, unit)).toList()))
                  .filter(row -> row.cells.stream().anyMatch(cell -> !cell.deals.isEmpty()))
                  .toList()));
    }
    return grids;
  }

  private static Cell cell(Offer offer, AdUnit unit) {
    String buyer = offer.advertiser();
    Observed.Bought bought = Today.bought(unit).get(buyer);
    return new Cell(
        buyer,
        Offers.dealsOn(offer, unit.adUnit()),
        bought == null || bought.impressions() == 0 ? null : bought.cpm(),
        Today.running(unit)
            .filter(each -> !Offers.isSigned(offer) && each.deal().advertiser().equals(buyer))
            .toList());
  }

  /** Names the buyers that are offered a deal where they have one already, or says nothing. */
  static String overlaps(Summary summary, Totals totals) {
    List<String> found = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      for (Today.RunningDeal each : Today.running(unit).toList()) {
        String buyer = each.deal().advertiser();
        if (unit.proposal() != null
            && DealAdvice.hasDeal(buyer, unit.proposal())
            && Offers.to(buyer, summary).filter(Offers::isSigned).isEmpty()) {
          String price = each.deal().price() == null ? "." : ", at a CPM of " + each.cpm() + ".";
          found.add(
              totals.name(buyer) + " already has a deal on " + totals.name(unit.adUnit()) + price);
        }
      }
    }
    int shown = 3;
    return found.stream().limit(shown).collect(Collectors.joining(" "))
        + (found.size() > shown ? " The report has " + (found.size() - shown) + " more such." : "");
  }
}
