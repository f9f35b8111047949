package dealsmith.io.output.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.io.sheet.Sheet;
import dealsmith.io.text.Figures;
import dealsmith.result.Deal;
import dealsmith.result.Summary;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;

/** {@code deals.csv}, as Excel opens it properly: UTF-8 with a mark, CRLF, and no live formulas. */
public final class DealsCsv {
  private DealsCsv() {}

  public static byte[] of(Summary summary) {
    Map<String, ToDoubleFunction<Deal>> figures = DealRow.figures();
    StringBuilder csv =
        new StringBuilder(
            "\uFEFFad_unit,mechanism,priority,advertiser,"
                + String.join(",", figures.keySet())
                + ",buyer_lost_money,currency\r\n");
    for (DealRow row : DealRow.of(summary)) {
      Deal deal = row.deal();
      StringJoiner line = new StringJoiner(",", "", "\r\n");
      line.add(Sheet.field(row.unit().adUnit()))
          .add(row.mechanism())
          .add(String.valueOf(deal.priority()))
          .add(Sheet.field(deal.advertiser()));
      figures.values().forEach(figure -> line.add(Figures.digits(figure.applyAsDouble(deal), 12)));
      csv.append(
          line.add(String.valueOf(deal.buyerLostMoney()))
              .add(Sheet.field(summary.input().currency())));
    }
    return csv.toString().getBytes(UTF_8);
  }
}
