package dealsmith.io.sheet;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the numbers of one sheet, where the other cells settle what {@code 1,250} means. */
final class SheetNumbers {
  private static final String CURRENCY = "(?:(?:US)?\\p{Sc}|[A-Z]{3})?";
  private static final Pattern SPELLING =
      Pattern.compile(
          "([-+]?)" + CURRENCY + "([\\d.,'\u2019]{1,60})([eE][-+]?\\d{1,2})?" + CURRENCY);

  private final boolean usesPoint;
  private final boolean usesComma;

  /** With all the sheet's numbers, and whether to take a point if none of them shows the mark. */
  SheetNumbers(List<String> cells, boolean pointByDefault) {
    usesComma = cells.stream().anyMatch(cell -> needs(cell, ',', '.'));
    usesPoint =
        cells.stream().anyMatch(cell -> needs(cell, '.', ',')) || (pointByDefault && !usesComma);
  }

  /** What the text can mean: nothing if it is no number, and two if the sheet leaves it open. */
  List<BigDecimal> readings(String text) {
    List<BigDecimal> both =
        Stream.of(read(text, '.', ','), read(text, ',', '.'))
            .flatMap(Optional::stream)
            .distinct()
            .toList();
    return both.size() == 2 && usesPoint != usesComma ? List.of(both.get(usesPoint ? 0 : 1)) : both;
  }

  private static boolean needs(String cell, char mark, char other) {
    String text = cell.replace("%", "");
    return read(text, mark, other).isPresent() && read(text, other, mark).isEmpty();
  }

  private static Optional<BigDecimal> read(String text, char mark, char separator) {
    // A space is a thousands separator between digits, and padding elsewhere.
    Matcher parts =
        SPELLING.matcher(text.replaceAll("(?<=\\d)\\h(?=\\d)", "'").replaceAll("\\h", ""));
    String grouped = "[1-9]\\d{0,2}(['\u2019" + separator + "]\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}";
    if (!parts.matches()
        || !parts.group(2).matches("(" + grouped + "|\\d+)([" + mark + "]\\d*)?|[" + mark + "]\\d+")
        || parts.group(2).indexOf(mark) != parts.group(2).lastIndexOf(mark)) {
      return Optional.empty();
    }
    String digits = parts.group(2).replaceAll("[^\\d" + mark + "]", "").replace(mark, '.');
    return Optional.of(
        new BigDecimal(parts.group(1) + digits + Objects.requireNonNullElse(parts.group(3), "")));
  }
}
