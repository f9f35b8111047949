package dealsmith.io.input.cursor;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * One partition of a Spark table, read from Spark's own column batches. It gives the values of
 * {@link FlatSparkRows}. Rows share an entry where they share one in Spark's dictionary, or repeat
 * a text.
 *
 * @param columns those of the schema's columns that the cursor has
 */
public record SparkBatches(StructType schema, List<String> columns, Iterator<ColumnarBatch> stored)
    implements SourceCursor {
  @Override
  public String format() {
    return SparkRows.FORMAT;
  }

  @Override
  public Batch batches(List<String> chosen) {
    List<Vector> vectors =
        chosen.stream().map(name -> new Vector(schema, schema.fieldIndex(name))).toList();
    return new Batch(chosen.size()) {
      private ColumnarBatch batch = new ColumnarBatch(new ColumnVector[0], 0);
      private int end;

      /**
       * Spark writes each batch over the last, so the next is only asked for when one is used up.
       */
      @Override
      public int next() {
        while (end == batch.numRows()) {
          if (!stored.hasNext()) {
            return 0;
          }
          batch = stored.next();
          end = 0;
        }
        int start = end;
        end = Math.min(batch.numRows(), start + MAX_ROWS);
        for (int i = 0; i < vectors.size(); i++) {
          vectors.get(i).fill(columns().get(i), batch, start, end);
        }
        return end - start;
      }
    };
  }

  @Override
  public void close() {}

  /** One column. An entry is read from the first row that has it, and only when it is asked for. */
  private static final class Vector {
    private final int place;
    private final boolean text;
    private final boolean doubles;
    private final Function<InternalRow, @Nullable Object> read;
    private final int[] rowOfId = new int[Batch.MAX_ROWS + 1];

    /** By id in Spark's dictionary: our id, plus the entries of all earlier batches. */
    private long[] numbered = new long[0];

    private long earlier;

    Vector(StructType schema, int place) {
      this.place = place;
      text = schema.fields()[place].dataType() instanceof StringType;
      doubles = schema.fields()[place].dataType() instanceof DoubleType;
      read = FlatSparkRows.reader(schema, place);
    }

    void fill(Column column, ColumnarBatch batch, int start, int end) {
      ColumnVector vector = batch.column(place);
      int size =
          vector instanceof WritableColumnVector coded && coded.hasDictionary()
              ? byDictionary(coded, column.ids, start, end)
              : byRow(vector, column.ids, start, end);
      column.use(
          new Entries() {
            @Override
            public int size() {
              return size;
            }

            @Override
            public @Nullable Object value(int id) {
              return read.apply(batch.getRow(rowOfId[id]));
            }

            @Override
            public double number(int id) {
              return doubles ? vector.getDouble(rowOfId[id]) : Cell.numberOf(value(id));
            }

            @Override
            public long quickHash(int id, long seed) {
              UTF8String bytes = text ? vector.getUTF8String(rowOfId[id]) : UTF8String.EMPTY_UTF8;
              return Utf8Ids.hashIfVerbatim(
                  bytes.getBaseObject(), bytes.getBaseOffset(), bytes.numBytes(), seed);
            }
          });
    }

    private int byDictionary(WritableColumnVector vector, int[] ids, int start, int end) {
      WritableColumnVector theirs = vector.getDictionaryIds();
      boolean nulls = vector.hasNull();
      int size = 1;
      for (int row = start; row < end; row++) {
        if (nulls && vector.isNullAt(row)) {
          ids[row - start] = 0;
          continue;
        }
        int entry = theirs.getDictId(row);
        if (entry >= numbered.length) {
          numbered = Arrays.copyOf(numbered, 2 * entry + 1);
        }
        if (numbered[entry] <= earlier) {
          numbered[entry] = earlier + size;
          rowOfId[size++] = row;
        }
        ids[row - start] = (int) (numbered[entry] - earlier);
      }
      earlier += size;
      return size;
    }

    private int byRow(ColumnVector vector, int[] ids, int start, int end) {
      UTF8String last = null;
      int size = 1;
      for (int row = start; row < end; row++) {
        if (vector.isNullAt(row)) {
          ids[row - start] = 0;
          continue;
        }
        UTF8String own = text ? vector.getUTF8String(row) : null;
        if (own == null || !own.equals(last)) {
          rowOfId[size++] = row;
          last = own;
        }
        ids[row - start] = size - 1;
      }
      return size;
    }
  }
}
