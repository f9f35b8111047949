package dealsmith.io.input.row;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.Entries;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.jspecify.annotations.Nullable;

/** Says which auction each row of one source belongs to. */
final class AuctionIds {
  /** For each row of the batch, a seeded hash of its auction's id, or {@link Cell#NO_ID}. */
  final long[] hashes = new long[Batch.MAX_ROWS];

  private final long[] ofEntry = new long[Batch.MAX_ROWS];
  private final Batch batch;
  private final List<Column> parts;
  private final Cell adUnit;
  private final Cell record;
  private final long seed;
  private final @Nullable AuctionNotes notes;
  private final AuctionNotes.@Nullable Verdict verdict;

  AuctionIds(
      Batch batch,
      Mapping mapping,
      Function<Mapping.Field, Column> columns,
      Cell adUnit,
      long seed) {
    this.batch = batch;
    this.adUnit = adUnit;
    this.seed = seed;
    parts = mapping.auctionId.stream().map(columns).toList();
    record = columns.apply(mapping.record);
    notes = mapping.notes;
    verdict = mapping.verdict;
  }

  /** Hashes the ids of a new batch. */
  void update(int size) {
    hashFirst(parts.get(0), size);
    for (Column part : parts.subList(1, parts.size())) {
      for (int row = 0; row < size; row++) {
        hashes[row] = hashes[row] == Cell.NO_ID ? Cell.NO_ID : hash(part, row, hashes[row]);
      }
    }
    if (notes != null || verdict != null) {
      tellApart(size);
    }
  }

  /** The entries of a batch mostly lie side by side, and are then hashed once each. */
  private void hashFirst(Column column, int size) {
    int[] ids = column.ids;
    int lowest = Integer.MAX_VALUE;
    int highest = 0;
    for (int row = 0; row < size; row++) {
      lowest = Math.min(lowest, ids[row]);
      highest = Math.max(highest, ids[row]);
    }
    boolean quick = highest - lowest < size;
    if (quick) {
      quick = hashEntries(column.entries(), lowest, highest);
      spread(ids, lowest, size);
    } else {
      Arrays.fill(hashes, 0, size, Cell.NO_ID);
    }
    for (int row = 0; !quick && row < size; row++) {
      hashes[row] = hashes[row] != Cell.NO_ID ? hashes[row] : hash(column, row, seed);
    }
  }

  /** Hashes some entries the quick way, and says whether that served for all of them. */
  private boolean hashEntries(Entries entries, int lowest, int highest) {
    boolean all = true;
    for (int id = lowest; id <= highest; id++) {
      ofEntry[id - lowest] = id == 0 ? Cell.NO_ID : entries.quickHash(id, seed);
      all &= ofEntry[id - lowest] != Cell.NO_ID;
    }
    return all;
  }

  private void spread(int[] ids, int lowest, int size) {
    long[] from = ofEntry;
    long[] into = hashes;
    for (int row = 0; row < size; row++) {
      into[row] = from[ids[row] - lowest];
    }
  }

  /** An id that has lost digits counts as none here, since a filter may yet drop its row. */
  private long hash(Column column, int row, long from) {
    batch.row = row;
    try {
      return column.hash(from);
    } catch (DealsmithException e) {
      return Cell.NO_ID;
    }
  }

  /**
   * For a current row that has no hash and is wanted: refuses the log if its id has lost digits.
   */
  void requireExact() {
    parts.forEach(part -> part.hash(seed));
  }

  /**
   * Notes every row's record, kept or not, or follows the verdict on those notes. Only an id that
   * several records share takes in the record, so that all others fall where their ids put them.
   */
  private void tellApart(int size) {
    for (int row = 0; row < size; row++) {
      batch.row = row;
      long key =
          hashes[row] == Cell.NO_ID || batch.skipped(row) != null
              ? Cell.NO_ID
              : adUnit.hash(hashes[row]);
      if (key != Cell.NO_ID && notes != null) {
        notes.add(key, record.hash(seed));
      } else if (verdict != null && verdict.shared(key) && record.text() != null) {
        hashes[row] = record.hash(hashes[row]);
      }
    }
  }

  /**
   * Keeps a row's auction apart from those with its id on a package's other ad units. Samples and
   * resampling groups go by the upper half of the hash, which stays as it is.
   */
  void setApart(int row, long member) {
    hashes[row] ^= XXH64.hashLong(member, hashes[row]) >>> Integer.SIZE;
  }

  /** Says where each row's auction falls in [0, 1). */
  void place(double[] positions, int size) {
    for (int row = 0; row < size; row++) {
      positions[row] = (double) (hashes[row] >>> 11) * 0x1p-53;
    }
  }

  List<Column> parts() {
    return parts;
  }

  String text() {
    return parts.stream().map(Cell::text).collect(Collectors.joining(" + "));
  }
}
