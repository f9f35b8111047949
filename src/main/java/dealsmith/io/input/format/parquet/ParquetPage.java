package dealsmith.io.input.format.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.bitpacking.ByteBitPackingValuesReader;
import org.apache.parquet.column.values.bitpacking.Packer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.jspecify.annotations.Nullable;

/**
 * One data page of a Parquet column, decoded whole. The library's column reader decodes value by
 * value, which took half of a scan's time.
 *
 * @param values null where the definition level says that there is none
 */
record ParquetPage(int[] repetitions, int[] definitions, @Nullable Object[] values) {
  static final ParquetPage EMPTY = new ParquetPage(new int[0], new int[0], new Object[0]);

  /** Decodes a page of either version, given its column's converted dictionary. */
  static ParquetPage of(
      DataPage page, ColumnDescriptor column, ParquetTypes types, Object[] dictionary)
      throws IOException {
    int size = page.getValueCount();
    int[] repetitions;
    int[] definitions;
    ByteBufferInputStream in;
    Encoding encoding;
    if (page instanceof DataPageV1 first) {
      in = first.getBytes().toInputStream();
      encoding = first.getValueEncoding();
      repetitions = levels(in, first.getRlEncoding(), column.getMaxRepetitionLevel(), size);
      definitions = levels(in, first.getDlEncoding(), column.getMaxDefinitionLevel(), size);
    } else {
      DataPageV2 second = (DataPageV2) page;
      in = second.getData().toInputStream();
      encoding = second.getDataEncoding();
      repetitions =
          runs(
              rest(second.getRepetitionLevels().toInputStream()),
              BytesUtils.getWidthFromMaxInt(column.getMaxRepetitionLevel()),
              size);
      definitions =
          runs(
              rest(second.getDefinitionLevels().toInputStream()),
              BytesUtils.getWidthFromMaxInt(column.getMaxDefinitionLevel()),
              size);
    }
    ParquetPage decoded = new ParquetPage(repetitions, definitions, new Object[size]);
    int present =
        column.getMaxDefinitionLevel() == 0
            ? size
            : count(definitions, column.getMaxDefinitionLevel());
    if (present == 0) {
      return decoded;
    } else if (encoding.usesDictionary()) {
      decoded.lookUp(in, column.getMaxDefinitionLevel(), present, dictionary);
    } else if (encoding == Encoding.PLAIN
        && column.getPrimitiveType().getLogicalTypeAnnotation()
            instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation) {
      byte[] bytes = new byte[in.available()];
      rest(in).get(bytes);
      decoded.readText(bytes, column.getMaxDefinitionLevel());
    } else {
      boolean streams = encoding == Encoding.BYTE_STREAM_SPLIT;
      ValuesReader reader =
          (streams ? Encoding.PLAIN : encoding).getValuesReader(column, ValuesType.VALUES);
      reader.initFromPage(size, streams ? interleaved(rest(in), present) : in);
      decoded.read(reader, column, types);
    }
    return decoded;
  }

  /**
   * All first bytes, then all second ones and so on, as plain values. Spark 3.5 does only floats.
   */
  private static ByteBufferInputStream interleaved(ByteBuffer streams, int count) {
    byte[] plain = new byte[streams.remaining()];
    int width = plain.length / count;
    for (int part = 0; part < width; part++) {
      for (int at = part; at < count * width; at += width) {
        plain[at] = streams.get();
      }
    }
    return ByteBufferInputStream.wrap(ByteBuffer.wrap(plain));
  }

  private static int count(int[] definitions, int defined) {
    int present = 0;
    for (int definition : definitions) {
      present += definition == defined ? 1 : 0;
    }
    return present;
  }

  private void lookUp(ByteBufferInputStream in, int defined, int present, Object[] dictionary)
      throws IOException {
    int width = in.read();
    int[] ids = runs(rest(in), width, present);
    for (int i = 0, next = 0; i < values.length; i++) {
      if (definitions[i] == defined) {
        values[i] = dictionary[ids[next++]];
      }
    }
  }

  /** Each text follows its length. One that repeats the last, as ids do, is not decoded again. */
  private void readText(byte[] bytes, int defined) {
    ByteBuffer lengths = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    String text = "";
    for (int i = 0, start = 0, end = 0; i < values.length; i++) {
      if (definitions[i] == defined) {
        int from = end + Integer.BYTES;
        int to = from + lengths.getInt(end);
        if (!Arrays.equals(bytes, start, end, bytes, from, to)) {
          text = new String(bytes, from, to - from, UTF_8);
        }
        values[i] = text;
        start = from;
        end = to;
      }
    }
  }

  private void read(ValuesReader reader, ColumnDescriptor column, ParquetTypes types) {
    for (int i = 0; i < values.length; i++) {
      if (definitions[i] == column.getMaxDefinitionLevel()) {
        values[i] = types.next(reader);
      }
    }
  }

  private static int[] levels(ByteBufferInputStream in, Encoding encoding, int most, int size)
      throws IOException {
    if (most == 0) {
      return new int[size];
    } else if (encoding == Encoding.RLE) {
      return runs(
          in.slice(BytesUtils.readIntLittleEndian(in)), BytesUtils.getWidthFromMaxInt(most), size);
    }
    ValuesReader packed = new ByteBitPackingValuesReader(most, Packer.BIG_ENDIAN);
    packed.initFromPage(size, in);
    return IntStream.generate(packed::readInteger).limit(size).toArray();
  }

  private static ByteBuffer rest(ByteBufferInputStream in) throws IOException {
    return in.available() == 0 ? ByteBuffer.allocate(0) : in.slice(in.available());
  }

  /**
   * Parquet's hybrid encoding of numbers of some bits each. A run starts with a varint: if even,
   * half of it counts repeats of one number; if odd, half counts groups of eight packed ones.
   */
  private static int[] runs(ByteBuffer in, int width, int size) {
    int[] numbers = new int[size];
    in.order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at < size && width > 0; ) {
      long header = 0;
      for (int shift = 0, part = -1; part < 0; shift += 7) {
        part = in.get();
        header |= (part & 0x7fL) << shift;
      }
      boolean packed = (header & 1) == 1;
      int end = (int) Math.min(size, at + (header >> 1) * (packed ? 8 : 1));
      unpack(in, width, numbers, at, packed ? end : at + 1);
      if (!packed) {
        Arrays.fill(numbers, at, end, numbers[at]);
      }
      at = end;
    }
    return numbers;
  }

  /** Reads no byte beyond the last number, since some writers leave out the padding. */
  private static void unpack(ByteBuffer in, int width, int[] numbers, int from, int to) {
    long bits = 0;
    for (int i = from, held = 0; i < to; i++, held -= width) {
      if (held < width && (long) (to - i) * width - held >= Integer.SIZE) {
        bits |= Integer.toUnsignedLong(in.getInt()) << held;
        held += Integer.SIZE;
      }
      for (; held < width; held += 8) {
        bits |= (in.get() & 0xffL) << held;
      }
      numbers[i] = (int) (bits & ((1L << width) - 1));
      bits >>>= width;
    }
  }
}
