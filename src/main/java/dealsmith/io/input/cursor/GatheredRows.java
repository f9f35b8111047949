package dealsmith.io.input.cursor;

import dealsmith.error.DealsmithException;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Batches of a source that is read row by row. The rows before any damage are given before it is
 * thrown.
 */
final class GatheredRows extends Batch {
  private final RowCursor rows;
  private final Cell[] cells;
  private final String[] raw = new String[MAX_ROWS];
  private @Nullable IOException damage;
  private boolean ended;

  GatheredRows(RowCursor rows, List<Cell> cells) {
    super(cells.size());
    this.rows = rows;
    this.cells = cells.toArray(Cell[]::new);
  }

  @Override
  public int next() throws IOException {
    GatheredValues[] values = new GatheredValues[cells.length];
    int[][] ids = new int[cells.length][];
    for (int column = 0; column < cells.length; column++) {
      values[column] = new GatheredValues();
      columns().get(column).use(values[column]);
      ids[column] = columns().get(column).ids;
    }
    int size = 0;
    while (size < MAX_ROWS && advance()) {
      gather(size++, values, ids);
    }
    if (size == 0 && damage != null) {
      throw damage;
    }
    return size;
  }

  private boolean advance() {
    try {
      ended = ended || !rows.next();
    } catch (IOException e) {
      damage = e;
      ended = true;
    }
    return !ended;
  }

  private void gather(int at, GatheredValues[] values, int[][] ids) {
    SkipReason reason = rows.skipped();
    skipped[at] = reason;
    if (reason != null) {
      raw[at] = reason.rejected() ? rows.raw() : "";
    }
    for (int column = 0; column < cells.length; column++) {
      try {
        ids[column][at] = reason == null ? values[column].add(cells[column].value()) : 0;
      } catch (DealsmithException e) {
        ids[column][at] = values[column].addFailure(e);
      }
    }
  }

  @Override
  public String raw(int at) {
    return raw[at];
  }
}
