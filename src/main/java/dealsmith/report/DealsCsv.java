package dealsmith.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.result.Deal;
import dealsmith.result.Summary;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** {@code deals.csv}, as Excel opens it properly: UTF-8 with a mark, CRLF, and no live formulas. */
final class DealsCsv {
  /** What a spreadsheet would run as a formula, or damage as a number. */
  private static final Pattern NOT_TEXT =
      Pattern.compile(
          "(?s)\\s*[=+\\-@\uff1d\uff0b\uff0d\uff20].*|[\t\r].*|0\\d+|\\d{16,}|\\d+[eE]\\d+");

  private DealsCsv() {}

  static byte[] of(Summary summary) {
    Map<String, ToDoubleFunction<Deal>> figures = DealRow.figures();
    StringBuilder csv =
        new StringBuilder(
            "\uFEFFad_unit,mechanism,priority,advertiser,"
                + String.join(",", figures.keySet())
                + ",buyer_lost_money,currency\r\n");
    for (DealRow row : DealRow.of(summary)) {
      Deal deal = row.deal();
      StringJoiner line = new StringJoiner(",", "", "\r\n");
      line.add(text(row.unit().adUnit()))
          .add(row.mechanism())
          .add(String.valueOf(deal.priority()))
          .add(text(deal.advertiser()));
      figures.values().forEach(figure -> line.add(Figures.digits(figure.applyAsDouble(deal), 12)));
      csv.append(
          line.add(String.valueOf(deal.buyerLostMoney())).add(text(summary.input().currency())));
    }
    return csv.toString().getBytes(UTF_8);
  }

  private static String text(String name) {
    String inert = NOT_TEXT.matcher(name).matches() ? "'" + name : name;
    return inert.matches("(?s).*[\",;\t\r\n].*") ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
