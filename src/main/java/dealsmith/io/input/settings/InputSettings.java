package dealsmith.io.input.settings;

import dealsmith.io.config.CheckedConfig;
import dealsmith.io.input.format.InputFormat;
import dealsmith.io.input.source.JsonLayout;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to read a log: the settings under {@code input}, which {@code reference.conf} explains.
 *
 * @param presetFilter what {@code filter} would be if the user had not set it
 * @param auctionFromLog whether the log may yet say that it is second-price
 * @param estimatesShading whether the shading is to be estimated; it is 0 until then
 * @param packages from {@code ad-units.packages}, since they apply as the rows are read
 * @param days how many days the log covers, or 0 if its rows are to tell
 */
public record InputSettings(
    InputFormat format,
    Columns columns,
    String filter,
    String presetFilter,
    String extraFilter,
    SaleSettings sales,
    String tableFilter,
    Money money,
    FileRules files,
    Text text,
    boolean firstPrice,
    boolean auctionFromLog,
    double shading,
    boolean estimatesShading,
    double upstreamRate,
    double maxRejectedShare,
    String hint,
    Packages packages,
    Segments segments,
    double days)
    implements Serializable {

  /** What a logged price is a price of. */
  public enum PriceUnit {
    CPM,
    CPM_MICROS,
    IMPRESSION,
    IMPRESSION_MICROS;

    /** A logged price as a CPM. */
    public double toCpm(double price) {
      return switch (this) {
        case CPM -> price;
        case CPM_MICROS -> price / 1e6;
        case IMPRESSION -> price * 1e3;
        case IMPRESSION_MICROS -> price / 1e3;
      };
    }
  }

  /** The character before a price's decimals. */
  public enum DecimalMark {
    AUTO,
    POINT,
    COMMA
  }

  /** Where each field is, as the user wrote it. */
  public record Columns(
      List<String> auctionId,
      String adUnit,
      String advertiser,
      String bid,
      String timestamp,
      String currency,
      String floor,
      String floorCurrency,
      String paid,
      String deal,
      String arm,
      String record)
      implements Serializable {}

  /**
   * How ad units are split into segments.
   *
   * @param columns as the user wrote them
   * @param minAuctions the fewest auctions that make a segment of their own
   */
  public record Segments(List<String> columns, int minAuctions) implements Serializable {
    static Segments read(CheckedConfig values) {
      List<String> columns = values.list("ad-units.split-by");
      if (columns.stream().anyMatch(name -> name.isBlank() || name.equals("?"))
          || Set.copyOf(columns).size() < columns.size()) {
        throw values.bad(
            "ad-units.split-by", "a list of different columns, such as [country, device]");
      }
      return new Segments(columns, values.whole("ad-units.min-segment", 1, Integer.MAX_VALUE));
    }

    /** The columns' names in the results. */
    public List<String> names() {
      return columns.stream().map(name -> name.replaceFirst("\\?$", "")).toList();
    }
  }

  /**
   * Price unit and currencies; no {@code currency} means the log's own.
   *
   * @param maxBid the highest CPM to keep, in the currency of the results; infinite for any
   */
  public record Money(
      PriceUnit unit, @Nullable String currency, Map<String, Double> rates, double maxBid)
      implements Serializable {}

  /** Which files count, and how they are divided. */
  public record FileRules(
      String glob,
      String correctedSuffix,
      boolean latestDelivery,
      boolean allowTableFolders,
      long splitSize,
      boolean skipUnreadable)
      implements Serializable {}

  /** How text is spelled; null means that it is detected. */
  public record Text(
      @Nullable String encoding,
      @Nullable Character delimiter,
      List<String> header,
      DecimalMark decimalMark,
      JsonLayout jsonLayout,
      @Nullable String timestampFormat,
      ZoneId zone)
      implements Serializable {}

  /** The same settings at another shading. */
  public InputSettings withShading(double other) {
    return with(firstPrice, other, upstreamRate);
  }

  /**
   * The same settings, completed by what the log says of itself.
   *
   * @param secondPrice whether every request asks for a second-price auction
   * @param multiplier how many impressions every win is billed as
   */
  public InputSettings asLogged(boolean secondPrice, double multiplier) {
    return with(
        auctionFromLog ? !secondPrice : firstPrice,
        shading,
        upstreamRate == 1 ? 1 / multiplier : upstreamRate);
  }

  private InputSettings with(boolean otherFirstPrice, double otherShading, double otherRate) {
    return new InputSettings(
        format,
        columns,
        filter,
        presetFilter,
        extraFilter,
        sales,
        tableFilter,
        money,
        files,
        text,
        otherFirstPrice,
        auctionFromLog,
        otherShading,
        estimatesShading,
        otherRate,
        maxRejectedShare,
        hint,
        packages,
        segments,
        days);
  }

  public static InputSettings read(CheckedConfig values) {
    String auction = values.oneOf("input.auction", "second-price", "first-price", "auto");
    boolean firstPrice = !auction.equals("second-price");
    boolean estimate = values.text("input.bid-shading").equals("estimate");
    double shading =
        estimate
            ? 0
            : values.number(
                "input.bid-shading",
                "a number from 0 to below 1, or estimate",
                n -> n >= 0 && n < 1);
    if ((estimate || shading > 0) && !firstPrice) {
      throw values.bad(
          "input.bid-shading",
          "0, or set input.auction to first-price: second-price bids are not shaded");
    }
    return new InputSettings(
        values.oneOf("input.format", InputFormat.values()),
        columns(values),
        values.text("input.filter"),
        values.presetText("input.filter"),
        values.text("input.extra-filter"),
        SaleSettings.read(values),
        values.text("input.table-filter"),
        money(values),
        new FileRules(
            values.text("input.files"),
            values.text("input.corrected-suffix"),
            values.flag("input.latest-delivery"),
            values.flag("input.allow-table-folders"),
            values.bytes("input.split-size"),
            values.flag("input.skip-unreadable-files")),
        text(values),
        firstPrice,
        auction.equals("auto") && !estimate && shading == 0,
        shading,
        estimate,
        values.rate("input.upstream-rate"),
        values.number("input.max-rejected-share", "a number from 0 to 1", n -> n >= 0 && n <= 1),
        values.text("input.hint"),
        Packages.read(values),
        Segments.read(values),
        values.number("input.days", "a number of days, or 0 if it is unknown", n -> n >= 0));
  }

  private static Columns columns(CheckedConfig values) {
    for (String field : List.of("auction-id", "advertiser", "bid")) {
      List<String> names = values.list("input.columns." + field);
      if (names.isEmpty()
          || names.stream().anyMatch(name -> name.isBlank() || name.endsWith("?"))) {
        throw values.bad("input.columns." + field, "the name of a column: every log needs one");
      }
    }
    String paid = values.text("input.columns.paid");
    String deal = values.text("input.columns.deal");
    String arm = values.text("input.columns.arm");
    return new Columns(
        values.list("input.columns.auction-id"),
        values.text("input.columns.ad-unit"),
        values.text("input.columns.advertiser"),
        values.text("input.columns.bid"),
        values.text("input.columns.timestamp"),
        values.text("input.columns.currency"),
        values.text("input.columns.floor"),
        values.text("input.columns.floor-currency"),
        paid.equals("none") ? "" : paid,
        deal.equals("none") ? "" : deal,
        arm.equals("none") ? "" : arm,
        values.text("input.columns.record"));
  }

  private static Money money(CheckedConfig values) {
    String currency =
        values.unlessAuto(
            "input.currency",
            "a three-letter code, such as USD",
            code -> require(code.matches("[A-Za-z]{3}")));
    Map<String, Double> rates = values.positiveNumbers("input.currency-rates");
    if (currency == null && !rates.isEmpty()) {
      // Rates are in the currency whose own rate is 1, or else in dollars.
      List<String> atPar =
          rates.keySet().stream().filter(code -> Objects.equals(rates.get(code), 1.0)).toList();
      currency = atPar.size() == 1 ? atPar.get(0) : "USD";
    }
    currency = currency == null ? null : currency.toUpperCase(Locale.ROOT);
    if (currency != null && rates.getOrDefault(currency, 1.0) != 1) {
      throw values.bad(
          "input.currency-rates",
          "rates into "
              + currency
              + ", or set input.currency to the currency that they convert into");
    }
    double maxBid =
        List.of("none", "").contains(values.text("input.max-bid"))
            ? Double.POSITIVE_INFINITY
            : values.number("input.max-bid", "a CPM above 0, or none", cpm -> cpm > 0);
    return new Money(values.oneOf("input.price-unit", PriceUnit.values()), currency, rates, maxBid);
  }

  private static Text text(CheckedConfig values) {
    String delimiter =
        values.unlessAuto(
            "input.delimiter",
            "one character, or tab",
            d -> require(d.length() == 1 || d.equals("tab")));
    return new Text(
        values.unlessAuto(
            "input.encoding",
            "a character set, such as windows-1252",
            name -> require(Charset.isSupported(name))),
        delimiter == null
            ? null
            : Character.valueOf(delimiter.equals("tab") ? '\t' : delimiter.charAt(0)),
        header(values),
        values.oneOf("input.decimal-mark", DecimalMark.values()),
        values.oneOf("input.json-layout", JsonLayout.values()),
        values.unlessAuto(
            "input.timestamp-format",
            "a pattern, such as dd/MM/yyyy HH:mm",
            pattern -> new DateTimeFormatterBuilder().appendPattern(pattern)),
        values.zone("input.time-zone"));
  }

  /** A list, or names between commas. A blank one keeps its column's place. */
  private static List<String> header(CheckedConfig values) {
    List<String> names = values.list("input.header");
    if (names.size() != 1) {
      return names;
    }
    String line = names.get(0).replaceAll("^\\[|]$|\"", "");
    if (line.isBlank() || line.equals("none")) {
      return List.of();
    }
    if (!line.contains(",")) {
      throw values.bad(
          "input.header", "the names of the columns, with commas between them, or none");
    }
    return Arrays.stream(line.split(",", -1)).map(String::strip).toList();
  }

  private static void require(boolean fits) {
    if (!fits) {
      throw new IllegalArgumentException();
    }
  }
}
