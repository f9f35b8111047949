package dealsmith.io.input.cursor;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The chosen columns of a source, some rows at a time. Each batch is written over the last. */
public abstract class Batch {
  /** Few enough that a batch stays in the processor's cache. */
  public static final int MAX_ROWS = 4096;

  /** The row that the columns are on when they are read as cells. */
  public int row;

  /** For each row, why it holds no bid to read, or null if it does. */
  protected final @Nullable SkipReason[] skipped = new SkipReason[MAX_ROWS];

  private final List<Column> columns;

  protected Batch(int width) {
    columns = Stream.generate(() -> new Column(this)).limit(width).toList();
  }

  /** In the order in which they were chosen. */
  public final List<Column> columns() {
    return columns;
  }

  public final @Nullable SkipReason skipped(int at) {
    return skipped[at];
  }

  /** Reads the next rows, and gives their number: 0 at the end. It throws on a damaged file. */
  public abstract int next() throws IOException;

  /** A skipped row as it was written, where it could not be divided into cells. */
  public String raw(int at) {
    return "";
  }

  /** The share of the source's rows that have been read, or 1 if that is not known. */
  public double progress() {
    return 1;
  }
}
