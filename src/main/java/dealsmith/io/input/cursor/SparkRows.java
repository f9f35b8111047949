package dealsmith.io.input.cursor;

import dealsmith.common.Lists;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one partition of a Spark table. Spark casts nothing, so ANSI mode changes nothing.
 */
public final class SparkRows extends TreeRows {
  public static final String FORMAT = "Spark table";

  private final Iterator<Row> rows;

  public SparkRows(StructType schema, Iterator<Row> rows) {
    this.rows = rows;
    addColumns(schema, List.of());
  }

  private void addColumns(DataType type, List<String> path) {
    if (type instanceof StructType struct) {
      for (StructField field : struct.fields()) {
        addColumns(field.dataType(), Lists.plus(path, field.name()));
      }
    } else if (type instanceof ArrayType array) {
      addColumns(array.elementType(), path);
    } else {
      addColumn(path);
    }
  }

  @Override
  protected @Nullable Object nextRecord() {
    return rows.hasNext() ? rows.next() : null;
  }

  @Override
  protected @Nullable Object field(Object node, String name) {
    Row row = (Row) node;
    int i = row.fieldIndex(name);
    Object value = row.get(i);
    if (value != null && row.schema().fields()[i].dataType() instanceof ArrayType) {
      return row.getList(i);
    }
    return plain(value);
  }

  /** A value of Spark's, as {@link Cell#value} has it. */
  static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof java.sql.Timestamp time) {
      return time.toInstant();
    }
    return value instanceof java.sql.Date date ? date.toLocalDate() : value;
  }

  @Override
  public String format() {
    return FORMAT;
  }

  @Override
  public void close() {}
}
