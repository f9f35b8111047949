package dealsmith.io.output;

import dealsmith.io.text.Names;
import dealsmith.io.text.TextTable;
import java.util.regex.Pattern;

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
  void list(TextTable table) {
    add(fitted(table, mostRows));
    if (table.size() > mostRows) {
      add("  and " + (table.size() - mostRows) + " more, which --details lists\n");
    }
  }

  /** Adds a list under its title and an empty line, unless it has no rows. */
  void titled(String title, TextTable table) {
    if (table.size() > 0) {
      skip();
      say(title);
      list(table);
      skip();
    }
  }

  /** So many rows of a table, with the names in its first column cut so that it fits. */
  String fitted(TextTable table, int rows) {
    int longest = Math.min(COLUMNS / 2, table.longestLabel(rows));
    String text = table.toString(rows, name -> cut(name, longest));
    int excess = text.lines().mapToInt(String::length).max().orElse(0) - COLUMNS;
    return excess > 0
        ? table.toString(rows, name -> cut(name, Math.max(SHORTEST_NAME, longest - excess)))
        : text;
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
