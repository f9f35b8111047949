package dealsmith.io.output;

import dealsmith.io.output.report.NightReport;
import dealsmith.io.output.report.OfferReport;
import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.result.Night;
import dealsmith.result.Offer;

/**
 * What signed deals bought, and how an earlier proposal did on a new day, as tables for a terminal.
 */
public final class NightTables {
  private NightTables() {}

  public static String of(NightReport night) {
    return night.spans().isEmpty() ? replayed(night) : bought(night);
  }

  private static String replayed(NightReport night) {
    TextTable gains =
        new TextTable(
            "lrrrlll",
            "ad unit",
            "promised gain",
            "delivered",
            "safe",
            "lost money",
            "vanished",
            "prices moved");
    for (NightReport.Delivered unit : night.adUnits()) {
      gains.row(
          unit.delivery().adUnit(),
          unit.promised(),
          Figures.signed(unit.delivery().delivered().gain()),
          Figures.signed(unit.delivery().safeGain()),
          unit.lostMoney(),
          unit.vanished(),
          unit.prices());
    }
    return "  Replay of %s:\n%s%s  %s\n"
        .formatted(
            night.replayed(),
            gains,
            night.offers().isEmpty() ? "" : offers(night),
            NightReport.SIMULATED);
  }

  private static String bought(NightReport night) {
    StringBuilder text = new StringBuilder();
    for (NightReport.Span span : night.spans()) {
      TextTable table =
          new TextTable(
              "ll",
              "buyer",
              "ad unit",
              "bought",
              "minimum",
              "of minimum",
              "spend",
              "money short",
              "open bids");
      for (NightReport.Bought each : span.deals()) {
        Night.Total total = each.total();
        table.row(
            each.deal().advertiser(),
            each.deal().adUnit(),
            Figures.count(total.impressions()),
            Figures.count(total.minImpressions()),
            each.ofMinimum(),
            Figures.money(total.spend()),
            Figures.money(total.moneyShort()),
            Figures.count(total.openBids()));
      }
      text.append("  ").append(span.title()).append(":\n").append(table);
    }
    return text.toString();
  }

  private static String offers(NightReport night) {
    TextTable choices =
        new TextTable("lrrrl", "buyer", "pays", "surplus", "if it declines", "better for it");
    for (OfferReport report : night.offers()) {
      Offer offer = report.offer();
      choices.row(
          offer.advertiser(),
          Figures.money(offer.payment()),
          Figures.money(offer.surplus()),
          Figures.money(offer.surplusIfDeclines()),
          report.betterChoice());
    }
    TextTable volumes =
        new TextTable(
            "ll", "buyer", "ad unit", "impressions", "minimum", "of minimum", "pays", "value");
    for (NightReport.Volume volume : night.volumes()) {
      Offer.Line deal = volume.deal();
      volumes.row(
          volume.buyer(),
          deal.adUnit(),
          Figures.count(deal.impressions()),
          Figures.count(deal.minImpressions()),
          volume.ofMinimum(),
          Figures.money(deal.payment()),
          Figures.money(deal.value()));
    }
    return "  Whether signing still beat declining:\n%s  Delivery against each minimum:\n%s"
        .formatted(choices, volumes);
  }
}
