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
