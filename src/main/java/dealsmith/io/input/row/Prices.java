package dealsmith.io.input.row;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.settings.InputSettings.DecimalMark;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads prices that are spelled as text, such as {@code 1.25}, {@code $1,250.00} or {@code 1,25 €}.
 */
final class Prices {
  private static final Pattern SPELLING =
      Pattern.compile(
          "(\\()?([-+\u2212]?)\\s*(US\\$|[$€£¥]|[A-Z]{3})?\\s*([-+]?)([\\d.,][\\d.,'\u2019"
              + " ]*?)([eE][-+]?\\d+)?\\s*([$€£¥]|[A-Z]{3})?(-|\\))?");
  private static final Pattern WITH_POINT =
      Pattern.compile(
          "([1-9]\\d{0,2}([,'\u2019 ]\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}|\\d+)(\\.\\d*)?|\\.\\d+");
  private static final Pattern WITH_COMMA =
      Pattern.compile("([1-9]\\d{0,2}([.'\u2019 ]\\d{3})+|\\d+)(,\\d*)?|,\\d+");
  private static final Pattern MISSING = Pattern.compile("(?i)null|\\\\{1,2}N|#?n/?a|<na>|none|-");
  private static final Map<String, String> SYMBOLS =
      Map.of("€", "EUR", "£", "GBP", "¥", "JPY", "US$", "USD");
  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS =
      IntStream.rangeClosed(0, EXACT_DIGITS).mapToDouble(n -> Math.pow(10, n)).toArray();

  private final DecimalMark mark;
  private final boolean pointIsSafe;
  private @Nullable String currency;

  /**
   * A reader of one file's prices. Unless the decimal mark is set, it is the mark that most of the
   * previewed prices need.
   *
   * @param suggestsComma whether 1.250 could well mean 1250 in this file
   */
  Prices(DecimalMark setting, List<String> preview, boolean suggestsComma) {
    int votes =
        preview.stream()
            .map(SPELLING::matcher)
            .filter(Matcher::matches)
            .map(parts -> parts.group(5))
            .mapToInt(
                digits ->
                    Boolean.compare(
                        WITH_POINT.matcher(digits).matches(), WITH_COMMA.matcher(digits).matches()))
            .sum();
    mark =
        setting != DecimalMark.AUTO || votes == 0
            ? setting
            : votes > 0 ? DecimalMark.POINT : DecimalMark.COMMA;
    pointIsSafe = mark == DecimalMark.POINT || (mark == DecimalMark.AUTO && !suggestsComma);
  }

  /** Whether text is one of the usual spellings of no value. */
  static boolean isMissing(@Nullable String text) {
    return text == null || MISSING.matcher(text.strip()).matches();
  }

  /**
   * Like {@link #isMissing}, for an optional column, in which a data frame saves a blank as NaN.
   */
  static boolean isMissingOrNaN(@Nullable String text) {
    return text == null || text.strip().equalsIgnoreCase("nan") || isMissing(text);
  }

  /** The price in a cell, or NaN. */
  double read(Cell cell) {
    currency = null;
    double number = cell.number();
    String text = Double.isNaN(number) ? cell.text() : null;
    if (text == null) {
      return number;
    }
    double plain = pointIsSafe ? plain(text) : Double.NaN;
    return Double.isNaN(plain)
        ? spelled(text.replace('\u00a0', ' ').replace('\u202f', ' ').strip())
        : plain;
  }

  /** The code of the currency written with the last price, {@code $} for some dollar, or null. */
  @Nullable String currency() {
    return currency;
  }

  /**
   * The quick way for digits with at most one point; NaN for other text. The digits and the power
   * of ten are both exact as doubles, so their quotient is correctly rounded.
   */
  private static double plain(String text) {
    long digits = 0;
    int point = -1;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9' && i < EXACT_DIGITS) {
        digits = 10 * digits + (c - '0');
      } else if (c == '.' && point < 0 && i > 0) {
        point = i;
      } else {
        return Double.NaN;
      }
    }
    return (double) digits / POWERS[point < 0 ? 0 : text.length() - 1 - point];
  }

  private double spelled(String text) {
    if (text.length() > 100) {
      return Double.NaN;
    }
    Matcher parts = SPELLING.matcher(text);
    if (!parts.matches()) {
      return text.matches("(?i)[-+]?inf(inity)?") ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    String symbol = parts.group(3) != null ? parts.group(3) : parts.group(7);
    currency = symbol == null ? null : SYMBOLS.getOrDefault(symbol, symbol);
    String digits = parts.group(5);
    boolean point = mark != DecimalMark.COMMA && WITH_POINT.matcher(digits).matches();
    boolean comma = mark != DecimalMark.POINT && WITH_COMMA.matcher(digits).matches();
    if (point && comma && (digits.contains(",") || (digits.contains(".") && !pointIsSafe))) {
      throw DealsmithException.input(
          "the price "
              + text
              + " could have a decimal mark or a thousands separator. Set input.decimal-mark to"
              + " point or comma.");
    }
    if (!point && !comma) {
      return Double.NaN;
    }
    String bare =
        point
            ? digits.replaceAll("[^\\d.]", "")
            : digits.replaceAll("[^\\d,]", "").replace(',', '.');
    double price = Double.parseDouble(bare + Objects.requireNonNullElse(parts.group(6), ""));
    boolean negative =
        parts.group(1) != null
            || parts.group(8) != null
            || (parts.group(2) + parts.group(4)).matches(".*[-\u2212].*");
    return negative ? -price : price;
  }
}
