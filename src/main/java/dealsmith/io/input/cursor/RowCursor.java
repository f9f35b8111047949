package dealsmith.io.input.cursor;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cursor over one source, a row per bid. It throws on a damaged file. */
public interface RowCursor extends Closeable {
  /** The format, and what was detected about it, in words. */
  String format();

  /** The names of the columns, nested ones with dots; none if the source has no rows either. */
  List<String> columns();

  /** Whether rows may hold columns that {@link #columns} has not seen. */
  default boolean schemaless() {
    return false;
  }

  /**
   * Chooses the columns to read; called once, before {@link #next}. The first is the bid: each
   * array on the way to it gives a row per element. {@link TreeCell} says what becomes of any other
   * array.
   */
  List<Cell> select(List<String> columns);

  /** Some early values of a text column, as evidence of how numbers are spelled. */
  default List<String> preview(String column) {
    return List.of();
  }

  /** What else may explain a missing column, as a sentence and a space, or "". */
  default String missingColumnHint() {
    return "";
  }

  /** Whether the source looks as if it came from where a comma marks decimals. */
  default boolean suggestsDecimalComma() {
    return false;
  }

  /** Moves to the next row, if there is one. */
  boolean next() throws IOException;

  /** Why the current row holds no bid to read, or null if it does. */
  @Nullable SkipReason skipped();

  /** The current row as it was written, where it could not be divided into cells. */
  default String raw() {
    return "";
  }
}
