package dealsmith.io.output;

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
  private static final Pattern LINE = Pattern.compile("(.{1," + COLUMNS + "}|\\S+)(?: +|$)");

  private final StringBuilder text = new StringBuilder();
  private final int mostRows;

  /** A screen that cuts its tables short, unless the reader asked for all the details. */
  Screen(boolean details) {
    mostRows = details ? Integer.MAX_VALUE : ROWS;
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

  void skip() {
    text.append('\n');
  }

  /** Adds a table of the first few rows, and counts the rest. */
  void list(String alignment, List<String> header, List<List<String>> rows) {
    add(table(alignment, Stream.concat(Stream.of(header), rows.stream().limit(mostRows)).toList()));
    if (rows.size() > mostRows) {
      add("  and " + (rows.size() - mostRows) + " more, which --details lists\n");
    }
  }

  /** A table under its header row, with the names in its first column cut until it fits. */
  static String table(String alignment, List<List<String>> rows) {
    for (int length = COLUMNS / 2; ; length--) {
      int cutAt = length;
      List<String[]> cells =
          rows.stream()
              .map(
                  row ->
                      Stream.concat(Stream.of(cut(row.get(0), cutAt)), row.stream().skip(1))
                          .toArray(String[]::new))
              .toList();
      TextTable table = new TextTable(alignment, cells.get(0));
      cells.stream().skip(1).forEach(table::row);
      if (length == SHORTEST_NAME || fits(table.toString())) {
        return table.toString();
      }
    }
  }

  static boolean fits(String lines) {
    return lines.lines().allMatch(line -> line.length() <= COLUMNS);
  }

  /** A name without its middle, since long names often differ only at one end. */
  static String cut(String name, int length) {
    int[] letters = TextTable.plain(name).codePoints().toArray();
    int end = (length - 2) / 2;
    return letters.length <= length
        ? name
        : new String(letters, 0, length - 2 - end)
            + ".."
            + new String(letters, letters.length - end, end);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
