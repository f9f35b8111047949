package dealsmith.io.output.page;

import dealsmith.common.Ties;
import dealsmith.io.output.page.Pages.Stat;
import dealsmith.io.output.report.Advice;
import dealsmith.io.output.report.DealAdvice;
import dealsmith.io.output.report.Offers;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** An ad unit's part of the report, in words and formatted figures. */
record UnitView(
    int number,
    String name,
    String verdict,
    String today,
    String gain,
    String change,
    String heldOut,
    String floors,
    boolean open,
    String note,
    String sample,
    List<Stat> stats,
    boolean minimums,
    boolean expected,
    List<Sheet> deals,
    List<Buyer> buyers,
    List<UnitCharts.Step> flow,
    List<UnitCharts.Bar> bars,
    List<LineChart> charts) {

  /** A line of the deal sheet. */
  record Sheet(
      int priority,
      String advertiser,
      String price,
      String share,
      String minImpressions,
      String minSpend,
      String impressions,
      String spend) {}

  /** What an advertiser keeps today and under the deals. */
  record Buyer(
      String advertiser,
      String today,
      String proposed,
      String change,
      String stance,
      boolean worse) {}

  static UnitView of(Summary summary, AdUnit unit, int number, boolean open, double buyerShare) {
    // Offers are shown by buyer, which leaves an ad unit its mechanisms.
    Proposal proposal = summary.offers() == null ? unit.proposal() : null;
    List<LineChart> charts = new ArrayList<>();
    String sample =
        Figures.count(unit.auctions(), "auction")
            + " ("
            + Figures.percent(unit.sampleRate())
            + " of the log) and the top "
            + Figures.count(unit.advertisers().size(), "advertiser")
            + "."
            + (unit.heldOutAuctions() == null
                ? ""
                : "split".equals(unit.heldOutMethod())
                    ? " Held out: designed again on each half of "
                        + Figures.count((double) unit.heldOutAuctions())
                        + " auctions, and scored on the other."
                    : " Held out: scored on "
                        + Figures.count((double) unit.heldOutAuctions())
                        + " auctions outside the sample.");
    UnitCharts.reserve(unit, summary.input()).ifPresent(charts::add);
    if (proposal == null) {
      return new UnitView(
          number,
          unit.adUnit(),
          "",
          "",
          "",
          "",
          "",
          "",
          open,
          "",
          sample,
          List.of(),
          false,
          false,
          List.of(),
          List.of(),
          List.of(),
          UnitCharts.mechanisms(unit),
          charts);
    }
    UnitCharts.buyerShare(proposal, buyerShare, summary.input().currency()).ifPresent(charts::add);
    boolean keep = proposal.deals().isEmpty();
    return new UnitView(
        number,
        unit.adUnit(),
        keep ? "Keep the auction" : "Offer " + Figures.count(proposal.deals().size(), "deal"),
        Figures.money(proposal.today()),
        keep ? "" : Figures.signed(proposal.gain()),
        keep ? "" : Figures.change(proposal.gain(), proposal.today()),
        Advice.heldOut(proposal.heldOut()),
        Totals.floorsGain(proposal),
        open,
        keep ? DealAdvice.whenDealsWouldPay(summary, proposal) : doubt(proposal),
        sample,
        stats(proposal),
        proposal.deals().stream().anyMatch(deal -> deal.minShare() > 0),
        proposal.deals().stream()
            .anyMatch(deal -> Ties.above(deal.impressions(), deal.minImpressions())),
        proposal.deals().stream().map(UnitView::sheet).toList(),
        keep
            ? List.of()
            : proposal.advertisers().stream()
                .sorted(Comparator.comparingDouble(buyer -> buyer.surplus() - buyer.surplusToday()))
                .map(buyer -> buyer(buyer, proposal))
                .toList(),
        keep ? List.of() : UnitCharts.flow(proposal),
        UnitCharts.mechanisms(unit),
        charts);
  }

  private static String doubt(Proposal proposal) {
    Proposal.HeldOut held = proposal.heldOut();
    Proposal.Floors floors = proposal.floors();
    return ((held != null && held.interval().get(0) <= 0
                ? "Held-out auctions do not confirm this gain. "
                : "")
            + (floors != null && floors.gain() >= proposal.gain()
                ? "Tuning the floors would gain as much or more here, with nothing to negotiate."
                : ""))
        .strip();
  }

  private static List<Stat> stats(Proposal proposal) {
    List<Stat> stats = new ArrayList<>();
    stats.add(
        new Stat(
            "Today's auction",
            Figures.money(proposal.today()),
            Figures.count(proposal.impressions()) + " impressions"));
    Proposal.Floors floors = proposal.floors();
    if (floors != null) {
      stats.add(against("With tuned floors alone", floors.revenue(), proposal));
    }
    Proposal.FloorAlone alone = proposal.floorAlone();
    if (alone != null && alone.floor() > 0) {
      stats.add(
          against("With one floor of " + Offers.quote(alone.floor()), alone.revenue(), proposal));
    }
    if (!proposal.deals().isEmpty()) {
      stats.add(against("With the deals", proposal.revenue(), proposal));
    }
    Double ignored = proposal.revenueWithoutMinimums();
    if (ignored != null && proposal.deals().stream().anyMatch(deal -> deal.minShare() > 0)) {
      stats.add(against("If minimums are ignored", ignored, proposal));
    }
    Proposal.HeldOut held = proposal.heldOut();
    if (held != null) {
      stats.add(
          new Stat(
              "Held-out gain",
              Figures.signed(held.gain()),
              "95%: "
                  + Figures.money(held.interval().get(0))
                  + " to "
                  + Figures.money(held.interval().get(1))));
    }
    return stats;
  }

  private static Stat against(String label, double revenue, Proposal proposal) {
    return new Stat(
        label,
        Figures.money(revenue),
        proposal.today() > 0
            ? Figures.change(revenue - proposal.today(), proposal.today()) + " on today"
            : "");
  }

  private static Sheet sheet(Deal deal) {

    return new Sheet(
        deal.priority(),
        deal.advertiser(),
        Figures.price(deal.price()),
        Figures.percent(deal.minShare()),
        Figures.count(deal.minImpressions()),
        Figures.money(deal.minSpend()),
        Figures.count(deal.impressions()),
        Figures.money(deal.payment()));
  }

  private static Buyer buyer(Proposal.Surplus buyer, Proposal proposal) {
    double change = buyer.surplus() - buyer.surplusToday();
    boolean hasDeal = DealAdvice.hasDeal(buyer, proposal);
    boolean worse = Ties.above(buyer.surplusToday(), buyer.surplus());
    String stance = !hasDeal ? "No deal" : worse ? "Worse off" : "No worse off";
    return new Buyer(
        buyer.advertiser(),
        Figures.money(buyer.surplusToday()),
        Figures.money(buyer.surplus()),
        Figures.change(change, buyer.surplusToday()),
        stance,
        worse && hasDeal);
  }
}
