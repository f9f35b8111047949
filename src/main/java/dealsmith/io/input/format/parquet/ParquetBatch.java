package dealsmith.io.input.format.parquet;

import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.GatheredValues;
import dealsmith.io.input.cursor.SkipReason;
import java.io.IOException;
import java.util.List;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.jspecify.annotations.Nullable;

/**
 * Batches of a Parquet file, which end where a page of any column does.
 *
 * <p>The bid column sets the pace. When it moves on within an array, so do the columns in that same
 * array, while those outside it keep their value. {@link ParquetPairing} handles other arrays.
 */
final class ParquetBatch extends Batch {
  private final ParquetFileReader file;
  private final ParquetColumn[] stored;
  private final ParquetColumn bid;
  private final int bidPresence;
  private final boolean flat;
  private @Nullable PageReadStore rowGroup;
  private long records;

  /**
   * For some columns, the bid first.
   *
   * @param bidPresence the definition level below which a place in the bid column holds no bid
   */
  ParquetBatch(ParquetFileReader file, List<ParquetColumn> columns, int bidPresence) {
    super(columns.size());
    this.file = file;
    this.bidPresence = bidPresence;
    stored = columns.toArray(ParquetColumn[]::new);
    bid = stored[0];
    flat =
        bidPresence == 0
            && columns.stream().allMatch(column -> column.descriptor.getMaxRepetitionLevel() == 0);
  }

  @Override
  public int next() throws IOException {
    while (!bid.hasNext()) {
      RowGroupBuffers.takeBack(rowGroup);
      rowGroup = file.readNextRowGroup();
      for (ParquetColumn column : stored) {
        if (rowGroup != null) {
          column.start(rowGroup.getPageReader(column.descriptor));
        } else if (column.pairing != null) {
          column.pairing.beforeBid(0);
        }
      }
      if (rowGroup == null) {
        return 0;
      }
    }
    return flat ? nextFlat() : nextNested();
  }

  private int nextFlat() throws IOException {
    int size = MAX_ROWS;
    for (ParquetColumn column : stored) {
      column.requireNext();
      size = Math.min(size, column.left());
    }
    for (int i = 0; i < stored.length; i++) {
      System.arraycopy(stored[i].page.ids(), stored[i].next, columns().get(i).ids, 0, size);
      columns().get(i).use(stored[i].page.entries());
      stored[i].next += size;
    }
    records += size;
    return size;
  }

  private int nextNested() throws IOException {
    int first = bid.next;
    int size = Math.min(MAX_ROWS, bid.left());
    for (ParquetColumn column : stored) {
      if (column.pairing == null) {
        size = rowsInPage(column, first, size);
      }
    }
    for (int at = 0; at < size; at++) {
      skipped[at] = bid.page.definition(first + at) < bidPresence ? SkipReason.NO_BIDS : null;
      records += bid.page.repetition(first + at) == 0 ? 1 : 0;
    }
    for (int i = 0; i < stored.length; i++) {
      fill(stored[i], columns().get(i), first, size);
    }
    return size;
  }

  /** How many of the next places in the bid column a column can follow without turning its page. */
  private int rowsInPage(ParquetColumn column, int first, int most) throws IOException {
    if (bid.page.repetition(first) <= column.sharedArrays) {
      column.requireNext();
    }
    int left = column.left();
    for (int at = 0; at < most; at++) {
      left -= bid.page.repetition(first + at) <= column.sharedArrays ? 1 : 0;
      if (left < 0) {
        return at;
      }
    }
    return most;
  }

  private void fill(ParquetColumn column, Column into, int first, int size) throws IOException {
    ParquetPairing pairing = column.pairing;
    if (pairing != null) {
      GatheredValues values = new GatheredValues();
      for (int at = 0; at < size; at++) {
        into.ids[at] =
            values.add(column.pair(pairing, bid.page.repetition(first + at), skipped[at] == null));
      }
      into.use(values);
      return;
    }
    int[] ids = column.page.ids();
    for (int at = 0; at < size; at++) {
      column.next += bid.page.repetition(first + at) <= column.sharedArrays ? 1 : 0;
      into.ids[at] = ids[column.next - 1];
    }
    into.use(column.page.entries());
  }

  @Override
  public double progress() {
    return Math.min(1, (double) records / (double) Math.max(1, file.getRecordCount()));
  }
}
