package dealsmith.io.input.format.json;

import dealsmith.io.input.cursor.GatheredValues;
import dealsmith.io.input.source.Chars;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reads the lines that most JSON logs are made of: one object of plain values, with no escape. It
 * finds the chosen fields' places and makes no object. Any other line is left to Jackson.
 */
final class FlatJsonLines {
  /** In place of a position, where the text is not what was expected. */
  static final int NOT_FLAT = -1;

  /** A whole number this long is sure to fit a long, and longer numbers are rare. */
  private static final int LONGEST_WHOLE = 18;

  private static final int LONGEST_NUMBER = 40;
  private static final char[] NULL = "null".toCharArray();
  private static final char[][] WORDS = {NULL, "true".toCharArray(), "false".toCharArray()};

  /** A field's name in its quotes, and its place among the chosen columns or -1. */
  private record Field(char[] quoted, int column) {}

  private final List<String> columns;

  /** The fields of the last line, which the next mostly repeats in the same order. */
  private final List<Field> fields = new ArrayList<>();

  // By column, where the line's value lies. They are equal if it has none.
  private final int[] starts;
  private final int[] ends;

  /** For some fields at the top of a record. */
  FlatJsonLines(List<String> columns) {
    this.columns = columns;
    starts = new int[columns.size()];
    ends = new int[columns.size()];
  }

  /** What Jackson makes of a value that this class has let pass. */
  static Object meaning(String spelling) {
    char first = spelling.charAt(0);
    if (first == '"') {
      return spelling.substring(1, spelling.length() - 1);
    } else if (first == 't' || first == 'f') {
      return first == 't';
    } else if (spelling.chars().anyMatch(c -> c == '.' || c == 'e' || c == 'E')) {
      return Double.valueOf(spelling);
    }
    long whole = Long.parseLong(spelling);
    return whole == (int) whole ? (Object) (int) whole : (Object) whole;
  }

  /**
   * Gives a line's values to one row of a batch.
   *
   * @param text in which the line ends with a line feed
   * @return the position of that line feed, or {@link #NOT_FLAT} if nothing was given
   */
  int gather(char[] text, int start, GatheredValues[] values, int[][] ids, int row) {
    int end = find(text, start);
    for (int column = 0; end != NOT_FLAT && column < starts.length; column++) {
      boolean absent = starts[column] == ends[column] || text[starts[column]] == NULL[0];
      ids[column][row] = absent ? 0 : values[column].add(text, starts[column], ends[column]);
    }
    return end;
  }

  private int find(char[] text, int start) {
    System.arraycopy(starts, 0, ends, 0, starts.length);
    int at = start;
    for (int nth = 0; text[at] == (nth == 0 ? '{' : ','); nth++) {
      at = afterSpaces(text, at + 1);
      if (!(nth < fields.size() && spells(text, at, fields.get(nth).quoted))
          && !learn(text, at, nth)) {
        return NOT_FLAT;
      }
      Field field = fields.get(nth);
      at = afterSpaces(text, at + field.quoted.length);
      if (text[at] != ':') {
        return NOT_FLAT;
      }
      int from = afterSpaces(text, at + 1);
      int to = text[from] == '"' ? afterText(text, from) : afterBareValue(text, from);
      if (to == NOT_FLAT) {
        return NOT_FLAT;
      } else if (field.column >= 0) {
        starts[field.column] = from;
        ends[field.column] = to;
      }
      at = afterSpaces(text, to);
    }
    return at > start && text[at] == '}' && text[at + 1] == '\n' ? at + 1 : NOT_FLAT;
  }

  /** Notes the name of a line's field, if a name stands there. */
  private boolean learn(char[] text, int from, int nth) {
    int to = text[from] == '"' ? afterText(text, from) : NOT_FLAT;
    if (to == NOT_FLAT) {
      return false;
    }
    Field field =
        new Field(
            Arrays.copyOfRange(text, from, to),
            columns.indexOf(new String(text, from + 1, to - from - 2)));
    if (nth < fields.size()) {
      fields.set(nth, field);
    } else {
      fields.add(field);
    }
    return true;
  }

  private static boolean spells(char[] text, int from, char[] word) {
    int to = from + word.length;
    return to < text.length && Chars.same(text, from, word, 0, word.length);
  }

  private static int afterSpaces(char[] text, int from) {
    int at = from;
    while (text[at] == ' ') {
      at++;
    }
    return at;
  }

  private static int afterText(char[] text, int quote) {
    int at = Chars.find(text, quote + 1, text.length, '"', '\\');
    // Of the characters that come before the quote in ASCII, these two are plain.
    while (text[at] == ' ' || text[at] == '!') {
      at = Chars.find(text, at + 1, text.length, '"', '\\');
    }
    return text[at] == '"' ? at + 1 : NOT_FLAT;
  }

  private static int afterBareValue(char[] text, int from) {
    if (text[from] <= '9') {
      return afterNumber(text, from);
    }
    for (char[] word : WORDS) {
      if (spells(text, from, word)) {
        return from + word.length;
      }
    }
    return NOT_FLAT;
  }

  private static int afterNumber(char[] text, int from) {
    int first = text[from] == '-' ? from + 1 : from;
    int at = text[first] == '0' ? first + 1 : afterDigits(text, first);
    if (at == NOT_FLAT || at - first > LONGEST_WHOLE) {
      return NOT_FLAT;
    }
    at = text[at] == '.' ? afterDigits(text, at + 1) : at;
    if (at != NOT_FLAT && (text[at] == 'e' || text[at] == 'E')) {
      at = afterDigits(text, text[at + 1] == '-' || text[at + 1] == '+' ? at + 2 : at + 1);
    }
    return at - from > LONGEST_NUMBER ? NOT_FLAT : at;
  }

  private static int afterDigits(char[] text, int from) {
    int at = from;
    while (text[at] >= '0' && text[at] <= '9') {
      at++;
    }
    return at > from ? at : NOT_FLAT;
  }
}
