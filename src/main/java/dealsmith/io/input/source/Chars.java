package dealsmith.io.input.source;

import java.nio.ByteOrder;
import java.util.Objects;
import org.apache.spark.unsafe.Platform;

/**
 * Works on short pieces of text four characters at a time. The JDK's own ways take longer to start
 * than such a piece takes to read.
 */
public final class Chars {
  private static final int WORD = Long.BYTES / Character.BYTES;
  private static final long EACH = 0x0001000100010001L;
  private static final long HIGH_BITS = EACH << 15;

  private Chars() {}

  /** A hash of a piece, of which the highest bits are the best. */
  public static long hash(char[] text, int from, int length) {
    Objects.checkFromIndexSize(from, length, text.length);
    long hash = length;
    for (int at = 0; at < length - WORD; at += WORD) {
      hash = Long.rotateLeft((hash ^ word(text, from + at)) * 0x9e3779b97f4a7c15L, 29);
    }
    return (hash ^ last(text, from, length)) * 0x9e3779b97f4a7c15L;
  }

  /** Whether two pieces of one length are alike. */
  public static boolean same(char[] a, int fromA, char[] b, int fromB, int length) {
    Objects.checkFromIndexSize(fromA, length, a.length);
    Objects.checkFromIndexSize(fromB, length, b.length);
    long differing = last(a, fromA, length) ^ last(b, fromB, length);
    for (int at = 0; at < length - WORD; at += WORD) {
      differing |= word(a, fromA + at) ^ word(b, fromB + at);
    }
    return differing == 0;
  }

  /**
   * The first place before an end that holds a character up to the highest, or one other, or else
   * that end. Both must be ASCII.
   */
  public static int find(char[] text, int from, int to, char highest, char other) {
    Objects.checkFromToIndex(from, to, text.length);
    int at = from;
    for (; at + WORD <= to; at += WORD) {
      long word = word(text, at);
      long found = below(word, highest + 1) | below(word ^ (other * EACH), 1);
      if (found != 0) {
        return at + Long.numberOfTrailingZeros(found) / Character.SIZE;
      }
    }
    while (at < to && text[at] > highest && text[at] != other) {
      at++;
    }
    return at;
  }

  /** Marks the first of four characters that is under a limit, and perhaps some after it. */
  private static long below(long word, int limit) {
    return (word - limit * EACH) & ~word & HIGH_BITS;
  }

  /** A piece's last four characters, or all of a shorter one. */
  private static long last(char[] text, int from, int length) {
    if (length >= WORD) {
      return word(text, from + length - WORD);
    }
    return length == 0
        ? 0
        : text[from] | (long) text[from + length / 2] << 16 | (long) text[from + length - 1] << 32;
  }

  /** Four characters that are known to lie within the array, the first in the lowest bits. */
  private static long word(char[] text, int at) {
    // Spark gives no offset for characters, which lie in an array as shorts do.
    long word = Platform.getLong(text, Platform.SHORT_ARRAY_OFFSET + (long) Character.BYTES * at);
    return ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN
        ? word
        : word << 48 | (word & 0xffff0000L) << 16 | (word >>> 16 & 0xffff0000L) | word >>> 48;
  }
}
