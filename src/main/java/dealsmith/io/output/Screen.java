package dealsmith.io.output;

import dealsmith.io.text.Names;
import dealsmith.io.text.TextTable;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Text for a terminal of 100 columns. */
final class Screen {
  static final int COLUMNS = 100;
  static final int LINES = 30;

  /** The most rows of a table that one screen takes. */
  private static final int ROWS = 8;

  private static final int SHORTEST_NAME = 12;

  /** A line ends between words, but not between a currency and its amount. */
  private static final Pattern LINE =
      Pattern.compile("(.{1," + COLUMNS + "}(?!(?<=[A-Z]{3}) -?\\d)|\\S+)(?: +|$)");

  private final StringBuilder text = new StringBuilder();
  private final int mostRows;
  private final Names names;

  /**
   * A screen that cuts its tables short, unless the reader asked for all the details.
   *
   * @param names those that a shortened name must not be taken for
   */
  Screen(boolean details, Names names) {
    mostRows = details ? Integer.MAX_VALUE : ROWS;
    this.names = names;
  }

  int mostRows() {
    return mostRows;
  }

  /** Adds a paragraph, wrapped between words. */
  void say(String paragraph) {
    LINE.matcher(TextTable.plain(paragraph))
        .results()
        .forEach(line -> text.append(line.group(1)).append('\n'));
  }

  /** Adds text that is already laid out. */
  void add(String lines) {
    text.append(lines);
  }

  /** Leaves an empty line, unless there is one already or nothing above it. */
  void skip() {
    if (!text.isEmpty() && !text.substring(Math.max(0, text.length() - 2)).equals("\n\n")) {
      text.append('\n');
    }
  }

  /** Adds a table of the first few rows, and counts the rest. */
  void list(String alignment, List<String> header, List<List<String>> rows) {
    add(table(alignment, Stream.concat(Stream.of(header), rows.stream().limit(mostRows)).toList()));
    if (rows.size() > mostRows) {
      add("  and " + (rows.size() - mostRows) + " more, which --details lists\n");
    }
  }

  /** Adds a list under its title and an empty line, unless it has no rows. */
  void titled(String title, String alignment, List<String> header, List<List<String>> rows) {
    if (!rows.isEmpty()) {
      skip();
      say(title);
      list(alignment, header, rows);
      skip();
    }
  }

  /** A table under its header row, with the names in its first column cut so that it fits. */
  String table(String alignment, List<List<String>> rows) {
    int longest =
        Math.min(COLUMNS / 2, rows.stream().mapToInt(row -> row.get(0).length()).max().orElse(0));
    String table = table(alignment, rows, longest);
    int excess = table.lines().mapToInt(String::length).max().orElse(0) - COLUMNS;
    return excess > 0 ? table(alignment, rows, Math.max(SHORTEST_NAME, longest - excess)) : table;
  }

  private String table(String alignment, List<List<String>> rows, int nameLength) {
    TextTable table = new TextTable(alignment, rows.get(0).toArray(String[]::new));
    for (List<String> row : rows.subList(1, rows.size())) {
      String[] cells = row.toArray(String[]::new);
      cells[0] = cut(cells[0], nameLength);
      table.row(cells);
    }
    return table.toString();
  }

  static boolean fits(String lines) {
    return lines.lines().allMatch(line -> line.length() <= COLUMNS);
  }

  /** A name in so many letters, or in more if it would then look like another. */
  String cut(String name, int length) {
    return names.cut(name, length);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
