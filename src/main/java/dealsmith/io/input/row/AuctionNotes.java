package dealsmith.io.input.row;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What some rows show of their auctions: whether one won, and which record it came in. An auction's
 * rows may lie anywhere in a log, so only the notes of all tasks together give a {@link Verdict}.
 */
public final class AuctionNotes implements Serializable {
  private static final long serialVersionUID = 1L;

  // A mark's lowest bit says that a row won. The others hold the record's hash, or are all set.
  private static final long WON = 1;
  private static final long SEVERAL_RECORDS = ~WON;

  private long[] keys = new long[0];
  private long[] marks = new long[0];
  private int size;

  /**
   * The keys, in rising order, of the auctions that no row won, and of those in several records.
   */
  public static final class Verdict implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long[] unwon;
    private final long[] shared;

    private Verdict(long[] unwon, long[] shared) {
      this.unwon = unwon;
      this.shared = shared;
    }

    /** One verdict of several. */
    public static Verdict of(List<Verdict> parts) {
      return new Verdict(
          union(parts.stream().map(part -> part.unwon)),
          union(parts.stream().map(part -> part.shared)));
    }

    boolean unwon(long key) {
      return Arrays.binarySearch(unwon, key) >= 0;
    }

    boolean shared(long key) {
      return Arrays.binarySearch(shared, key) >= 0;
    }
  }

  public int size() {
    return size;
  }

  void add(long key, boolean won, long record) {
    add(key, (record & ~WON) | (won ? WON : 0));
  }

  private void add(long key, long mark) {
    if (size > 0 && keys[size - 1] == key) {
      marks[size - 1] = merge(marks[size - 1], mark);
      return;
    }
    if (size == keys.length) {
      resize(2 * size + 8);
    }
    keys[size] = key;
    marks[size++] = mark;
  }

  private void resize(int capacity) {
    keys = Arrays.copyOf(keys, capacity);
    marks = Arrays.copyOf(marks, capacity);
  }

  private static long merge(long a, long b) {
    return ((a ^ b) & ~WON) == 0 ? a | b : a | b | SEVERAL_RECORDS;
  }

  /** Hands over the notes so far, divided so that an auction always falls in the same part. */
  public List<AuctionNotes> release(int count) {
    List<AuctionNotes> parts = Stream.generate(AuctionNotes::new).limit(count).toList();
    for (int i = 0; i < size; i++) {
      parts.get(Math.floorMod(keys[i] >> 1, count)).add(keys[i], marks[i]);
    }
    parts.forEach(part -> part.resize(part.size));
    size = 0;
    return parts;
  }

  /** A verdict for each of some released parts, which hold all the notes on their auctions. */
  public static List<Verdict> judge(List<AuctionNotes> parts) {
    long[] keys = union(parts.stream().map(part -> part.keys));
    long[] marks = new long[keys.length];
    boolean[] seen = new boolean[keys.length];
    for (AuctionNotes part : parts) {
      for (int i = 0; i < part.size; i++) {
        int at = Arrays.binarySearch(keys, part.keys[i]);
        marks[at] = seen[at] ? merge(marks[at], part.marks[i]) : part.marks[i];
        seen[at] = true;
      }
    }
    LongPredicate unwon = key -> (marks[Arrays.binarySearch(keys, key)] & WON) == 0;
    LongPredicate shared = key -> (marks[Arrays.binarySearch(keys, key)] & ~WON) == SEVERAL_RECORDS;
    return parts.stream().map(part -> new Verdict(part.where(unwon), part.where(shared))).toList();
  }

  private long[] where(LongPredicate test) {
    return Arrays.stream(keys).filter(test).sorted().toArray();
  }

  private static long[] union(Stream<long[]> arrays) {
    long[] all = arrays.flatMapToLong(Arrays::stream).sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] != all[i - 1])
        .mapToLong(i -> all[i])
        .toArray();
  }
}
