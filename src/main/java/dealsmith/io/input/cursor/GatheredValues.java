package dealsmith.io.input.cursor;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.source.Chars;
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
   * The entries that came as pieces of text, end to end. Their values are made when they are asked
   * for.
   */
  private char[] spellings = new char[1024];

  /** By id, where the entry's piece ends. It starts where the one before it ends. */
  private int[] ends = new int[values.length];

  /** By hash code, the id that a value was last given. */
  private final short[] slots = new short[SLOTS];

  private int size = 1;

  /**
   * The last value that was given, and its id. The rows of one record mostly give the same object.
   */
  private @Nullable Object lastGiven;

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
  @SuppressWarnings("ReferenceEquality")
  public int add(@Nullable Object given) {
    return given == null ? 0 : given == lastGiven ? last : lookUp(given);
  }

  private int lookUp(Object given) {
    lastGiven = given;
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
    int length = to - from;
    int slot = slot((int) (Chars.hash(text, from, length) >>> Integer.SIZE));
    int id = slots[slot];
    return id != 0
            && length != 0
            && ends[id] - ends[id - 1] == length
            && Chars.same(spellings, ends[id - 1], text, from, length)
        ? id
        : spell(text, from, length, slot);
  }

  private int spell(char[] text, int from, int length, int slot) {
    slots[slot] = append();
    int id = slots[slot];
    if (spellings.length - ends[id] < length) {
      spellings = Arrays.copyOf(spellings, Math.addExact(ends[id], Math.max(ends[id], length)));
    }
    System.arraycopy(text, from, spellings, ends[id], length);
    ends[id] += length;
    return id;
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
      ends = Arrays.copyOf(ends, 2 * size);
    }
    ends[size] = ends[size - 1];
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
    } else if (values[id] == null && id != 0) {
      values[id] = meaning.apply(new String(spellings, ends[id - 1], ends[id] - ends[id - 1]));
    }
    return values[id];
  }
}
