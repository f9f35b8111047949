package dealsmith.io.input.source;

import dealsmith.error.DealsmithException;
import java.io.IOException;
import java.io.Reader;

/**
 * Text with every line end turned into a single line feed. A line of over 8 million characters is
 * refused, unless {@link #ofAnyLength} was called.
 */
public final class LineFeedReader extends Reader {
  private static final int MAX_LINE = 8_000_000;

  private final Reader in;
  private boolean limited = true;
  private long lineLength;
  private boolean afterReturn;
  private boolean ended;

  LineFeedReader(Reader in) {
    this.in = in;
  }

  /** Lifts the limit, for a reader that never holds a whole line. */
  public LineFeedReader ofAnyLength() {
    limited = false;
    return this;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int kept = 0;
    while (kept == 0 && length > 0) {
      int read = in.read(into, offset, length);
      if (read < 0) {
        ended = true;
        return -1;
      }
      kept = endLines(into, offset, offset + read) - offset;
    }
    return kept;
  }

  /** Rewrites the line ends of some text in place, and returns its new end. */
  private int endLines(char[] text, int from, int to) {
    int kept = from;
    for (int start = from, end = from; start < to; start = ++end) {
      end = Chars.findUpTo(text, end, to, '\r');
      while (end < to && text[end] != '\n' && text[end] != '\r') {
        end = Chars.findUpTo(text, end + 1, to, '\r');
      }
      if (kept < start) {
        System.arraycopy(text, start, text, kept, end - start);
      }
      kept += end - start;
      lineLength += end - start;
      if (lineLength > MAX_LINE && limited) {
        throw DealsmithException.input(
            "a line is longer than the limit of "
                + MAX_LINE
                + " characters. Write one record a line.");
      }
      boolean atReturn = end < to && text[end] == '\r';
      if (end < to) {
        lineLength = 0;
        if (atReturn || end > start || !afterReturn) {
          text[kept++] = '\n';
        }
      }
      afterReturn = atReturn;
    }
    return kept;
  }

  /** Whether the text is used up, and its last line had no end. */
  public boolean endedMidLine() {
    return ended && lineLength > 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
