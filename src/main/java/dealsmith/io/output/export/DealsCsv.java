package dealsmith.io.output.export;

import dealsmith.result.Summary;
import java.util.Map;

/** {@code deals.csv}: the deals of the proposal, then of every mechanism. */
public final class DealsCsv {
  public static final String NAME = "deals.csv";

  private DealsCsv() {}

  public static Map<String, byte[]> of(Summary summary) {
    CsvTable<DealRow> table =
        new CsvTable<DealRow>()
            .column("ad_unit", row -> row.unit().adUnit())
            .column("mechanism", DealRow::mechanism)
            .column("priority", row -> row.deal().priority())
            .column("advertiser", row -> row.deal().advertiser());
    DealRow.figures()
        .forEach((name, figure) -> table.column(name, row -> figure.applyAsDouble(row.deal())));
    table
        .column("buyer_lost_money", row -> row.deal().buyerLostMoney())
        .column("currency", row -> summary.input().currency());
    if (summary.input().narrowedTo() != null) {
      table.column("narrowed_to", row -> summary.input().narrowedTo());
    }
    return Map.of(NAME, table.toBytes(DealRow.of(summary)));
  }
}
