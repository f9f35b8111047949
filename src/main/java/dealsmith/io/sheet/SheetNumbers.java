package dealsmith.io.sheet;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Reads the numbers of one sheet, where the other cells settle what {@code 1,250} means. */
final class SheetNumbers {
  private static final String CURRENCY = "((?:[A-Z]{1,2})?\\p{Sc}|[A-Z]{3})?";

  /** A plus or minus, a currency, the digits with their marks, an exponent, and a currency. */
  private static final Pattern SPELLING =
      Pattern.compile(
          "([-+]?)" + CURRENCY + "([\\d.,'\u2019]{1,60})([eE][-+]?\\d{1,2})?" + CURRENCY);

  /** How many cells can only be read with a decimal point, and how many only with a comma. */
  private final long points;

  private final long commas;

  /** With all the sheet's numbers, and whether its delimiter speaks for a decimal point. */
  SheetNumbers(List<String> cells, boolean pointByDefault) {
    commas = cells.stream().filter(cell -> needs(cell, ',', '.')).count();
    long shown = cells.stream().filter(cell -> needs(cell, '.', ',')).count();
    points = pointByDefault && shown == commas ? shown + 1 : shown;
  }

  /** All that the text could mean in any sheet: nothing, one number, or two for {@code 1,250}. */
  static List<BigDecimal> possible(String text) {
    return Stream.of(read(text, '.', ','), read(text, ',', '.'))
        .flatMap(Optional::stream)
        .distinct()
        .toList();
  }

  /**
   * What the text can mean in this sheet. Most cells' decimal mark decides, so a cell that was
   * typed with the other mark casts no doubt on the rest. But where someone has typed the other
   * mark, that mark is never taken for a thousands separator.
   */
  List<BigDecimal> readings(String text) {
    List<BigDecimal> both = possible(text);
    if (both.size() < 2 || points == commas) {
      return both;
    }
    boolean point = points > commas;
    boolean mixed = points > 0 && commas > 0;
    return mixed && text.indexOf(point ? '.' : ',') < 0 ? both : List.of(both.get(point ? 0 : 1));
  }

  /** The currency's sign or code that stands beside a number, or empty. */
  static String currency(String text) {
    Matcher parts = parts(text);
    return parts.matches()
        ? Stream.of(parts.group(2), parts.group(5))
            .filter(mark -> mark != null && !mark.equals("CPM"))
            .findFirst()
            .orElse("")
        : "";
  }

  private static Matcher parts(String text) {
    // A space is a thousands separator between digits, and padding elsewhere.
    return SPELLING.matcher(
        narrow(text).replaceAll("(?<=\\d)\\h(?=\\d)", "'").replaceAll("\\h", ""));
  }

  /** Japanese and Chinese keyboards type full-width digits and marks. */
  private static String narrow(String text) {
    return StringUtils.replaceChars(text, "０１２３４５６７８９．，", "0123456789.,");
  }

  private static boolean needs(String cell, char mark, char other) {
    String text = cell.replace("%", "");
    return read(text, mark, other).isPresent() && read(text, other, mark).isEmpty();
  }

  private static Optional<BigDecimal> read(String text, char mark, char separator) {
    Matcher parts = parts(text);
    String grouped = "[1-9]\\d{0,2}(['\u2019" + separator + "]\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}";
    if (!parts.matches()
        || !parts.group(3).matches("(" + grouped + "|\\d+)([" + mark + "]\\d*)?|[" + mark + "]\\d+")
        || parts.group(3).indexOf(mark) != parts.group(3).lastIndexOf(mark)) {
      return Optional.empty();
    }
    String digits = parts.group(3).replaceAll("[^\\d" + mark + "]", "").replace(mark, '.');
    return Optional.of(
        new BigDecimal(parts.group(1) + digits + Objects.requireNonNullElse(parts.group(4), "")));
  }
}
