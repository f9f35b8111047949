package dealsmith.io.input.format.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.Utf8Ids;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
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
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/**
 * The current data page of a Parquet column, decoded whole, since the library's column reader is
 * slow to decode value by value. Each value is the number of an entry: one of the dictionary's, or
 * of the page's own. The arrays serve page after page.
 */
final class ParquetPage {
  /** The entry of a value that the definition level says is not there. */
  static final int NULL = -1;

  private static final VarHandle LITTLE_INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private final ColumnDescriptor column;
  private final ParquetTypes types;
  private int size;
  private int[] repetitions = new int[0];
  private int[] definitions = new int[0];
  private int[] numbers = new int[0];
  private Object[] entries = new Object[0];

  // Plain text stays as it is stored until it is asked for. Its entries are offsets into that.
  private boolean plainText;
  private byte[] text = new byte[0];
  private int decodedEntry = NULL;
  private String decoded = "";

  ParquetPage(ColumnDescriptor column, ParquetTypes types) {
    this.column = column;
    this.types = types;
  }

  int size() {
    return size;
  }

  int repetition(int value) {
    return repetitions[value];
  }

  int definition(int value) {
    return definitions[value];
  }

  /** Values of one page with the same entry are equal. */
  int entry(int value) {
    return numbers[value];
  }

  @Nullable Object value(int entry) {
    return entry == NULL ? null : plainText ? textAt(entry) : entries[entry];
  }

  private String textAt(int entry) {
    if (entry != decodedEntry) {
      decoded = new String(text, entry, lengthOf(entry), UTF_8);
      decodedEntry = entry;
    }
    return decoded;
  }

  /** An entry's {@link Cell#hash} if its bytes give that, else {@link Cell#NO_ID}. */
  long quickHash(int entry, long seed) {
    long offset = (long) Platform.BYTE_ARRAY_OFFSET + entry;
    return plainText && entry != NULL && Utf8Ids.isVerbatim(text, offset, lengthOf(entry))
        ? Utf8Ids.hash(text, offset, lengthOf(entry), seed)
        : Cell.NO_ID;
  }

  /** Each text follows its length. */
  private int lengthOf(int entry) {
    return (int) LITTLE_INTS.get(text, entry - Integer.BYTES);
  }

  /** Decodes a page of either version, given its column's converted dictionary. */
  void decode(DataPage page, Object[] dictionary) throws IOException {
    size = page.getValueCount();
    if (size > numbers.length) {
      repetitions = new int[size];
      definitions = new int[size];
      numbers = new int[size];
    }
    if (page instanceof DataPageV1 first) {
      ByteBufferInputStream in = first.getBytes().toInputStream();
      levels(in, first.getRlEncoding(), column.getMaxRepetitionLevel(), repetitions);
      levels(in, first.getDlEncoding(), column.getMaxDefinitionLevel(), definitions);
      values(in, first.getValueEncoding(), dictionary);
    } else {
      DataPageV2 second = (DataPageV2) page;
      levels(
          rest(second.getRepetitionLevels().toInputStream()),
          column.getMaxRepetitionLevel(),
          repetitions);
      levels(
          rest(second.getDefinitionLevels().toInputStream()),
          column.getMaxDefinitionLevel(),
          definitions);
      values(second.getData().toInputStream(), second.getDataEncoding(), dictionary);
    }
  }

  private void values(ByteBufferInputStream in, Encoding encoding, Object[] dictionary)
      throws IOException {
    int defined = column.getMaxDefinitionLevel();
    int present = defined == 0 ? size : count(defined);
    plainText =
        encoding == Encoding.PLAIN
            && column.getPrimitiveType().getLogicalTypeAnnotation()
                instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation;
    if (present > 0 && encoding.usesDictionary()) {
      lookUp(in, present, dictionary);
    } else if (present > 0 && plainText) {
      findTexts(rest(in), present);
    } else if (present > 0) {
      boolean streams = encoding == Encoding.BYTE_STREAM_SPLIT;
      ValuesReader reader =
          (streams ? Encoding.PLAIN : encoding).getValuesReader(column, ValuesType.VALUES);
      reader.initFromPage(size, streams ? interleaved(rest(in), present) : in);
      read(reader, present);
    }
    // Only the values that are there were stored. From the back, they move to their rows.
    for (int i = size - 1; present <= i; i--) {
      numbers[i] = definitions[i] == defined ? numbers[--present] : NULL;
    }
  }

  private void lookUp(ByteBufferInputStream in, int present, Object[] dictionary)
      throws IOException {
    int width = in.read();
    ParquetRuns.decode(rest(in), width, numbers, present);
    entries = dictionary;
    for (int i = 0; i < present; i++) {
      Objects.checkIndex(numbers[i], dictionary.length);
    }
  }

  private void read(ValuesReader reader, int present) {
    entries = new Object[present];
    for (int i = 0; i < present; i++) {
      entries[i] = types.next(reader);
      numbers[i] = i > 0 && entries[i].equals(entries[i - 1]) ? numbers[i - 1] : i;
    }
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

  private int count(int defined) {
    int present = 0;
    for (int i = 0; i < size; i++) {
      present += definitions[i] == defined ? 1 : 0;
    }
    return present;
  }

  /** A text that repeats the last, as ids do, shares its entry. */
  private void findTexts(ByteBuffer stored, int present) {
    int limit = stored.remaining();
    text = limit > text.length ? new byte[limit] : text;
    stored.get(text, 0, limit);
    decodedEntry = NULL;
    for (int i = 0, start = 0, end = 0, entry = NULL; i < present; i++) {
      int from = end + Integer.BYTES;
      int to = from + lengthOf(from);
      Objects.checkFromToIndex(from, to, limit);
      entry = i > 0 && Arrays.equals(text, start, end, text, from, to) ? entry : from;
      numbers[i] = entry;
      start = from;
      end = to;
    }
  }

  private void levels(ByteBufferInputStream in, Encoding encoding, int most, int[] levels)
      throws IOException {
    if (most > 0 && encoding == Encoding.RLE) {
      levels(in.slice(BytesUtils.readIntLittleEndian(in)), most, levels);
    } else if (most > 0) {
      ValuesReader packed = new ByteBitPackingValuesReader(most, Packer.BIG_ENDIAN);
      packed.initFromPage(size, in);
      for (int i = 0; i < size; i++) {
        levels[i] = packed.readInteger();
      }
    }
  }

  private void levels(ByteBuffer runs, int most, int[] levels) {
    ParquetRuns.decode(runs, BytesUtils.getWidthFromMaxInt(most), levels, size);
  }

  private static ByteBuffer rest(ByteBufferInputStream in) throws IOException {
    return in.available() == 0 ? ByteBuffer.allocate(0) : in.slice(in.available());
  }
}
