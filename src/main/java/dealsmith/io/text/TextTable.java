package dealsmith.io.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** A table for a terminal. Text from a log cannot move the cursor or break the columns. */
public final class TextTable {
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]");
  private static final Pattern WIDE =
      Pattern.compile("[\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}\\p{IsHangul}\\uff01-\\uff60]");

  /** A longer cell is cut, as far as that leaves it unlike the others of its column. */
  static final int LONGEST_CELL = 80;

  private final String alignment;
  private final List<List<String>> rows = new ArrayList<>();

  /** A table with a letter per column, l or r, for its alignment; further columns align right. */
  public TextTable(String alignment, String... header) {
    this.alignment = alignment;
    row(header);
  }

  /** Starts a row. */
  public void row(String... cells) {
    rows.add(new ArrayList<>(List.of(cells)));
  }

  /** Adds cells to the last row, which at first is the header. */
  public void add(String... cells) {
    rows.get(rows.size() - 1).addAll(List.of(cells));
  }

  /** The number of rows under the header. */
  public int size() {
    return rows.size() - 1;
  }

  /** The length of the longest first cell, in the header and so many rows. */
  public int longestLabel(int mostRows) {
    return rows.stream().limit(mostRows + 1L).mapToInt(row -> row.get(0).length()).max().orElse(0);
  }

  /** Text with its control characters spelled out. */
  public static String plain(String text) {
    return CONTROL
        .matcher(text)
        .replaceAll(control -> String.format("\\\\u%04x", (int) control.group().charAt(0)));
  }

  @Override
  public String toString() {
    return toString(size(), label -> label);
  }

  /** The header and so many rows, with the first cell of each rewritten. */
  public String toString(int mostRows, UnaryOperator<String> label) {
    List<List<String>> shown =
        rows.stream().limit(mostRows + 1L).<List<String>>map(ArrayList::new).toList();
    for (List<String> row : shown) {
      if (!row.isEmpty()) {
        row.set(0, label.apply(row.get(0)));
      }
      row.replaceAll(TextTable::plain);
    }
    int[] widths = new int[shown.stream().mapToInt(List::size).max().orElse(0)];
    for (int i = 0; i < widths.length; i++) {
      int column = i;
      List<List<String>> filled = shown.stream().filter(row -> row.size() > column).toList();
      Names names = new Names(filled.stream().map(row -> row.get(column)).toList());
      for (List<String> row : filled) {
        row.set(i, names.cut(row.get(i), LONGEST_CELL));
        widths[i] = Math.max(widths[i], width(row.get(i)));
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : shown) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - width(row.get(i)));
        line.append("  ")
            .append(
                i < alignment.length() && alignment.charAt(i) == 'l'
                    ? row.get(i) + padding
                    : padding + row.get(i));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  private static int width(String text) {
    return text.codePointCount(0, text.length()) + (int) WIDE.matcher(text).results().count();
  }
}
