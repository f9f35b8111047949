package dealsmith.io.input.cursor;

import dealsmith.error.DealsmithException;
import org.jspecify.annotations.Nullable;

/** Makes a dictionary of one batch's values as they come. Equal values mostly share an entry. */
public final class GatheredValues implements Entries {
  private static final int SLOTS = 1024;

  private final @Nullable Object[] values = new Object[Batch.MAX_ROWS + 1];

  /** By hash code, the id that a value was last given. */
  private final short[] slots = new short[SLOTS];

  private int size = 1;
  private int last;

  /** The id of a value. */
  public int add(@Nullable Object given) {
    if (given == null) {
      return 0;
    }
    Object value = given instanceof byte[] bytes ? Cell.decode(bytes) : given;
    if (!value.equals(values[last])) {
      int slot = (value.hashCode() * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(SLOTS - 1);
      if (!value.equals(values[slots[slot]])) {
        slots[slot] = (short) size;
        values[size++] = value;
      }
      last = slots[slot];
    }
    return last;
  }

  /** The id of a value that could not be read. Only asking for it fails. */
  int addFailure(DealsmithException failure) {
    values[size] = failure;
    return size++;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public @Nullable Object value(int id) {
    if (values[id] instanceof DealsmithException failure) {
      throw failure;
    }
    return values[id];
  }
}
