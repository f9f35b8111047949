package dealsmith.io.output.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.io.sheet.Sheet;
import dealsmith.io.text.Figures;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes rows as Excel opens them properly: UTF-8 with a mark, CRLF, and no live formulas. */
final class CsvTable<T> {
  private static final int DIGITS = 12;

  private final Map<String, Function<T, @Nullable Object>> columns = new LinkedHashMap<>();

  /** A column of text, numbers or flags. An absent value leaves its cell empty. */
  CsvTable<T> column(String name, Function<T, @Nullable Object> getter) {
    columns.put(name, getter);
    return this;
  }

  byte[] toBytes(List<T> rows) {
    StringBuilder csv = new StringBuilder("\uFEFF" + String.join(",", columns.keySet()) + "\r\n");
    for (T row : rows) {
      StringJoiner line = new StringJoiner(",", "", "\r\n");
      columns.values().forEach(getter -> line.add(cell(getter.apply(row))));
      csv.append(line);
    }
    return csv.toString().getBytes(UTF_8);
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof String text) {
      return Sheet.field(text);
    }
    return value instanceof Double number
        ? Figures.digits(number, DIGITS)
        : Objects.toString(value, "");
  }
}
