package dealsmith.io.input.cursor;

import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/** Hashes an id that is still UTF-8, which spares most ids the way through a string. */
public final class Utf8Ids {
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long HIGH_BITS = EACH_BYTE << 7;
  private static final long POINTS = '.' * EACH_BYTE;

  private Utf8Ids() {}

  /** The hash of bytes that lie where {@link Platform} finds them. Never {@link Cell#NO_ID}. */
  public static long hash(@Nullable Object base, long offset, int length, long seed) {
    return XXH64.hashUnsafeBytes(base, offset, length, seed) | 1;
  }

  /**
   * The {@link Cell#hash} of some bytes if they are {@link #isVerbatim}, else {@link Cell#NO_ID}.
   */
  public static long hashIfVerbatim(@Nullable Object base, long offset, int length, long seed) {
    return isVerbatim(base, offset, length) ? hash(base, offset, length, seed) : Cell.NO_ID;
  }

  /**
   * Whether {@link Cell#name} is sure to give the bytes back as they are. It does for ASCII with no
   * point, unless that starts like a blank or a spelling of null.
   */
  public static boolean isVerbatim(@Nullable Object base, long offset, int length) {
    int first = length == 0 ? 0 : Platform.getByte(base, offset);
    if (first <= ' ' || first == '\\' || (length == "null".length() && (first | ' ') == 'n')) {
      return false;
    }
    long suspect = 0;
    int at = 0;
    for (; at + Long.BYTES <= length; at += Long.BYTES) {
      suspect |= suspect(Platform.getLong(base, offset + at));
    }
    for (; at < length; at++) {
      suspect |= suspect(Platform.getByte(base, offset + at));
    }
    return suspect == 0;
  }

  /**
   * Not 0 if any of eight bytes is a point or not ASCII. Only a point borrows in the subtraction.
   */
  private static long suspect(long bytes) {
    return (bytes | ((bytes ^ POINTS) - EACH_BYTE)) & HIGH_BITS;
  }
}
