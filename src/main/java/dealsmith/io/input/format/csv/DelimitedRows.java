package dealsmith.io.input.format.csv;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.GatheredValues;
import dealsmith.io.input.cursor.RowCursor;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.source.LineFeedReader;
import dealsmith.io.input.source.LogSource;
import dealsmith.io.input.source.TextFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a delimited text file. Blank rows are passed over, and not counted. */
public final class DelimitedRows implements RowCursor {
  private static final int MAX_COLUMNS = 10_000;

  private final TextFile file;
  private final Header header;
  private final LineFeedReader lines;
  private final Dialect usual;
  private final RowSplitter splitter;
  private final List<String> wanted;
  private ColumnOrder order;
  private boolean atHeader;
  private @Nullable String[] row = new String[0];
  private int previousWidth;

  /**
   * Opens a split, or gives null if the file has to be read whole and the first split does that.
   */
  public static @Nullable DelimitedRows open(LogSource source) throws IOException {
    TextFile file = source.text();
    return file.readElsewhere()
        ? null
        : new DelimitedRows(file, Header.of(file.head(), source.hints()), source.hints().wanted());
  }

  private DelimitedRows(TextFile file, Header header, List<String> wanted) throws IOException {
    this.wanted = wanted;
    order = new ColumnOrder(header.names(), List.of(), wanted, file.inPieces());
    this.file = file;
    this.header = header;
    lines = file.lines();
    for (int left = file.startsFile() ? header.line() + 1 : 0, c = 0;
        left > 0 && c >= 0;
        left -= c == '\n' ? 1 : 0) {
      c = lines.read();
    }
    usual = RowSplitter.usualDialect(header.rows(), header.delimiter(), header.names().size());
    splitter = new RowSplitter(lines, header.delimiter(), usual);
  }

  @Override
  public String format() {
    char mark = header.delimiter();
    String delimiter =
        mark == '\t' ? "tabs" : mark < ' ' ? "the byte " + (int) mark : "'" + mark + "'";
    return "text delimited by "
        + delimiter
        + (header.line() < 0
            ? ", named by input.header"
            : ", header on line " + (header.line() + 1))
        + (file.compression().isEmpty() ? "" : ", " + file.compression());
  }

  @Override
  public List<String> columns() {
    return header.names();
  }

  @Override
  public List<Cell> select(List<String> columns) {
    order = new ColumnOrder(header.names(), columns, wanted, file.inPieces());
    return IntStream.range(0, columns.size())
        .<Cell>mapToObj(column -> () -> order.cell(row, column))
        .toList();
  }

  @Override
  public String missingColumnHint() {
    if (header.line() < 0) {
      return "Those names are from input.header. ";
    } else if (header.names().stream().anyMatch(name -> name.contains("\":"))) {
      return "If the file is JSON, remove the text before its first record. ";
    }
    return header.bears(wanted)
        ? ""
        : "If the file has no header, name its columns in order, as in --set"
            + " input.header=auction_id,ad_unit,advertiser,bid. ";
  }

  @Override
  public List<String> preview(String column) {
    int i = header.names().indexOf(column);
    return RowSplitter.rows(header.rows(), header.delimiter(), header.names().size(), usual)
        .stream()
        .map(Dialect.Row::fields)
        .filter(cells -> i >= 0 && i < cells.length && cells[i] != null)
        .map(cells -> cells[i])
        .toList();
  }

  @Override
  public boolean suggestsDecimalComma() {
    return header.delimiter() == ';';
  }

  @Override
  public boolean next() throws IOException {
    do {
      previousWidth = row.length;
      Dialect.Row parsed = split();
      if (parsed == null) {
        return false;
      }
      check(parsed);
      row = parsed.fields();
    } while (filled(0) == 0);
    atHeader = order.follows(row);
    if (row.length < Math.min(previousWidth, order.width())
        && lines.endedMidLine()
        && !splitter.hasReadAhead()) {
      throw new EOFException("its last row is cut short");
    }
    return true;
  }

  @Override
  public int gatherPlain(GatheredValues[] values, int[][] ids, int from) {
    // A row that is read the long way comes first, and has passed the checks on so wide a row.
    return row.length == order.width() ? splitter.gatherPlain(order, values, ids, from) : from;
  }

  private Dialect.@Nullable Row split() throws IOException {
    try {
      return splitter.next(order.width());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Refuses what would lose rows uncounted, as an unclosed quote swallows the rows after it. */
  private void check(Dialect.Row parsed) {
    if (parsed.flaw() == Dialect.Flaw.TOO_LONG || parsed.fields().length > MAX_COLUMNS) {
      throw DealsmithException.input(
          "a row near line "
              + line()
              + " has too many columns, or a field over "
              + Dialect.MAX_FIELD
              + " characters. Look for a quote that is never closed.");
    }
    if (file.inPieces() && (parsed.lines() > 1 || parsed.flaw() == Dialect.Flaw.UNFINISHED)) {
      throw DealsmithException.input(
          "a field holds a line break, so the file cannot be read in pieces. Set"
              + " input.split-size to 0.");
    }
    if (splitter.takesInRows(parsed, order.width())) {
      throw DealsmithException.input(
          "a quote that opens near line "
              + line()
              + " is not closed, and takes in the rows after it. Close or remove it.");
    }
  }

  private long line() {
    return header.line() + 2 + splitter.linesAbove();
  }

  private int filled(int from) {
    int filled = 0;
    for (int i = from; i < row.length; i++) {
      filled += row[i] == null ? 0 : 1;
    }
    return filled;
  }

  @Override
  public @Nullable SkipReason skipped() {
    return atHeader
        ? SkipReason.REPEATED_HEADER
        : filled(order.width()) > 0 ? SkipReason.MALFORMED_ROW : null;
  }

  @Override
  public String raw() {
    return String.join(String.valueOf(header.delimiter()), Header.names(row));
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
