package dealsmith.io.output.page;

import dealsmith.common.Ties;
import dealsmith.io.output.page.Pages.Stat;
import dealsmith.io.output.report.Offers;
import dealsmith.io.text.Figures;
import dealsmith.result.Offer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One offer in the report, in words and formatted figures. */
record BuyerView(
    int number,
    String name,
    String status,
    boolean declined,
    String scope,
    String payment,
    String advantage,
    String gainIfDeclines,
    String heldOut,
    String doubt,
    String againstToday,
    List<Stat> stats,
    List<Line> lines) {

  /** One deal of the offer. */
  record Line(
      String adUnit,
      int priority,
      String price,
      String grossPrice,
      String share,
      String impressions,
      String revenue,
      String breakEven,
      String walkAway,
      PriceRoom room) {}

  static BuyerView of(Offer offer, int number, boolean walkAway) {
    Offer.HeldOut held = offer.heldOut();
    List<Stat> stats = new ArrayList<>();
    stats.add(
        new Stat(
            "Its surplus if it signs",
            Figures.money(offer.surplus()),
            "after paying " + Figures.money(offer.payment())));
    stats.add(
        new Stat(
            "If it declines", Figures.money(offer.surplusIfDeclines()), "the rest still in place"));
    stats.add(new Stat("Today", Figures.money(offer.surplusToday()), "before any offer or floor"));
    if (held != null) {
      stats.add(
          new Stat(
              "Held out, if it signs",
              Figures.money(held.surplus()),
              Figures.money(held.surplusIfDeclines()) + " if it declines"));
    }
    return new BuyerView(
        number,
        offer.advertiser(),
        offer.status(),
        Offers.isDeclined(offer),
        Figures.count(offer.lines().stream().map(Offer.Line::adUnit).distinct().count(), "ad unit"),
        Figures.money(offer.payment()),
        Figures.signed(offer.surplus() - offer.surplusIfDeclines()),
        Figures.signed(offer.gainIfDeclines()),
        held == null ? "-" : held.signingPays() ? "Holds" : "Fails",
        doubt(offer, walkAway),
        Ties.above(offer.surplusToday(), offer.surplus())
            ? "Expect it to say that it keeps "
                + Figures.money(offer.surplusToday() - offer.surplus())
                + " less than today. But once the floors and any other offers are in place,"
                + " declining does not bring today back."
            : "It keeps no less than it does today.",
        stats,
        offer.lines().stream().map(line -> line(offer, line)).toList());
  }

  private static String doubt(Offer offer, boolean walkAway) {
    if (!Offers.signingPays(offer)) {
      return "At these terms the buyer does better by declining.";
    }
    return Offers.failsHeldOut(offer)
        ? "On auctions that this offer was not designed on, the buyer does better by declining."
            + (walkAway ? " Lower a price, or raise terms.margin." : " Lower a price.")
        : "";
  }

  private static Line line(Offer offer, Offer.Line line) {
    return new Line(
        line.adUnit(),
        line.priority(),
        Offers.quote(line.price()),
        Offers.quote(line.grossPrice()),
        Offers.share(line.minShare()),
        Figures.count(line.impressions()),
        Figures.money(line.payment()),
        limit(line.breakEvenPrice()),
        limit(line.walkAwayPrice()),
        PriceRoom.of(offer, line));
  }

  private static String limit(@Nullable Double price) {
    return price == null ? "none" : Offers.quote(price);
  }
}
