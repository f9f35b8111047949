package dealsmith.io.input.format.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.GatheredValues;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream of JSON into the texts of its records, passing over the brackets, commas and line
 * breaks between them. A parser could not go on after a broken record, so this comes before it.
 */
final class JsonRecords {
  private static final int MAX_RECORD = 64_000_000;
  private static final int END = -1;
  private static final Pattern SCALAR = Pattern.compile("(null|true|false|-?[\\d.]+)\\s*");
  private static final Pattern NEXT_RECORD = Pattern.compile("[}\n]\\s*\\{\\s*\"");

  /** What a line break means. */
  enum Shape {
    /** Nothing. */
    DOCUMENT,
    /** The end of a broken record, unless the next line looks like more of it. */
    LINES,
    /** The same, and a record may have other text before it. */
    PREFIXED_LINES
  }

  private final Reader in;
  private final Shape shape;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder text = new StringBuilder();
  private int position;
  private int limit;
  private int openArrays;
  private int indent;
  private boolean unfinished;

  /** A parser of the buffer's whole lines that stands at the position, if there is one. */
  private @Nullable JsonParser lines;

  private int linesEnd;

  JsonRecords(Reader in, Shape shape) {
    this.in = in;
    this.shape = shape;
  }

  /**
   * The next record, parsed, if it starts the next line and is sound and whole on that. Most are,
   * and they need no cutting. Otherwise this gives null, and {@link #next} has to be asked.
   */
  @Nullable Map<?, ?> nextLine(JsonTrees trees) throws IOException {
    if (shape == Shape.DOCUMENT
        || position + 1 >= linesEnd
        || buffer[position] != '\n'
        || buffer[position + 1] != '{') {
      return null;
    }
    if (lines == null) {

      lines = trees.parser(buffer, position, linesEnd);
    }
    int line = lines.currentLocation().getLineNr() + 1;
    try {
      Map<?, ?> record = trees.next(lines);
      JsonLocation end = lines.currentLocation();
      if (end.getLineNr() == line) {
        // The line starts one past the position, and its columns count from 1.
        position += end.getColumnNr();
        indent = 0;
        return record;
      }
    } catch (JsonProcessingException e) {
      // It is cut out and parsed again, which tells what is wrong with it.
    }
    return null;
  }

  /**
   * Gives the next lines to a batch for as long as they are flat, and says where its empty rows
   * start.
   */
  int gatherFlat(FlatJsonLines flat, GatheredValues[] values, int[][] ids, int from) {
    flat.startAnew();
    int row = from;
    while (shape == Shape.LINES
        && row < Batch.MAX_ROWS
        && position + 1 < linesEnd
        && buffer[position] == '\n') {
      int end = flat.gather(buffer, position + 1, values, ids, row);
      if (end == FlatJsonLines.NOT_FLAT) {
        break;
      }
      position = end;
      indent = 0;
      // The parser no longer stands at the position. It holds nothing that has to be closed.
      lines = null;
      row++;
    }
    return row;
  }

  /** The next record, or the text that stands in the place of one, or null at the end. */
  @Nullable String next() throws IOException {
    if (lines != null) {
      lines.close();
      lines = null;
    }
    text.setLength(0);
    for (int c = peek(); c != END; c = peek()) {
      if (c == '{') {
        return record();
      } else if (c == '\n') {
        startLine();
      } else if (c == '[' || c == ']') {
        position++;
        if (shape != Shape.PREFIXED_LINES) {
          openArrays = Math.max(0, openArrays + (c == '[' ? 1 : -1));
        }
      } else if (c == ',' || c == '\uFEFF' || Character.isWhitespace(c)) {
        position++;
      } else if (!passedPrefix()) {
        return text.toString();
      }
    }
    if (openArrays > 0) {
      throw new EOFException("its last array is cut short");
    }
    return null;
  }

  /** Reads text that is no record, and says whether it was only the prefix of one. */
  private boolean passedPrefix() throws IOException {
    if (shape == Shape.PREFIXED_LINES) {
      takeUntil("{\n");
      boolean prefix = peek() == '{';
      text.setLength(prefix ? 0 : text.length());
      return prefix;
    }
    takeUntil(",]{\n");
    if (shape == Shape.LINES && !(openArrays > 0 && SCALAR.matcher(text).matches())) {
      takeUntil("\n");
      openArrays = 0;
    }
    return false;
  }

  private void takeUntil(String stops) throws IOException {
    for (int c = peek(); c != END && stops.indexOf(c) < 0; c = peek()) {
      take(position + 1);
    }
    unfinished = peek() == END;
  }

  private String record() throws IOException {
    int firstIndent = indent;
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    while (peek() != END) {
      int end = position;
      for (; end < limit && buffer[end] != '\n'; end++) {
        char c = buffer[end];
        if (quoted) {
          quoted = escaped || c != '"';
          escaped = !escaped && c == '\\';
        } else if (c == '"') {
          quoted = true;
        } else if (c == '{') {
          depth++;
        } else if (c == '}' && --depth == 0) {
          take(end + 1);
          unfinished = false;
          return text.toString();
        }
      }
      take(end);
      if (end < limit) {
        startLine();
        boolean goesOn = indent > firstIndent || "\"}],".indexOf(peek()) >= 0;
        if (quoted || !(goesOn || shape == Shape.DOCUMENT)) {
          unfinished = false;
          return text.toString();
        }
        text.append('\n');
      }
    }
    unfinished = true;
    return text.toString();
  }

  private void startLine() throws IOException {
    position++;
    for (indent = 0; peek() == ' ' || peek() == '\t'; indent++) {
      position++;
    }
  }

  /** Stops the file unless the last text, which does not parse, stands for one record at most. */
  void requireOneBroken() throws IOException {
    if (unfinished) {
      throw new EOFException("its last record is cut short");
    }
    if (shape == Shape.DOCUMENT || openArrays > 0 || NEXT_RECORD.matcher(text).find()) {
      throw new IOException(
          "a broken JSON record hides where the next one starts: "
              + text.substring(0, Math.min(80, text.length())).replace('\n', ' '));
    }
  }

  private void take(int end) {
    text.append(buffer, position, end - position);
    position = end;
    if (text.length() > MAX_RECORD && shape != Shape.DOCUMENT) {
      throw DealsmithException.input(
          "a JSON record is longer than the limit of "
              + MAX_RECORD
              + " characters. Write a record for each auction or bid.");
    }
  }

  private int peek() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, in.read(buffer));
      linesEnd = Math.max(0, limit - 1);
      while (linesEnd > 0 && buffer[linesEnd] != '\n') {
        linesEnd--;
      }
    }
    return position < limit ? buffer[position] : END;
  }
}
