package dealsmith.io.input.format.parquet;

import dealsmith.io.input.cursor.Cell;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.jspecify.annotations.Nullable;

/** One Parquet column's current value. A dictionary's entries are converted once each. */
final class ParquetCell implements Cell {
  /** A dictionary as small as this may hold names, which are found faster if each is one object. */
  private static final int MOST_INTERNED = 4096;

  private static final int NOT_HASHED = ParquetPage.NULL - 1;

  private final ColumnDescriptor column;
  private final ParquetTypes types;
  private final int sharedArrays;
  private final ParquetPage page;
  private @Nullable PageReader pages;
  private Object[] dictionary = new Object[0];
  private int next;
  private int size;
  private int entry = ParquetPage.NULL;

  // The current value where it is not the page's entry: after a pairing, or on a later page.
  private boolean held;
  private @Nullable Object heldValue;

  private int hashedEntry = NOT_HASHED;
  private long lastSeed;
  private long lastHash;

  /** A column that lies within {@code sharedArrays} of the arrays that hold the bid. */
  ParquetCell(ColumnDescriptor column, ParquetTypes types, int sharedArrays) {
    this.column = column;
    this.sharedArrays = sharedArrays;
    this.types = types;
    page = new ParquetPage(column, types);
  }

  ColumnDescriptor column() {
    return column;
  }

  /** Moves to the start of a row group. */
  void start(PageReader rowGroup) throws IOException {
    pages = rowGroup;
    size = 0;
    next = 0;
    DictionaryPage stored = rowGroup.readDictionaryPage();
    dictionary = new Object[stored == null ? 0 : stored.getDictionarySize()];
    if (stored != null) {
      Dictionary entries = stored.getEncoding().initDictionary(column, stored);
      Arrays.setAll(dictionary, id -> types.entry(entries, id));
      if (dictionary.length <= MOST_INTERNED) {
        Arrays.setAll(
            dictionary,
            id -> dictionary[id] instanceof String name ? name.intern() : dictionary[id]);
      }
    }
  }

  /** Whether the row group has another value. */
  boolean hasNext() throws IOException {
    return next < size || turnPage();
  }

  private boolean turnPage() throws IOException {
    DataPage stored = pages == null ? null : pages.readPage();
    if (stored == null) {
      return false;
    }
    hold(value());
    hashedEntry = NOT_HASHED;
    page.decode(stored, dictionary);
    size = page.size();
    next = 0;
    return hasNext();
  }

  private void hold(@Nullable Object value) {
    heldValue = value;
    held = true;
  }

  int nextRepetition() {
    return page.repetition(next);
  }

  /** Right after {@link #advance}, the value's definition level. */
  int definition() {
    return page.definition(next - 1);
  }

  /** Follows the bid column, whose next value repeats at the given level. */
  void advance(int repetition) throws IOException {
    if (repetition <= sharedArrays) {
      if (!hasNext()) {
        throw new EOFException("one of its columns ends too soon");
      }
      entry = page.entry(next++);
      held = false;
    }
  }

  /** After {@link #advance}, for a column in arrays of its own: finds the bid's element. */
  void pair(ParquetPairing pairing, int repetition, boolean holdsBid) throws IOException {
    pairing.beforeBid(repetition);
    if (repetition <= sharedArrays) {
      pairing.add(repetition, value());
      while (hasNext() && nextRepetition() > sharedArrays) {
        pairing.add(nextRepetition(), page.value(page.entry(next)));
        next++;
      }
    }
    hold(pairing.next(repetition, holdsBid));
  }

  @Override
  public @Nullable Object value() {
    return held ? heldValue : page.value(entry);
  }

  /** The rows of an auction mostly stand together, and then share one hash. */
  @Override
  public long hash(long seed) {
    if (held) {
      return Cell.super.hash(seed);
    }
    if (entry != hashedEntry || seed != lastSeed) {
      long quick = page.quickHash(entry, seed);
      lastHash = quick == NO_ID ? Cell.super.hash(seed) : quick;
      hashedEntry = entry;
      lastSeed = seed;
    }
    return lastHash;
  }
}
