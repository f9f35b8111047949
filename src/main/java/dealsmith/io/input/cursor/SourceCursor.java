package dealsmith.io.input.cursor;

import java.io.Closeable;
import java.util.List;

/** An open source, with a row per bid. */
public interface SourceCursor extends Closeable {
  /** The format, and what was detected about it, in words. */
  String format();

  /** The names of the columns, nested ones with dots; none if the source has no rows either. */
  List<String> columns();

  /** Whether rows may hold columns that {@link #columns} has not seen. */
  default boolean schemaless() {
    return false;
  }

  /**
   * Chooses the columns to read, each once; it is called only once. The first is the bid: each
   * array on the way to it gives a row per element. {@link TreeCell} says what becomes of any other
   * array.
   */
  Batch batches(List<String> columns);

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
}
