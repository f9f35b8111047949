package dealsmith.io.output.export;

import static java.util.Objects.requireNonNull;

import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The history of what signed deals bought: a row for each deal and day. */
public final class ActualsTable {
  private record Row(LocalDate date, String currency, Night.Actual deal) {}

  private ActualsTable() {}

  /** The table by its file name, or nothing if no night counted a deal. */
  public static Map<String, byte[]> of(List<Summary> nights) {
    List<Row> rows = new ArrayList<>();
    for (Summary summary : nights) {
      Night night = requireNonNull(summary.night());
      Stream.ofNullable(night.actuals())
          .flatMap(List::stream)
          .forEach(
              deal ->
                  rows.add(
                      new Row(LocalDate.parse(night.date()), summary.input().currency(), deal)));
    }
    Table<Row> table =
        new Table<Row>()
            .date("date", Row::date)
            .text("ad_unit", row -> row.deal.adUnit())
            .text("advertiser", row -> row.deal.advertiser())
            .whole("priority", row -> row.deal.priority())
            .text("deal_id", row -> row.deal.dealId())
            .number("price", row -> row.deal.price())
            .number("min_share", row -> row.deal.minShare());
    addFigures(table, "", Night.Actual::day);
    addFigures(table, "month_", Night.Actual::monthToDate);
    table.whole("month_days", row -> row.deal.monthToDate().days()).text("currency", Row::currency);
    return rows.isEmpty() ? Map.of() : Map.of("history/actuals.parquet", table.parquet(rows));
  }

  private static void addFigures(
      Table<Row> table, String prefix, Function<Night.Actual, Night.Total> span) {
    table
        .number(prefix + "impressions", row -> span.apply(row.deal).impressions())
        .number(prefix + "spend", row -> span.apply(row.deal).spend())
        .number(prefix + "min_impressions", row -> span.apply(row.deal).minImpressions())
        .number(prefix + "open_bids", row -> span.apply(row.deal).openBids())
        .number(prefix + "money_short", row -> span.apply(row.deal).moneyShort());
  }
}
