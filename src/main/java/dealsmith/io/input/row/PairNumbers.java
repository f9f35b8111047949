package dealsmith.io.input.row;

/**
 * Numbers pairs of small numbers from 1, in the order in which they are met. They are kept in an
 * open hash table. While a grid of all pairs fits the processor's cache, that is asked first.
 */
final class PairNumbers {
  /** The bits that each half of a pair, and a pair's number, must fit. */
  private static final int BITS = 21;

  private static final int MASK = (1 << BITS) - 1;
  private static final int LARGEST_GRID = 1 << 17;

  /** Each slot holds a pair and its number, or 0. No pair is stored as 0: see {@link #find}. */
  private long[] slots = new long[64];

  /** Row by row, the number of each pair, or 0 until the table has been asked for it. */
  private int[] grid = new int[0];

  private int width;
  private int size;

  /** How many pairs have been met. */
  int size() {
    return size;
  }

  /** Writes the number of each row's pair over its first half. Each half has a highest value. */
  void number(int[] firsts, int highestFirst, int[] seconds, int highestSecond, int rows) {
    int across = highestSecond < width ? width : highestSecond + highestSecond / 4 + 1;
    long cells = (highestFirst + 1L) * across;
    if (cells > LARGEST_GRID) {
      for (int row = 0; row < rows; row++) {
        firsts[row] = find(firsts[row], seconds[row]);
      }
      return;
    }
    if (across != width || cells > grid.length) {
      width = across;
      grid = new int[(int) (cells + cells / 4)];
    }
    for (int row = fromGrid(firsts, seconds, 0, rows);
        row < rows;
        row = fromGrid(firsts, seconds, row, rows)) {
      grid[firsts[row] * width + seconds[row]] = find(firsts[row], seconds[row]);
    }
  }

  /** Numbers rows up to the first whose pair the grid lacks, and says which that is. */
  private int fromGrid(int[] firsts, int[] seconds, int from, int rows) {
    int[] known = grid;
    int across = width;
    for (int row = from; row < rows; row++) {
      int number = known[firsts[row] * across + seconds[row]];
      if (number == 0) {
        return row;
      }
      firsts[row] = number;
    }
    return rows;
  }

  /** A pair's number, which is a new one if the pair is new. */
  private int find(int first, int second) {
    long key = ((first + 1L) << BITS) | second;
    long found = slots[slot(key)];
    return found != 0 ? (int) found & MASK : add(key);
  }

  private int add(long key) {
    if (4 * size >= slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      for (long each : old) {
        if (each != 0) {
          slots[slot(each >>> BITS)] = each;
        }
      }
    }
    slots[slot(key)] = (key << BITS) | ++size;
    return size;
  }

  /** The slot that holds a key, or the empty one where it belongs. */
  private int slot(long key) {
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> 40) & (slots.length - 1);
    while (slots[slot] != 0 && slots[slot] >>> BITS != key) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
