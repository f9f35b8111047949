package dealsmith.io.input.cursor;

import java.util.Arrays;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link Batch}: for each row, the id of an entry. As a cell, it is on the batch's
 * current row.
 */
public final class Column implements Cell {
  private static final Entries NO_ENTRIES = Entries.of(Collections.singletonList(null));

  /** A column that the log does not have. */
  public static final Column ABSENT = new Column(null);

  /** By row. A reader fills these for each batch. */
  public final int[] ids = new int[Batch.MAX_ROWS];

  private final @Nullable Batch batch;
  private Entries entries = NO_ENTRIES;
  private int hashedId;
  private long lastSeed;
  private long lastHash;

  /** A column of a batch, or with null, one that has the same value on every row. */
  public Column(@Nullable Batch batch) {
    this.batch = batch;
  }

  /** A column with one value on every row, such as a partition folder's. */
  public static Column constant(String value) {
    Column column = new Column(null);
    column.use(Entries.of(Arrays.asList(null, value)));
    Arrays.fill(column.ids, 1);
    return column;
  }

  public Entries entries() {
    return entries;
  }

  /** Says what the ids stand for from now on. */
  public void use(Entries others) {
    if (others != entries) {
      entries = others;
      hashedId = 0;
    }
  }

  private int id() {
    return ids[batch == null ? 0 : batch.row];
  }

  @Override
  public @Nullable Object value() {
    int id = id();
    return id == 0 ? null : entries.value(id);
  }

  @Override
  public double number() {
    int id = id();
    return id == 0 ? Double.NaN : entries.number(id);
  }

  /** The rows of an auction mostly stand together, and then share one hash. */
  @Override
  public long hash(long seed) {
    int id = id();
    if (id == 0) {
      return NO_ID;
    }
    if (id != hashedId || seed != lastSeed) {
      long quick = entries.quickHash(id, seed);
      lastHash = quick == NO_ID ? Cell.super.hash(seed) : quick;
      hashedId = id;
      lastSeed = seed;
    }
    return lastHash;
  }
}
