package dealsmith.io.input.format.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.Entries;
import dealsmith.io.input.cursor.Utf8Ids;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.io.api.Binary;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/**
 * The values of a page that has no dictionary. They stay as they are stored until one is asked for.
 */
final class ParquetValues {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private ParquetValues() {}

  /**
   * Plain texts, each of which follows its length. One that repeats the last, as ids do, shares its
   * entry.
   *
   * @param starts room for each entry's place in the bytes
   */
  static Entries texts(ByteBuffer stored, int count, int[] ids, int[] starts) {
    ByteBuffer heap = onHeap(stored);
    byte[] text = heap.array();
    int limit = heap.arrayOffset() + heap.limit();
    int size = 0;
    for (int i = 0, end = heap.arrayOffset() + heap.position(), lastLength = -1; i < count; ) {
      int length = (int) INTS.get(text, end);
      int from = end + Integer.BYTES;
      Objects.checkFromIndexSize(from, length, limit);
      int stride = Integer.BYTES + length;
      int next = i + 1;
      if (length == lastLength && length >= Long.BYTES) {
        next = run(text, from, length, i, Math.min(count, i + (limit - end) / stride), ids, starts);
      } else {
        size += length == lastLength ? differs(text, from - stride, from, length) : 1;
        ids[i] = size;
        starts[size] = from;
      }
      size = ids[next - 1];
      end += (next - i) * stride;
      lastLength = length;
      i = next;
    }
    return new Texts(text, starts, size + 1);
  }

  /**
   * Numbers texts for as long as they have the length of the one before them, as ids mostly do, and
   * says where it stopped. Their places then follow from that length, and need not wait to be read.
   *
   * @param to up to here, texts of that length would lie within the array
   */
  private static int run(
      byte[] text, int start, int length, int first, int to, int[] ids, int[] starts) {
    int stride = Integer.BYTES + length;
    int tail = length - Long.BYTES;
    int header = Platform.getInt(text, (long) Platform.BYTE_ARRAY_OFFSET + start - Integer.BYTES);
    long lastHead = word(text, start - stride);
    long lastTail = word(text, start - stride + tail);
    int size = ids[first - 1];
    for (int i = first, from = start; i < to; i++, from += stride) {
      if (Platform.getInt(text, (long) Platform.BYTE_ARRAY_OFFSET + from - Integer.BYTES)
          != header) {
        return i;
      }
      long head = word(text, from);
      long end = word(text, from + tail);
      // Without a branch, since where an auction ends cannot be predicted.
      size +=
          tail > Long.BYTES
              ? differs(text, from - stride, from, length)
              : isSet((head ^ lastHead) | (end ^ lastTail));
      ids[i] = size;
      starts[size] = from;
      lastHead = head;
      lastTail = end;
    }
    return to;
  }

  /** The same bytes, in a buffer that has an array. */
  static ByteBuffer onHeap(ByteBuffer bytes) {
    return bytes.hasArray() ? bytes : ByteBuffer.allocate(bytes.remaining()).put(bytes).flip();
  }

  /** 1 if two texts of one length differ, else 0. Both are known to lie within the array. */
  private static int differs(byte[] text, int a, int b, int length) {
    if (length < Long.BYTES) {
      return Arrays.equals(text, a, a + length, text, b, b + length) ? 0 : 1;
    }
    int last = length - Long.BYTES;
    long bits = differing(text, a + last, b + last) | differing(text, a, b);
    for (int at = Long.BYTES; at < last; at += Long.BYTES) {
      bits |= differing(text, a + at, b + at);
    }
    return isSet(bits);
  }

  private static int isSet(long bits) {
    return (int) ((bits | -bits) >>> 63);
  }

  private static long differing(byte[] text, int a, int b) {
    return word(text, a) ^ word(text, b);
  }

  private static long word(byte[] text, int at) {
    return Platform.getLong(text, (long) Platform.BYTE_ARRAY_OFFSET + at);
  }

  private record Texts(byte[] text, int[] starts, int size) implements Entries {
    @Override
    public Object value(int id) {
      return new String(text, starts[id], length(id), UTF_8);
    }

    @Override
    public long quickHash(int id, long seed) {
      return Utf8Ids.hashIfVerbatim(
          text, (long) Platform.BYTE_ARRAY_OFFSET + starts[id], length(id), seed);
    }

    private int length(int id) {
      return (int) INTS.get(text, starts[id] - Integer.BYTES);
    }
  }

  /** Plain 64-bit numbers, whole or floating. One that repeats the last shares its entry. */
  static Entries words(
      ByteBuffer stored, int count, int[] ids, boolean floating, ParquetTypes types) {
    long[] words = new long[count + 1];
    stored.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(words, 1, count);
    int size = 0;
    for (int i = 0; i < count; i++) {
      long word = words[i + 1];
      size += i == 0 || word != words[size] ? 1 : 0;
      words[size] = word;
      ids[i] = size;
    }
    return new Words(words, size + 1, floating, types);
  }

  private record Words(long[] words, int size, boolean floating, ParquetTypes types)
      implements Entries {
    @Override
    public Object value(int id) {
      return floating ? Double.valueOf(number(id)) : types.of(words[id]);
    }

    @Override
    public double number(int id) {
      return floating ? Double.longBitsToDouble(words[id]) : Cell.numberOf(value(id));
    }
  }

  /**
   * Times in twelve bytes each, as Spark and Hive write them by default. Few are ever asked for.
   */
  static Entries legacyTimes(ByteBuffer stored, int count, int[] ids, ParquetTypes types) {
    int width = LegacyTimes.WIDTH;
    ByteBuffer heap = onHeap(stored);
    byte[] bytes = heap.array();
    int first = heap.arrayOffset() + heap.position();
    Objects.checkFromIndexSize(0, Math.multiplyExact(count, width), heap.remaining());
    int[] starts = new int[count + 1];
    int size = 0;
    for (int i = 0, from = first; i < count; i++, from += width) {
      size += i == 0 ? 1 : differs(bytes, from - width, from, width);
      ids[i] = size;
      starts[size] = from;
    }
    return new LegacyTimes(bytes, starts, size + 1, types);
  }

  private record LegacyTimes(byte[] bytes, int[] starts, int size, ParquetTypes types)
      implements Entries {
    static final int WIDTH = 12;

    @Override
    public Object value(int id) {
      return types.of(Binary.fromConstantByteArray(bytes, starts[id], WIDTH));
    }
  }

  /** Values of any other type or encoding, through the library. */
  static Entries others(ValuesReader reader, int count, int[] ids, ParquetTypes types) {
    List<@Nullable Object> values = new ArrayList<>();
    values.add(null);
    for (int i = 0; i < count; i++) {
      Object value = types.next(reader);
      if (!value.equals(values.get(values.size() - 1))) {
        values.add(value);
      }
      ids[i] = values.size() - 1;
    }
    return Entries.of(values);
  }
}
