package dealsmith.io.input.cursor;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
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
 * the same values as {@link SparkRows}, without an object for each row and cell.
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
    DataType type = schema.fields()[column].dataType();
    if (type instanceof StringType) {
      return new TextCell(column);
    } else if (type instanceof DoubleType) {
      return new DoubleCell(column);
    }
    Function1<Object, Object> convert = CatalystTypeConverters.createToScalaConverter(type);
    return () ->
        row.isNullAt(column) ? null : SparkRows.plain(convert.apply(row.get(column, type)));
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

  private final class DoubleCell implements Cell {
    private final int column;

    DoubleCell(int column) {
      this.column = column;
    }

    @Override
    public @Nullable Object value() {
      return row.isNullAt(column) ? null : row.getDouble(column);
    }

    @Override
    public double number() {
      return row.isNullAt(column) ? Double.NaN : row.getDouble(column);
    }
  }

  /** Names repeat, so it remembers the string of each by a hash of its bytes. */
  private final class TextCell implements Cell {
    private final int column;
    private final @Nullable UTF8String[] stored = new UTF8String[TEXTS_REMEMBERED];
    private final @Nullable String[] decoded = new String[TEXTS_REMEMBERED];

    TextCell(int column) {
      this.column = column;
    }

    @Override
    public @Nullable Object value() {
      if (row.isNullAt(column)) {
        return null;
      }
      UTF8String text = row.getUTF8String(column);
      int slot = text.hashCode() & (TEXTS_REMEMBERED - 1);
      if (!text.equals(stored[slot])) {
        stored[slot] = UTF8String.fromBytes(text.getBytes().clone());
        decoded[slot] = text.toString();
      }
      return decoded[slot];
    }

    @Override
    public long hash(long seed) {
      if (row.isNullAt(column)) {
        return NO_ID;
      }
      UTF8String text = row.getUTF8String(column);
      return Utf8Ids.isVerbatim(text.getBaseObject(), text.getBaseOffset(), text.numBytes())
          ? Utf8Ids.hash(text.getBaseObject(), text.getBaseOffset(), text.numBytes(), seed)
          : Cell.super.hash(seed);
    }
  }
}
