package dealsmith.io.input.format.parquet;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.Entries;
import dealsmith.io.input.cursor.Utf8Ids;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/**
 * One Parquet column, page after page. A dictionary's entries are converted once each, when they
 * are first asked for.
 */
final class ParquetColumn {
  final ColumnDescriptor descriptor;
  final ParquetPage page;

  /** How many of the arrays that hold the bid it lies within. */
  final int sharedArrays;

  /** For a column that also lies in arrays of its own. */
  final @Nullable ParquetPairing pairing;

  /** The place in the page of the next value. */
  int next;

  private final ParquetTypes types;
  private final SnappyPages snappy;
  private final SnappyPages.Room room = new SnappyPages.Room();
  private @Nullable PageReader pages;
  private Entries dictionary = Entries.of(List.of());

  ParquetColumn(
      ColumnDescriptor descriptor,
      SnappyPages snappy,
      ParquetTypes types,
      int sharedArrays,
      @Nullable ParquetPairing pairing) {
    this.descriptor = descriptor;
    this.snappy = snappy;
    this.types = types;
    this.sharedArrays = sharedArrays;
    this.pairing = pairing;
    page = new ParquetPage(descriptor, types);
  }

  /** Moves to the start of a row group. */
  void start(PageReader rowGroup) throws IOException {
    pages = rowGroup;
    next = page.size();
    DictionaryPage stored = rowGroup.readDictionaryPage();
    dictionary =
        stored == null
            ? Entries.of(List.of())
            : new Converted(stored.getEncoding().initDictionary(descriptor, stored));
  }

  /** The number of values left in the page. */
  int left() {
    return page.size() - next;
  }

  /**
   * Whether the row group has another value. Turning the page for it ends the entries of the last.
   */
  boolean hasNext() throws IOException {
    while (left() == 0) {
      DataPage stored = pages == null ? null : snappy.read(pages, room);
      if (stored == null) {
        return false;
      }
      page.decode(stored, dictionary);
      next = 0;
    }
    return true;
  }

  void requireNext() throws IOException {
    if (!hasNext()) {
      throw new EOFException("one of its columns ends too soon");
    }
  }

  /** The element for the next place in the bid column, which repeats at the given level. */
  @Nullable Object pair(ParquetPairing elements, int repetition, boolean holdsBid)
      throws IOException {
    elements.beforeBid(repetition);
    if (repetition <= sharedArrays) {
      requireNext();
      elements.add(repetition, take());
      while (hasNext() && page.repetition(next) > sharedArrays) {
        elements.add(page.repetition(next), take());
      }
    }
    return elements.next(repetition, holdsBid);
  }

  private @Nullable Object take() {
    int id = page.ids()[next++];
    return id == 0 ? null : page.entries().value(id);
  }

  private final class Converted implements Entries {
    private final Dictionary stored;
    private final @Nullable Object[] values;

    Converted(Dictionary stored) {
      this.stored = stored;
      values = new Object[stored.getMaxId() + 2];
    }

    @Override
    public int size() {
      return values.length;
    }

    @Override
    public @Nullable Object value(int id) {
      if (values[id] == null) {
        values[id] = types.entry(stored, id - 1);
      }
      return values[id];
    }

    @Override
    public long quickHash(int id, long seed) {
      if (!types.isText()) {
        return Cell.NO_ID;
      }
      byte[] bytes = stored.decodeToBinary(id - 1).getBytes();
      return Utf8Ids.hashIfVerbatim(bytes, Platform.BYTE_ARRAY_OFFSET, bytes.length, seed);
    }
  }
}
