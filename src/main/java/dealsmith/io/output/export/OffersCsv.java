package dealsmith.io.output.export;

import dealsmith.io.text.Json;
import dealsmith.result.Summary;
import java.util.Map;

/** {@code offers.csv}: a row per line, which a user edits and hands back. */
public final class OffersCsv {
  public static final String NAME = "offers.csv";

  private OffersCsv() {}

  public static Map<String, byte[]> of(Summary summary) {
    if (summary.offers() == null) {
      return Map.of();
    }
    CsvTable<OfferRow> table =
        new CsvTable<OfferRow>()
            .column("advertiser", row -> row.offer().advertiser())
            .column("ad_unit", row -> row.line().adUnit())
            .column("priority", row -> row.line().priority())
            .column("price", row -> row.line().price())
            .column("min_share", row -> row.line().minShare())
            .column("status", row -> row.offer().status());
    OfferRow.figures().forEach((name, figure) -> table.column(name, figure::apply));
    table
        .column("signing_pays", OfferRow::signingPays)
        .column("signing_pays_held_out", OfferRow::signingPaysHeldOut)
        .column("currency", row -> summary.input().currency())
        .column(
            "auction",
            row -> summary.input().auctionAssumed() == null ? summary.input().auction() : null)
        .column(
            "bid_shading",
            row -> summary.firstPrice() == null ? null : summary.firstPrice().shading())
        .column(
            "fee", row -> Json.MAPPER.valueToTree(summary.settings()).at("/terms/fee").asDouble())
        // With these two, a reader can tell an edit to min_impressions from one to min_share.
        .column("min_spend", row -> row.line().minImpressions() * row.line().price() / 1000)
        .column(
            "reach",
            row ->
                row.line().minShare() > 0 && row.line().minImpressions() > 0
                    ? row.line().minImpressions() / row.line().minShare()
                    : null);
    if (summary.input().narrowedTo() != null) {
      table.column("narrowed_to", row -> summary.input().narrowedTo());
    }
    return Map.of(NAME, table.toBytes(OfferRow.of(summary.offers())));
  }
}
