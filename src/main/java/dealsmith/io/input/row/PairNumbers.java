package dealsmith.io.input.row;

/**
 * Numbers pairs of small numbers from 1, in the order in which they are met.
 *
 * <p>This is an open hash table in which a pair's first slot is its place in a grid of all pairs.
 * While that grid fits the table, no pairs collide and they lie close together, so a look-up
 * neither branches nor leaves the processor's cache.
 */
final class PairNumbers {
  /** The bits that each half of a pair, and a pair's number, must fit. */
  private static final int BITS = 21;

  private static final int MASK = (1 << BITS) - 1;
  private static final int LARGEST_GRID = 1 << 17;

  /** Each slot holds a pair and its number, or 0. No pair is stored as 0: see {@link #key}. */
  private long[] slots = new long[64];

  private int width = 1;
  private int size;

  /** How many pairs have been met. */
  int size() {
    return size;
  }

  /** Writes the number of each row's pair over its first half. */
  void number(int[] firsts, int[] seconds, int rows) {
    long[] table = slots;
    int across = width;
    for (int row = 0; row < rows; row++) {
      long found = table[(firsts[row] * across + seconds[row]) & (table.length - 1)];
      if (found >>> BITS != key(firsts[row], seconds[row])) {
        found = find(firsts[row], seconds[row]);
        table = slots;
        across = width;
      }
      firsts[row] = (int) found & MASK;
    }
  }

  private static long key(int first, int second) {
    return ((first + 1L) << BITS) | second;
  }

  /** A pair's slot as it is filled, with a new number if the pair is new. */
  private long find(int first, int second) {
    long key = key(first, second);
    if (slots[slot(key)] == 0) {
      makeRoom(first, second);
      slots[slot(key)] = (key << BITS) | ++size;
    }
    return slots[slot(key)];
  }

  private void makeRoom(int first, int second) {
    // An odd width spreads the grid evenly once it has to wrap round the table.
    int across = second < width ? width : 2 * second + 1;
    long wanted = Math.max(4L * size, Math.min(LARGEST_GRID, (first + 1L) * across));
    if (across == width && wanted <= slots.length) {
      return;
    }
    long[] old = slots;
    slots = new long[Math.max(old.length, (int) Long.highestOneBit(2 * wanted - 1))];
    width = across;
    for (long each : old) {
      if (each != 0) {
        slots[slot(each >>> BITS)] = each;
      }
    }
  }

  /** The slot that holds a key, or the empty one where it belongs. */
  private int slot(long key) {
    int slot = (((int) (key >>> BITS) - 1) * width + ((int) key & MASK)) & (slots.length - 1);
    int stride = (int) ((key * 0x9e3779b97f4a7c15L) >>> 40) | 1;
    while (slots[slot] != 0 && slots[slot] >>> BITS != key) {
      slot = (slot + stride) & (slots.length - 1);
    }
    return slot;
  }
}
