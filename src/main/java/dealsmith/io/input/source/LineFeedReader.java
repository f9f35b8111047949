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
      int read = in.read(into, offset, Math.min(length, MAX_LINE));
      if (read < 0) {
        ended = true;
        return -1;
      }
      kept = endLines(into, offset, read);
    }
    return kept;
  }

  /**
   * Rewrites the line ends of some text in place, and returns its new length. Java searches a
   * string so much faster than an array that the copy pays.
   */
  private int endLines(char[] text, int from, int length) {
    String piece = new String(text, from, length);
    boolean endsLastLine = afterReturn && piece.startsWith("\n");
    afterReturn = piece.endsWith("\r");
    if (endsLastLine || piece.indexOf('\r') >= 0) {
      piece = piece.substring(endsLastLine ? 1 : 0).replace("\r\n", "\n").replace('\r', '\n');
      piece.getChars(0, piece.length(), text, from);
    }
    int firstEnd = piece.indexOf('\n');
    lineLength += firstEnd < 0 ? piece.length() : firstEnd;
    if (lineLength > MAX_LINE && limited) {
      throw DealsmithException.input(
          "a line is longer than the limit of "
              + MAX_LINE
              + " characters. Write one record a line.");
    }
    if (firstEnd >= 0) {
      lineLength = piece.length() - 1L - piece.lastIndexOf('\n');
    }
    return piece.length();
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
