package dealsmith.io.input.format.parquet;

import dealsmith.io.input.cursor.Cell;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.jspecify.annotations.Nullable;

/** One Parquet column's current value. A dictionary's entries are converted once each. */
final class ParquetCell implements Cell {
  private final ColumnDescriptor column;
  private final ParquetTypes types;
  private final int sharedArrays;
  private @Nullable PageReader pages;
  private Object[] dictionary = new Object[0];
  private ParquetPage page = ParquetPage.EMPTY;
  private int next;
  private int definition;
  private @Nullable Object current;
  private @Nullable Object lastHashed;
  private long lastSeed;
  private long lastHash = NO_ID;

  /** A column that lies within {@code sharedArrays} of the arrays that hold the bid. */
  ParquetCell(ColumnDescriptor column, ParquetTypes types, int sharedArrays) {
    this.column = column;
    this.sharedArrays = sharedArrays;
    this.types = types;
  }

  ColumnDescriptor column() {
    return column;
  }

  /** Moves to the start of a row group. */
  void start(PageReader rowGroup) throws IOException {
    pages = rowGroup;
    page = ParquetPage.EMPTY;
    next = 0;
    DictionaryPage stored = rowGroup.readDictionaryPage();
    dictionary = new Object[stored == null ? 0 : stored.getDictionarySize()];
    if (stored != null) {
      Dictionary entries = stored.getEncoding().initDictionary(column, stored);
      Arrays.setAll(dictionary, id -> types.entry(entries, id));
    }
  }

  /** Whether the row group has another value. */
  boolean hasNext() throws IOException {
    return next < page.values().length || turnPage();
  }

  private boolean turnPage() throws IOException {
    DataPage stored = pages == null ? null : pages.readPage();
    if (stored == null) {
      return false;
    }
    page = ParquetPage.of(stored, column, types, dictionary);
    next = 0;
    return hasNext();
  }

  int nextRepetition() {
    return page.repetitions()[next];
  }

  int definition() {
    return definition;
  }

  /** Follows the bid column, whose next value repeats at the given level. */
  void advance(int repetition) throws IOException {
    if (repetition <= sharedArrays) {
      if (!hasNext()) {
        throw new EOFException("one of its columns ends too soon");
      }
      definition = page.definitions()[next];
      current = page.values()[next++];
    }
  }

  /** After {@link #advance}, for a column in arrays of its own: finds the bid's element. */
  void pair(ParquetPairing pairing, int repetition, boolean holdsBid) throws IOException {
    pairing.beforeBid(repetition);
    if (repetition <= sharedArrays) {
      pairing.add(repetition, current);
      while (hasNext() && nextRepetition() > sharedArrays) {
        pairing.add(nextRepetition(), page.values()[next]);
        next++;
      }
    }
    current = pairing.next(repetition, holdsBid);
  }

  @Override
  public @Nullable Object value() {
    return current;
  }

  /** The rows of an auction mostly stand together, and then share one hash. */
  @Override
  public long hash(long seed) {
    if (seed != lastSeed || !Objects.equals(current, lastHashed)) {
      lastHash = Cell.super.hash(seed);
      lastHashed = current;
      lastSeed = seed;
    }
    return lastHash;
  }
}
