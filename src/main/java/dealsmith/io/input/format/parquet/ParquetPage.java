package dealsmith.io.input.format.parquet;

import dealsmith.io.input.cursor.Entries;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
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
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/**
 * The current data page of a Parquet column, decoded whole, since the library's column reader is
 * slow to decode value by value. Each value is the id of an entry: one of the dictionary's, or of
 * the page's own. The arrays serve page after page.
 */
final class ParquetPage {
  private final ColumnDescriptor column;
  private final ParquetTypes types;
  private int size;
  private int[] repetitions = new int[0];
  private int[] definitions = new int[0];
  private int[] ids = new int[0];
  private int[] textStarts = new int[0];
  private Entries entries = Entries.of(List.of());

  /** Whether every value is there, in which case the definition levels are not decoded. */
  private boolean full;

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
    return full ? column.getMaxDefinitionLevel() : definitions[value];
  }

  /** For each value, the id of its entry. */
  int[] ids() {
    return ids;
  }

  Entries entries() {
    return entries;
  }

  /** Decodes a page of either version, given its column's dictionary. */
  void decode(DataPage page, Entries dictionary) throws IOException {
    size = page.getValueCount();
    if (size > ids.length) {
      repetitions = new int[size];
      definitions = new int[size];
      ids = new int[size];
      textStarts = new int[types.isText() ? size + 1 : 0];
    }
    int deepest = column.getMaxRepetitionLevel();
    int defined = column.getMaxDefinitionLevel();
    if (page instanceof DataPageV1 first) {
      ByteBufferInputStream in = first.getBytes().toInputStream();
      if (levels(in, first.getRlEncoding(), deepest, repetitions) && deepest > 0) {
        Arrays.fill(repetitions, deepest);
      }
      full = levels(in, first.getDlEncoding(), defined, definitions);
      values(in, first.getValueEncoding(), dictionary);
    } else {
      DataPageV2 second = (DataPageV2) page;
      if (levels(rest(second.getRepetitionLevels().toInputStream()), deepest, repetitions)
          && deepest > 0) {
        Arrays.fill(repetitions, deepest);
      }
      full = levels(rest(second.getDefinitionLevels().toInputStream()), defined, definitions);
      values(second.getData().toInputStream(), second.getDataEncoding(), dictionary);
    }
  }

  private void values(ByteBufferInputStream stored, Encoding given, Entries dictionary)
      throws IOException {
    int defined = column.getMaxDefinitionLevel();
    int present = full ? size : count(defined);
    boolean streams = present > 0 && given == Encoding.BYTE_STREAM_SPLIT;
    ByteBufferInputStream in = streams ? interleaved(rest(stored), present) : stored;
    Encoding encoding = streams ? Encoding.PLAIN : given;
    PrimitiveTypeName type = column.getPrimitiveType().getPrimitiveTypeName();
    if (present == 0) {
      entries = Entries.of(Collections.singletonList(null));
    } else if (encoding.usesDictionary()) {
      lookUp(in, present, dictionary);
    } else if (encoding == Encoding.PLAIN && types.isText()) {
      entries = ParquetValues.texts(rest(in), present, ids, textStarts);
    } else if (encoding == Encoding.PLAIN
        && (type == PrimitiveTypeName.DOUBLE || type == PrimitiveTypeName.INT64)) {
      entries =
          ParquetValues.words(rest(in), present, ids, type == PrimitiveTypeName.DOUBLE, types);
    } else if (encoding == Encoding.PLAIN && type == PrimitiveTypeName.INT96) {
      entries = ParquetValues.legacyTimes(rest(in), present, ids, types);
    } else {
      ValuesReader reader = encoding.getValuesReader(column, ValuesType.VALUES);
      reader.initFromPage(size, in);
      entries = ParquetValues.others(reader, present, ids, types);
    }
    // Only the values that are there were stored. From the back, they move to their rows.
    for (int i = size - 1; present <= i; i--) {
      ids[i] = definitions[i] == defined ? ids[--present] : 0;
    }
  }

  private void lookUp(ByteBufferInputStream in, int present, Entries dictionary)
      throws IOException {
    int width = in.read();
    ParquetRuns.decode(rest(in), width, ids, present);
    entries = dictionary;
    if (!countFromOne(ids, present, dictionary.size() - 2)) {
      throw new IOException("a page refers to a value that its dictionary lacks");
    }
  }

  /** Makes room for the id 0, and says whether all ids were from 0 to a highest. */
  private static boolean countFromOne(int[] ids, int count, int highest) {
    int outside = 0;
    for (int i = 0; i < count; i++) {
      int id = ids[i];
      outside |= id | (highest - id);
      ids[i] = id + 1;
    }
    return outside >= 0;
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

  /** Decodes a page's levels, unless all are the highest, which it then says. */
  private boolean levels(ByteBufferInputStream in, Encoding encoding, int most, int[] levels)
      throws IOException {
    if (most == 0 || encoding == Encoding.RLE) {
      return most == 0 || levels(in.slice(BytesUtils.readIntLittleEndian(in)), most, levels);
    }
    ValuesReader packed = new ByteBitPackingValuesReader(most, Packer.BIG_ENDIAN);
    packed.initFromPage(size, in);
    for (int i = 0; i < size; i++) {
      levels[i] = packed.readInteger();
    }
    return false;
  }

  private boolean levels(ByteBuffer runs, int most, int[] levels) {
    if (most == 0 || ParquetRuns.isOneRun(runs.duplicate(), most, size)) {
      return true;
    }
    ParquetRuns.decode(runs, BytesUtils.getWidthFromMaxInt(most), levels, size);
    return false;
  }

  private static ByteBuffer rest(ByteBufferInputStream in) throws IOException {
    return in.available() == 0 ? ByteBuffer.allocate(0) : in.slice(in.available());
  }
}
