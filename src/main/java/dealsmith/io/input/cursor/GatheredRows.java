package dealsmith.io.input.cursor;

import dealsmith.error.DealsmithException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Batches of a source that is read row by row. The rows before any damage are given before it is
 * thrown.
 */
final class GatheredRows extends Batch {
  private static final int LONGEST_PAUSE = 1024;

  private final RowCursor rows;
  private final GatheredValues[] values;
  private final Cell[] cells;
  private final String[] raw = new String[MAX_ROWS];
  private @Nullable IOException damage;
  private boolean ended;

  // Where rows are not plain, looking for plain ones pauses for more and more rows.
  private int pause;
  private int paused;

  GatheredRows(RowCursor rows, List<Cell> cells) {
    super(cells.size());
    this.rows = rows;
    this.cells = cells.toArray(Cell[]::new);
    values = new GatheredValues[this.cells.length];
  }

  @Override
  public int next() throws IOException {
    int[][] ids = new int[cells.length][];
    for (int column = 0; column < cells.length; column++) {
      if (values[column] == null || !values[column].hasRoom()) {
        values[column] = new GatheredValues(rows::meaning);
      }
      columns().get(column).use(values[column]);
      ids[column] = columns().get(column).ids;
    }
    int size = 0;
    while (size < MAX_ROWS && !ended) {
      size = gatherPlain(ids, size);
      if (size < MAX_ROWS && advance()) {
        gather(size++, ids);
      }
    }
    if (size == 0 && damage != null) {
      throw damage;
    }
    return size;
  }

  private int gatherPlain(int[][] ids, int from) {
    if (paused++ < pause) {
      return from;
    }
    int to = rows.gatherPlain(values, ids, from);
    Arrays.fill(skipped, from, to, null);
    pause = to > from ? 0 : Math.min(LONGEST_PAUSE, 2 * pause + 1);
    paused = 0;
    return to;
  }

  private boolean advance() {
    try {
      ended = !rows.next();
    } catch (IOException e) {
      damage = e;
      ended = true;
    }
    return !ended;
  }

  private void gather(int at, int[][] ids) {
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
