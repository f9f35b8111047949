package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Cell;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/**
 * The records that some auctions' rows came in, to find the ids that several records share. An
 * auction's rows may lie anywhere in a log, so only the notes of all tasks together give a {@link
 * Verdict}.
 */
public final class AuctionNotes implements Serializable {
  private static final long serialVersionUID = 1L;

  /** In place of a record's hash, for an auction id that was seen in several records. */
  private static final long SEVERAL_RECORDS = -1;

  private long[] keys = new long[0];
  private long[] records = new long[0];
  private int size;

  /** The keys, in rising order, of the auction ids that several records share. */
  public static final class Verdict implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long[] shared;

    private Verdict(long[] shared) {
      this.shared = shared;
    }

    /** One verdict of several. */
    public static Verdict of(List<Verdict> parts) {
      return new Verdict(
          parts.stream().flatMapToLong(part -> Arrays.stream(part.shared)).sorted().toArray());
    }

    public boolean isEmpty() {
      return shared.length == 0;
    }

    boolean shared(long key) {
      return Arrays.binarySearch(shared, key) >= 0;
    }
  }

  public int size() {
    return size;
  }

  void add(long key, long record) {
    if (size > 0 && keys[size - 1] == key) {
      records[size - 1] = merge(records[size - 1], record);
      return;
    }
    if (size == keys.length) {
      resize(2 * size + 8);
    }
    keys[size] = key;
    records[size++] = record;
  }

  private void resize(int capacity) {
    keys = Arrays.copyOf(keys, capacity);
    records = Arrays.copyOf(records, capacity);
  }

  private static long merge(long a, long b) {
    return a == b ? a : SEVERAL_RECORDS;
  }

  /** Hands over the notes so far, divided so that an auction always falls in the same part. */
  public List<AuctionNotes> release(int count) {
    List<AuctionNotes> parts = Stream.generate(AuctionNotes::new).limit(count).toList();
    for (int i = 0; i < size; i++) {
      parts.get(Math.floorMod(keys[i] >> 1, count)).add(keys[i], records[i]);
    }
    parts.forEach(part -> part.resize(part.size));
    size = 0;
    return parts;
  }

  /** A verdict for each of some released parts, which hold all the notes on their auctions. */
  public static List<Verdict> judge(List<AuctionNotes> parts) {
    int slots = Integer.highestOneBit(3 * parts.stream().mapToInt(AuctionNotes::size).sum() + 1);
    long[] keys = new long[slots];
    long[] records = new long[slots];
    for (AuctionNotes part : parts) {
      for (int i = 0; i < part.size; i++) {
        int at = slot(keys, part.keys[i]);
        records[at] =
            keys[at] == Cell.NO_ID ? part.records[i] : merge(records[at], part.records[i]);
        keys[at] = part.keys[i];
      }
    }
    LongPredicate shared = key -> records[slot(keys, key)] == SEVERAL_RECORDS;
    return parts.stream().map(part -> new Verdict(part.where(shared))).toList();
  }

  /** Where a key is or belongs in an open hash table. Keys are hashes already. */
  private static int slot(long[] table, long key) {
    int at = (int) (key >>> Integer.SIZE) & (table.length - 1);
    while (table[at] != key && table[at] != Cell.NO_ID) {
      at = (at + 1) & (table.length - 1);
    }
    return at;
  }

  private long[] where(LongPredicate test) {
    return Arrays.stream(keys).filter(test).sorted().toArray();
  }
}
