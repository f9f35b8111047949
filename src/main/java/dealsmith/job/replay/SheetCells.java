package dealsmith.job.replay;

import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.sheet.Sheet;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** How names, words and values that several rows share are read from a sheet. */
final class SheetCells {
  private SheetCells() {}

  /** The value of a column that applies to the whole sheet. Its cells may be left blank. */
  static <T> Optional<T> shared(Sheet sheet, String column, Function<Sheet.Row, T> read) {
    return shared(
        sheet.rows().stream().filter(row -> row.has(column)).toList(),
        column,
        read,
        "Give all rows the same " + column);
  }

  /** The one value that some rows must share. If they do not, the rarest is taken for the edit. */
  static <T> Optional<T> shared(
      List<Sheet.Row> rows, String column, Function<Sheet.Row, T> read, String remedy) {
    List<T> values = rows.stream().map(read).toList();
    Optional<T> usual =
        values.stream()
            .distinct()
            .max(Comparator.comparingInt(value -> Collections.frequency(values, value)));
    for (int i = 0; i < rows.size(); i++) {
      if (!values.get(i).equals(usual.orElseThrow())) {
        Sheet.Row other = rows.get(values.indexOf(usual.orElseThrow()));
        throw rows.get(i)
            .bad(
                column,
                "Row "
                    + other.line()
                    + " has '"
                    + RowCounts.brief(other.text(column))
                    + "'. "
                    + remedy);
      }
    }
    return usual;
  }

  /** A name as a log's is read, so that 7.0 is 7. */
  static String name(Sheet.Row row, String column) {
    return WholeNumberIds.plain(row.text(column));
  }

  static String word(Sheet.Row row, String column, List<String> known) {
    String word =
        row.has(column)
            ? row.text(column).replaceAll("\\h", " ").strip().toLowerCase(Locale.ROOT)
            : "";
    if (!known.contains(word)) {
      throw row.bad(column, "Give one of " + String.join(", ", known));
    }
    return word;
  }

  /** A place in an order, such as a priority or a turn. */
  static int place(Sheet.Row row, String column) {
    BigDecimal place = row.numberNear(column, 1);
    if (place.intValue() < 1 || place.compareTo(new BigDecimal(place.intValue())) != 0) {
      throw row.bad(column, "Give a whole number from 1");
    }
    return place.intValue();
  }
}
