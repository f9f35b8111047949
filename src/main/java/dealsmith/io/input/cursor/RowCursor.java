package dealsmith.io.input.cursor;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A source that is stored row by row. Its rows are gathered into batches. */
public interface RowCursor extends SourceCursor {
  /**
   * The cells of the columns that {@link #batches} was given. Their values must not change later.
   */
  List<Cell> select(List<String> columns);

  /** Moves to the next row, if there is one. It throws on a damaged file. */
  boolean next() throws IOException;

  /**
   * Moves over the next rows for as long as they are plain, and gives their cells straight to a
   * batch. A row is plain if the format can tell at a glance what {@link #next} would make of it,
   * and would not skip it. Text formats do this only to be faster.
   *
   * @param ids by column and row, the ids that {@code values} give
   * @param from the batch's first empty row
   * @return the first row that is still empty
   */
  default int gatherPlain(GatheredValues[] values, int[][] ids, int from) {
    return from;
  }

  /** The value of a cell that {@link #gatherPlain} gave as text. */
  default Object meaning(String spelling) {
    return spelling;
  }

  /** Why the current row holds no bid to read, or null if it does. */
  @Nullable SkipReason skipped();

  /** The current row as it was written, where it could not be divided into cells. */
  default String raw() {
    return "";
  }

  @Override
  default Batch batches(List<String> columns) {
    return new GatheredRows(this, select(columns));
  }
}
