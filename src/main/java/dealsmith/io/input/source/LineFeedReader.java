package dealsmith.io.input.source;

import dealsmith.error.DealsmithException;
import java.io.IOException;
import java.io.Reader;

/**
 * Text in which every line ends in a line feed alone, and none is longer than the limit, if it has
 * one.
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
      for (int i = offset; i < offset + read; i++) {
        char c = into[i];
        if (c != '\n' || !afterReturn) {
          into[offset + kept++] = c == '\r' ? '\n' : c;
        }
        afterReturn = c == '\r';
        lineLength = c == '\n' || c == '\r' ? 0 : lineLength + 1;
        if (lineLength > MAX_LINE && limited) {
          throw DealsmithException.input(
              "a line is longer than the limit of "
                  + MAX_LINE
                  + " characters. Write one record a line.");
        }
      }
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
