package dealsmith.io.input.format.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Parquet's hybrid encoding of numbers of some bits each. A run starts with a varint: if even, half
 * of it counts repeats of one number; if odd, half counts groups of eight packed ones.
 */
final class ParquetRuns {
  private static final int NARROW = 16;

  private ParquetRuns() {}

  /** Decodes so many numbers into the start of an array. */
  static void decode(ByteBuffer in, int width, int[] numbers, int size) {
    if (width == 0) {
      Arrays.fill(numbers, 0, size, 0);
      return;
    }
    in.order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < size; ) {
      long header = header(in);
      boolean packed = (header & 1) == 1;
      int end = (int) Math.min(size, at + (header >> 1) * (packed ? 8 : 1));
      unpack(in, width, numbers, at, packed ? end : at + 1);
      if (!packed) {
        Arrays.fill(numbers, at, end, numbers[at]);
      }
      at = end;
    }
  }

  /** Whether so many numbers all repeat a given one, which fits a byte. */
  static boolean isOneRun(ByteBuffer in, int number, int size) {
    long header = in.hasRemaining() ? header(in) : 1;
    return (header & 1) == 0 && header >> 1 >= size && in.get() == number;
  }

  private static long header(ByteBuffer in) {
    long header = 0;
    for (int shift = 0, part = -1; part < 0; shift += 7) {
      part = in.get();
      header |= (part & 0x7fL) << shift;
    }
    return header;
  }

  /** Needs no byte beyond the last number, since some writers leave out the padding. */
  private static void unpack(ByteBuffer in, int width, int[] numbers, int from, int to) {
    int start = in.position();
    int lastWord = in.limit() - Long.BYTES;
    long mask = (1L << width) - 1;
    int i = from;
    // Eight narrow numbers fill whole bytes, and each four of them fit a word.
    for (int at = start;
        width <= NARROW && i + 8 <= to && at + width / 2 <= lastWord;
        i += 8, at += width) {
      four(in.getLong(at), width, numbers, i);
      four(in.getLong(at + width / 2) >>> (4 * (width & 1)), width, numbers, i + 4);
    }
    long bit = (long) (i - from) * width;
    for (; i < to; i++, bit += width) {
      int at = start + (int) (bit >>> 3);
      numbers[i] = (int) (((at <= lastWord ? in.getLong(at) : tail(in, at)) >>> (bit & 7)) & mask);
    }
    in.position(start + (int) ((bit + 7) >>> 3));
  }

  private static void four(long word, int width, int[] numbers, int at) {
    int mask = (1 << width) - 1;
    numbers[at] = (int) word & mask;
    numbers[at + 1] = (int) (word >>> width) & mask;
    numbers[at + 2] = (int) (word >>> (2 * width)) & mask;
    numbers[at + 3] = (int) (word >>> (3 * width)) & mask;
  }

  /** The last bytes as a word. */
  private static long tail(ByteBuffer in, int from) {
    long word = 0;
    for (int at = in.limit() - 1; at >= from; at--) {
      word = (word << Byte.SIZE) | (in.get(at) & 0xffL);
    }
    return word;
  }
}
