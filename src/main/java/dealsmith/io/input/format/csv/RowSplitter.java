package dealsmith.io.input.format.csv;

import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.GatheredValues;
import dealsmith.io.input.format.csv.Dialect.Flaw;
import dealsmith.io.input.format.csv.Dialect.Row;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Divides text into rows and fields. No file names its {@link Dialect}, and the first escape may
 * come after millions of rows, so each row is read in the dialect that gives it the header's width.
 * The CSV libraries have to be told one dialect beforehand.
 */
final class RowSplitter {
  private final LineBuffer text;
  private final char delimiter;
  private final List<Dialect> dialects;

  /** Lines that have been read ahead. The current row starts at {@link #first}. */
  private final List<String> ahead = new ArrayList<>();

  private int first;
  private int taken;
  private long linesAbove;

  /** The {@code usual} dialect is the one to prefer where several fit. */
  RowSplitter(Reader text, char delimiter, Dialect usual) {
    this.text = new LineBuffer(text);
    this.delimiter = delimiter;
    // Among commas or semicolons, a lone quote is more likely to be damage than part of a name.
    boolean alwaysQuotes = delimiter == ',' || delimiter == ';';
    dialects =
        Stream.concat(Stream.of(usual), Stream.of(Dialect.values()))
            .distinct()
            .filter(dialect -> dialect != Dialect.UNQUOTED || !alwaysQuotes)
            .toList();
  }

  /** The rows of a text that is already in memory. */
  static List<Row> rows(String text, char delimiter, int width, Dialect usual) {
    RowSplitter splitter = new RowSplitter(new StringReader(text), delimiter, usual);
    List<Row> rows = new ArrayList<>();
    for (Row row = splitter.next(width); row != null; row = splitter.next(width)) {
      rows.add(row);
    }
    return rows;
  }

  /** The dialect that a file's first rows show. It settles whether two backslashes mean one. */
  static Dialect usualDialect(String text, char delimiter, int width) {
    Dialect usual = Dialect.STANDARD;
    for (String line : text.lines().filter(line -> line.indexOf('\\') >= 0).toList()) {
      boolean standard = Dialect.STANDARD.read(line, below -> null, delimiter).fits(width);
      Row escaped = Dialect.ESCAPED.read(line, below -> null, delimiter);
      if (escaped.fits(width)
          && (line.contains("\\" + delimiter) || Arrays.asList(escaped.fields()).contains("\\N"))) {
        return Dialect.ESCAPED;
      } else if (escaped.fits(width) && !standard) {
        usual = Dialect.ESCAPED_IN_QUOTES;
      }
    }
    return usual;
  }

  /** The next row, or null at the end. A failure to read is an {@link UncheckedIOException}. */
  @Nullable Row next(int width) {
    linesAbove += taken;
    first += taken;
    taken = 0;
    if (first == ahead.size()) {
      ahead.clear();
      first = 0;
    }
    String line = line(0);
    if (line == null) {
      return null;
    }
    Row simple = line.indexOf('\\') < 0 ? simple(line, width) : null;
    Row row = simple != null ? simple : best(line, width);
    taken = row.lines();
    return row;
  }

  /**
   * Gives the next lines to a batch for as long as they are plain, and says where its empty rows
   * start. A line whose bid starts with a digit is neither blank nor another header.
   */
  int gatherPlain(ColumnOrder order, GatheredValues[] values, int[][] ids, int from) {
    int row = from;
    while (row < Batch.MAX_ROWS
        && !hasReadAhead()
        && text.divide(delimiter, order.width())
        && text.startsWithDigit(order.place(0))) {
      for (int column = 0; column < values.length; column++) {
        ids[column][row] = text.gather(order.place(column), values[column]);
      }
      text.pass();
      linesAbove++;
      row++;
    }
    return row;
  }

  /**
   * The quick way for most other lines, which read the same in every dialect. Gives null unless the
   * line has the width, and has quotes only right around its fields.
   */
  private @Nullable Row simple(String line, int width) {
    @Nullable String[] fields = new String[width];
    int start = 0;
    int quote = line.indexOf('"');
    for (int column = 0; column < width; column++) {
      int end;
      String field;
      if (start > line.length()) {
        return null;
      } else if (quote == start) {
        end = line.indexOf('"', start + 1) + 1;
        if (end == 0 || (end < line.length() && line.charAt(end) != delimiter)) {
          return null;
        }
        field = line.substring(start + 1, end - 1);
        quote = line.indexOf('"', end);
      } else {
        end = line.indexOf(delimiter, start);
        end = end < 0 ? line.length() : end;
        field = line.substring(start, end).trim();
      }
      fields[column] = field.isEmpty() ? null : field;
      start = end + 1;
    }
    return start > line.length() && quote < 0 ? new Row(fields, 1, Flaw.NONE) : null;
  }

  /** The first reading that fits. Failing that, the row is damaged, or has another width. */
  private Row best(String line, int width) {
    // A line break that is escaped in the last column leaves a first line that fits by itself.
    Row joined = line.endsWith("\\") ? Dialect.ESCAPED.read(line, this::line, delimiter) : null;
    if (joined != null && joined.lines() > 1 && joined.fits(width)) {
      return joined;
    }
    Row fallback = null;
    for (Dialect dialect : dialects) {
      Row row = dialect.read(line, this::line, delimiter);
      if (row.fits(width) && !takesInRows(row, width)) {
        return row;
      }
      if (fallback == null
          || (fallback.flaw() != Flaw.NONE
              && row.flaw() == Flaw.NONE
              && dialect != Dialect.UNQUOTED)) {
        fallback = row;
      }
    }
    return joined != null && joined.flaw() == Flaw.UNFINISHED
        ? joined
        : Objects.requireNonNull(fallback);
  }

  /** Whether a reading of the current row has a field that runs over what look like other rows. */
  boolean takesInRows(Row row, int width) {
    if (row.lines() == 1) {
      return false;
    }
    List<String> lines = ahead.subList(first, first + row.lines());
    if (row.fits(width)) {
      long rowLike = lines.stream().filter(line -> delimiters(line) == width - 1).count();
      return 2 * rowLike > lines.stream().filter(line -> !line.isBlank()).count()
          && holdsARow(row, width);
    }
    return holdsARow(row, width);
  }

  private boolean holdsARow(Row row, int width) {
    for (String field : row.fields()) {
      if (field != null && field.indexOf('\n') >= 0 && delimiters(field) >= width - 1) {
        return true;
      }
    }
    return false;
  }

  private long delimiters(String line) {
    return line.chars().filter(c -> c == delimiter).count();
  }

  /** How many lines of the text stand above the current row. */
  long linesAbove() {
    return linesAbove;
  }

  /** Whether lines below the current row have been read already. */
  boolean hasReadAhead() {
    return first + taken < ahead.size();
  }

  private @Nullable String line(int below) {
    try {
      while (first + below >= ahead.size()) {
        String line = text.read();
        if (line == null) {
          return null;
        }
        ahead.add(line);
      }
      return ahead.get(first + below);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
