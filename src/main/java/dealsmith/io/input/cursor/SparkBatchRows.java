package dealsmith.io.input.cursor;

import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * One partition of a Spark table, read from column batches. It gives the values of {@link
 * FlatSparkRows}, but decodes each entry of a column's dictionary only once a batch.
 */
public final class SparkBatchRows implements RowCursor {
  private static final int ENTRIES_REMEMBERED = 4096;

  private final StructType schema;
  private final List<String> shown;
  private final Iterator<ColumnarBatch> batches;
  private final FlatSparkRows rows;
  private ColumnarBatch batch = new ColumnarBatch(new ColumnVector[0], 0);
  private long batchNumber;
  private int row;

  /**
   * A cursor over batches of a schema.
   *
   * @param shown those of the schema's columns that the cursor has
   */
  public SparkBatchRows(StructType schema, List<String> shown, Iterator<ColumnarBatch> batches) {
    this.schema = schema;
    this.shown = shown;
    this.batches = batches;
    rows = new FlatSparkRows(schema, new EachRow());
  }

  @Override
  public String format() {
    return rows.format();
  }

  @Override
  public List<String> columns() {
    return shown;
  }

  @Override
  public List<Cell> select(List<String> columns) {
    return columns.stream()
        .<Cell>map(
            name -> new DictionaryCell(schema.fieldIndex(name), rows.select(List.of(name)).get(0)))
        .toList();
  }

  @Override
  public boolean next() {
    return rows.next();
  }

  @Override
  public @Nullable SkipReason skipped() {
    return null;
  }

  @Override
  public void close() {}

  /** Spark writes each batch over the last, so the next is only asked for when one is used up. */
  private final class EachRow implements Iterator<InternalRow> {
    @Override
    public boolean hasNext() {
      while (row + 1 >= batch.numRows()) {
        if (!batches.hasNext()) {
          return false;
        }
        batch = batches.next();
        batchNumber++;
        row = -1;
      }
      return true;
    }

    @Override
    public InternalRow next() {
      return batch.getRow(++row);
    }
  }

  private final class DictionaryCell implements Cell {
    private final int column;
    private final Cell plain;
    private final @Nullable Object[] entries = new Object[ENTRIES_REMEMBERED];

    /** The batch that each entry is from: the next may have another dictionary. */
    private final long[] decodedIn = new long[ENTRIES_REMEMBERED];

    DictionaryCell(int column, Cell plain) {
      this.column = column;
      this.plain = plain;
    }

    @Override
    public @Nullable Object value() {
      int entry =
          batch.column(column) instanceof WritableColumnVector vector
                  && vector.hasDictionary()
                  && !vector.isNullAt(row)
              ? vector.getDictionaryIds().getDictId(row)
              : ENTRIES_REMEMBERED;
      if (entry >= ENTRIES_REMEMBERED) {
        return plain.value();
      }
      if (decodedIn[entry] != batchNumber) {
        decodedIn[entry] = batchNumber;
        entries[entry] = plain.value();
      }
      return entries[entry];
    }

    @Override
    public double number() {
      return plain.number();
    }

    @Override
    public long hash(long seed) {
      return plain.hash(seed);
    }
  }
}
