package dealsmith.io.input.format.json;

import dealsmith.io.input.cursor.GatheredValues;
import dealsmith.io.input.source.Chars;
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

  /** Where a field lies in the text. */
  private static final class Field {
    /** Its place among the chosen columns, or -1. */
    int column;

    /** The place of the brace or comma before it. */
    int start;

    // Its value's range.
    int from;
    int to;

    /** The place of the comma or brace after it. */
    int end;

    /** Whether it is just as in the line before. */
    boolean repeated;
  }

  private final List<String> columns;

  /** The first so many are the fields of the last line. */
  private Field[] fields = new Field[0];

  private int count;

  /** For some fields at the top of a record. */
  FlatJsonLines(List<String> columns) {
    this.columns = columns;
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

  /** Says that the next line does not follow the last one, in the same text and the same batch. */
  void startAnew() {
    count = 0;
  }

  /**
   * Gives a line's values to one row of a batch.
   *
   * @param text in which the line ends with a line feed
   * @return the position of that line feed, or {@link #NOT_FLAT} if nothing was given
   */
  int gather(char[] text, int start, GatheredValues[] values, int[][] ids, int row) {
    int end = find(text, start);
    if (end == NOT_FLAT) {
      return NOT_FLAT;
    }
    for (int[] column : ids) {
      column[row] = 0;
    }
    for (int nth = 0; nth < count; nth++) {
      Field field = fields[nth];
      if (field.column >= 0) {
        ids[field.column][row] =
            field.repeated
                ? ids[field.column][row - 1]
                : text[field.from] == NULL[0]
                    ? 0
                    : values[field.column].add(text, field.from, field.to);
      }
    }
    return end;
  }

  /**
   * A line mostly repeats the names of the one before it, and the values of its auction. So the two
   * are compared, and only what differs is parsed.
   */
  private int find(char[] text, int start) {
    int known = count;
    count = 0;
    int at = start;
    int alikeUpTo = at;
    int nth = 0;
    for (; text[at] == (nth == 0 ? '{' : ','); nth++) {
      Field field = field(nth);
      if (nth < known && alikeUpTo <= at) {
        alikeUpTo = at + alike(text, field.start, start - 1, at);
      }
      int shift = at - field.start;
      field.start = at;
      field.repeated = nth < known && field.end + shift < alikeUpTo;
      if (field.repeated) {
        field.from += shift;
        field.to += shift;
        field.end += shift;
      } else {
        boolean sameName = nth < known && field.from + shift <= alikeUpTo;
        known = sameName ? known : 0;
        int afterColon = sameName ? field.from + shift : afterName(text, at + 1, nth);
        if (afterColon == NOT_FLAT || !findValue(text, afterColon, field)) {
          return NOT_FLAT;
        }
        alikeUpTo = at;
      }
      at = field.end;
    }
    if (at == start || text[at] != '}' || text[at + 1] != '\n') {
      return NOT_FLAT;
    }
    count = nth;
    return at + 1;
  }

  private Field field(int nth) {
    if (nth == fields.length) {
      fields = Arrays.copyOf(fields, nth + 1);
      fields[nth] = new Field();
    }
    return fields[nth];
  }

  /** How many characters of a range stand at a later place too. */
  private static int alike(char[] text, int from, int to, int later) {
    int most = Math.min(to - from, text.length - later);
    int alike = Arrays.mismatch(text, from, from + most, text, later, later + most);
    return alike < 0 ? most : alike;
  }

  /** Notes a field's column, and passes its colon. A column that comes twice is left to Jackson. */
  private int afterName(char[] text, int start, int nth) {
    int from = afterSpaces(text, start);
    int to = text[from] == '"' ? afterText(text, from) : NOT_FLAT;
    if (to == NOT_FLAT) {
      return NOT_FLAT;
    }
    int column = columns.indexOf(new String(text, from + 1, to - from - 2));
    for (int earlier = 0; column >= 0 && earlier < nth; earlier++) {
      if (fields[earlier].column == column) {
        return NOT_FLAT;
      }
    }
    fields[nth].column = column;
    int colon = afterSpaces(text, to);
    return text[colon] == ':' ? colon + 1 : NOT_FLAT;
  }

  private static boolean findValue(char[] text, int start, Field field) {
    int from = afterSpaces(text, start);
    int to = text[from] == '"' ? afterText(text, from) : afterBareValue(text, from);
    if (to == NOT_FLAT) {
      return false;
    }
    field.from = from;
    field.to = to;
    field.end = afterSpaces(text, to);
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
