package dealsmith.io.input.format.csv;

import dealsmith.io.input.cursor.GatheredValues;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text whose line ends are all line feeds. A line with no quote and no backslash
 * reads the same in every {@link Dialect}, so it can be divided where it lies, without making a
 * string.
 */
final class LineBuffer {
  private final Reader in;
  private final char[] text = new char[1 << 15];
  private int position;
  private int limit;

  /** The divided line's field i lies between the characters at bounds i and i + 1. */
  private int[] bounds = new int[0];

  LineBuffer(Reader in) {
    this.in = in;
  }

  /** The next line without its end, or null if there is none. */
  @Nullable String read() throws IOException {
    StringBuilder start = null;
    while (position < limit || fill()) {
      int from = position;
      while (position < limit && text[position] != '\n') {
        position++;
      }
      int length = position - from;
      if (position < limit) {
        position++;
        return start == null
            ? new String(text, from, length)
            : start.append(text, from, length).toString();
      }
      start = (start == null ? new StringBuilder() : start).append(text, from, length);
    }
    return start == null ? null : start.toString();
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = Math.max(0, in.read(text));
    return limit > 0;
  }

  /** Finds the next line's fields if it is at hand, is plain and has so many. It stays the next. */
  boolean divide(char delimiter, int width) {
    if (bounds.length != width + 1) {
      bounds = new int[width + 1];
    }
    bounds[0] = position - 1;
    int fields = 0;
    for (int at = position; at < limit; at++) {
      char c = text[at];
      if (c == delimiter || c == '\n') {
        bounds[++fields] = at;
        if (c == '\n' || fields == width) {
          return c == '\n' && fields == width;
        }
      } else if (c == '"' || c == '\\') {
        return false;
      }
    }
    return false;
  }

  /** Whether a field of the divided line starts with a digit. */
  boolean startsWithDigit(int field) {
    return field < bounds.length - 1
        && text[bounds[field] + 1] >= '0'
        && text[bounds[field] + 1] <= '9';
  }

  /** The id of a field of the divided line, trimmed. It is 0 for one that is blank or not there. */
  int gather(int field, GatheredValues values) {
    if (field >= bounds.length - 1) {
      return 0;
    }
    int from = bounds[field] + 1;
    int to = bounds[field + 1];
    while (from < to && text[from] <= ' ') {
      from++;
    }
    while (from < to && text[to - 1] <= ' ') {
      to--;
    }
    return from == to ? 0 : values.add(text, from, to);
  }

  /** Moves past the divided line. */
  void pass() {
    position = bounds[bounds.length - 1] + 1;
  }
}
