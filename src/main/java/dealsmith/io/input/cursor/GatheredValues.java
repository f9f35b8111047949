package dealsmith.io.input.cursor;

import dealsmith.error.DealsmithException;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes a dictionary of a column's values as they come. Equal values mostly share an entry. */
public final class GatheredValues implements Entries {
  private static final int SLOTS = 4096;

  /** This bounds the memory, and keeps every id within a short. */
  private static final int MOST_KEPT = 2 * Batch.MAX_ROWS;

  private final Function<String, Object> meaning;
  private @Nullable Object[] values = new Object[64];

  /**
   * For an entry that came as a piece of text, that text. Its value is made when it is asked for.
   */
  private char[][] spellings = new char[values.length][];

  /** By hash code, the id that a value was last given. */
  private final short[] slots = new short[SLOTS];

  private int size = 1;
  private int last;

  /** For values that are what they are spelled as. */
  public GatheredValues() {
    this(text -> text);
  }

  GatheredValues(Function<String, Object> meaning) {
    this.meaning = meaning;
  }

  /** Whether this dictionary should serve another batch, in which every row may add an entry. */
  boolean hasRoom() {
    return size <= MOST_KEPT;
  }

  /** The id of a value. */
  public int add(@Nullable Object given) {
    if (given == null) {
      return 0;
    }
    Object value = given instanceof byte[] bytes ? Cell.decode(bytes) : given;
    if (!value.equals(values[last])) {
      int slot = slot(value.hashCode());
      if (!value.equals(values[slots[slot]])) {
        slots[slot] = append();
        values[slots[slot]] = value;
      }
      last = slots[slot];
    }
    return last;
  }

  /** The id of the value that a piece of text spells. It makes no object for a known value. */
  public int add(char[] text, int from, int to) {
    int hash = 0;
    for (int at = from; at < to; at++) {
      hash = 31 * hash + text[at];
    }
    int slot = slot(hash);
    char[] known = spellings[slots[slot]];
    if (known == null || !Arrays.equals(known, 0, known.length, text, from, to)) {
      slots[slot] = append();
      spellings[slots[slot]] = Arrays.copyOfRange(text, from, to);
    }
    return slots[slot];
  }

  /** The id of a value that could not be read. Only asking for it fails. */
  int addFailure(DealsmithException failure) {
    int id = append();
    values[id] = failure;
    return id;
  }

  private static int slot(int hash) {
    return (hash * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(SLOTS - 1);
  }

  private short append() {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
      spellings = Arrays.copyOf(spellings, 2 * size);
    }
    return (short) size++;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public @Nullable Object value(int id) {
    if (values[id] instanceof DealsmithException failure) {
      throw failure;
    } else if (values[id] == null && spellings[id] != null) {
      values[id] = meaning.apply(new String(spellings[id]));
    }
    return values[id];
  }
}
