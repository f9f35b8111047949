package dealsmith.job.replay;

import dealsmith.io.input.row.RowCounts;
import dealsmith.io.sheet.Sheet;
import dealsmith.job.offer.Negotiation;
import dealsmith.result.Deal;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The columns that make a sheet of deals one of offers: each buyer's status, and what the prices
 * assume.
 */
final class OfferColumns {
  /** The columns of numbers among them. */
  static final List<String> NUMERIC = List.of("gross_price", "bid_shading", "fee");

  /** What rounding in a spreadsheet is taken to explain. */
  private static final double ROUNDING = 0.005;

  private final List<Negotiation.Line> lines = new ArrayList<>();
  private final Map<String, Object> input = new TreeMap<>();
  private final Map<String, Object> terms = new TreeMap<>();

  /** Reads a row, and returns whether its deal stands. */
  boolean add(Sheet.Row row, Deal deal) {
    Negotiation.Status status = status(row);
    lines.add(
        new Negotiation.Line(
            row.where(),
            deal.advertiser(),
            row.text("ad_unit"),
            deal.priority(),
            deal.price(),
            deal.minShare(),
            status));
    assume(row, "auction", input, column -> auction(row));
    assume(row, "bid_shading", input, column -> part(row, column));
    assume(row, "fee", terms, column -> part(row, column));
    checkGross(row, deal.price());
    return status != Negotiation.Status.DECLINED;
  }

  Negotiation negotiation() {
    return new Negotiation(List.copyOf(lines));
  }

  /** What the sheet says of the run that wrote it, as a summary's settings would. */
  Map<String, Object> settings() {
    return Map.of("input", input, "terms", terms);
  }

  private Negotiation.Status status(Sheet.Row row) {
    Negotiation.Status status =
        Negotiation.Status.named(row.text("status").strip())
            .orElseThrow(() -> row.bad("status", "Give offered, signed or declined"));
    for (Negotiation.Line line : lines) {
      if (line.advertiser().equals(row.text("advertiser")) && line.status() != status) {
        throw row.bad(
            "status",
            "A row above has "
                + line.status().id()
                + " for "
                + RowCounts.brief(line.advertiser())
                + ". An offer is signed or declined whole, so give all of its rows one status");
      }
    }
    return status;
  }

  private static void assume(
      Sheet.Row row, String column, Map<String, Object> group, Function<String, Object> read) {
    if (row.has(column)) {
      Object value = read.apply(column);
      Object above = group.putIfAbsent(column.replace('_', '-'), value);
      if (above != null && !above.equals(value)) {
        throw row.bad(column, "The rows above have " + above + ". Give all rows the same");
      }
    }
  }

  private static String auction(Sheet.Row row) {
    String auction = row.text("auction").strip().toLowerCase(Locale.ROOT);
    if (!List.of("first-price", "second-price").contains(auction)) {
      throw row.bad("auction", "Give first-price or second-price");
    }
    return auction;
  }

  private static double part(Sheet.Row row, String column) {
    if (row.share(column) == 1) {
      throw row.bad(column, "Give a number from 0 to below 1");
    }
    return row.share(column);
  }

  /** Buyers talk in gross prices, so that is the column that a user may change by mistake. */
  private static void checkGross(Sheet.Row row, double price) {
    if (Stream.of("gross_price", "fee", "payment", "impressions").allMatch(row::has)) {
      BigDecimal gross = row.number("gross_price");
      BigDecimal payment = row.number("payment");
      double paid = price * row.number("impressions").doubleValue() / 1000;
      boolean priceStands =
          paid > 0 && Math.abs(paid - payment.doubleValue()) <= 0.1 * ROUNDING * paid;
      double expected = price / (1 - part(row, "fee"));
      double slack = ROUNDING * expected + (gross.scale() > 1 ? gross.ulp().doubleValue() / 2 : 0);
      if (priceStands && Math.abs(gross.doubleValue() - expected) > slack) {
        throw row.bad(
            "gross_price",
            "It only reports. Put the agreed price, less the fee, in the column price");
      }
    }
  }
}
