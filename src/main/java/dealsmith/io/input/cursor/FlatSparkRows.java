package dealsmith.io.input.cursor;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/**
 * One partition of a Spark table with no nested column, read from Spark's internal rows. It gives
 * the same values as {@link SparkRows}.
 */
public final class FlatSparkRows implements RowCursor {
  private static final int TEXTS_REMEMBERED = 1024;

  private final StructType schema;
  private final Iterator<InternalRow> rows;
  private InternalRow row = new GenericInternalRow(0);

  public FlatSparkRows(StructType schema, Iterator<InternalRow> rows) {
    this.schema = schema;
    this.rows = rows;
  }

  /** Whether every column is text, a number, a truth value or a time. */
  public static boolean reads(StructType schema) {
    return Arrays.stream(schema.fields())
        .map(StructField::dataType)
        .allMatch(
            type ->
                type instanceof NumericType
                    || type.typeName().matches("string|binary|boolean|date|timestamp(_ntz)?"));
  }

  @Override
  public String format() {
    return SparkRows.FORMAT;
  }

  @Override
  public List<String> columns() {
    return List.of(schema.fieldNames());
  }

  @Override
  public List<Cell> select(List<String> columns) {
    return columns.stream().map(name -> cell(schema.fieldIndex(name))).toList();
  }

  private Cell cell(int column) {
    Function<InternalRow, @Nullable Object> read = reader(schema, column);
    return () -> row.isNullAt(column) ? null : read.apply(row);
  }

  /** Reads a column's {@link Cell#value} from a row in which it is not null. */
  static Function<InternalRow, @Nullable Object> reader(StructType schema, int column) {
    DataType type = schema.fields()[column].dataType();
    if (type instanceof StringType) {
      Texts texts = new Texts();
      return row -> texts.decode(row.getUTF8String(column));
    } else if (type instanceof DoubleType) {
      return row -> row.getDouble(column);
    }
    Function1<Object, Object> convert = CatalystTypeConverters.createToScalaConverter(type);
    return row -> SparkRows.plain(convert.apply(row.get(column, type)));
  }

  @Override
  public boolean next() {
    boolean more = rows.hasNext();
    if (more) {
      row = rows.next();
    }
    return more;
  }

  @Override
  public @Nullable SkipReason skipped() {
    return null;
  }

  @Override
  public void close() {}

  /** Names repeat, so this remembers the string of each by a hash of its bytes. */
  private static final class Texts {
    private final @Nullable UTF8String[] stored = new UTF8String[TEXTS_REMEMBERED];
    private final @Nullable String[] decoded = new String[TEXTS_REMEMBERED];
    private int slot;

    @Nullable String decode(UTF8String text) {
      if (!text.equals(stored[slot])) {
        slot = text.hashCode() & (TEXTS_REMEMBERED - 1);
        if (!text.equals(stored[slot])) {
          stored[slot] = UTF8String.fromBytes(text.getBytes().clone());
          decoded[slot] = text.toString();
        }
      }
      return decoded[slot];
    }
  }
}
