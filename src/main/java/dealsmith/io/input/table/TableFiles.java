package dealsmith.io.input.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.execution.datasources.CatalogFileIndex;
import org.apache.spark.sql.execution.datasources.FileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * What each format's metadata says of its files, in one shape. {@code low} and {@code high} are the
 * labels of the first and the last day that a file bears on, or null if it may bear on any. {@code
 * file} differs whenever what the file contributes does.
 */
final class TableFiles {
  private TableFiles() {}

  /** From Iceberg's {@code files} table. A delete file bears on the days of its whole partition. */
  static Dataset<Row> ofIceberg(Dataset<Row> files, DayColumn day) {
    Column metrics = col("readable_metrics").getField(day.name());
    Column data = col("content").equalTo(0);
    Column partition =
        List.of(files.columns()).contains("partition")
            ? functions.to_json(col("partition"))
            : lit("{}");
    Column low = metrics.getField("lower_bound");
    Column high = metrics.getField("upper_bound");
    Column bounded =
        metrics
            .getField("null_value_count")
            .eqNullSafe(0)
            .and(low.isNotNull())
            .and(high.isNotNull());
    WindowSpec peers = Window.partitionBy(col("spec_id"), partition);
    // An equality delete without a partition applies to every partition.
    Column local =
        functions
            .bool_and(when(data, bounded))
            .over(peers)
            .and(col("content").equalTo(1).or(partition.notEqual("{}")));
    return shaped(
        files,
        day.label(
            when(data.and(bounded), low)
                .when(local.and(functions.not(data)), functions.min(when(data, low)).over(peers))),
        day.label(when(data, high).otherwise(functions.max(when(data, high)).over(peers))),
        // Deletion vectors share files, and grow by being written anew.
        functions.struct(col("file_path"), col("record_count")));
  }

  /**
   * From Delta's log, which SQL does not reach. Where a release of Delta lacks these methods, the
   * rows are checked instead.
   */
  static Optional<Dataset<Row>> ofDelta(Dataset<Row> rows, DayColumn day) {
    try {
      FileIndex index = index(rows).orElseThrow(NoSuchMethodException::new);
      Object snapshot = MethodUtils.invokeMethod(index, "getSnapshot");
      Dataset<Row> files = ((Dataset<?>) MethodUtils.invokeMethod(snapshot, "allFiles")).toDF();
      StructType stored =
          (StructType)
              MethodUtils.invokeMethod(
                  MethodUtils.invokeMethod(snapshot, "metadata"), "physicalPartitionSchema");
      int place = List.of(index.partitionSchema().fieldNames()).indexOf(day.name());
      // A timestamp is spelled there in the zone of its writer, which is not known.
      Column label =
          place < 0
                  || day.kind() == DayColumn.Kind.INSTANT
                  || day.kind() == DayColumn.Kind.WALL_CLOCK
              ? lit(null).cast("string")
              : functions.try_element_at(col("partitionValues"), lit(stored.fieldNames()[place]));
      return Optional.of(
          shaped(
              files,
              label,
              label,
              functions.struct(
                  col("path"), col("size"), col("modificationTime"), col("deletionVector"))));
    } catch (ReflectiveOperationException e) {
      return Optional.empty();
    }
  }

  /** From a table that is plain files in folders. It opens each, for the day column alone. */
  static Optional<Dataset<Row>> ofFolders(Dataset<Row> rows, DayColumn day, Span wanted) {
    Column label = day.label(day.column());
    return index(rows)
        .filter(index -> index instanceof CatalogFileIndex || index instanceof InMemoryFileIndex)
        .filter(index -> !List.of(rows.columns()).contains("_metadata"))
        .map(
            index ->
                shaped(
                        rows.where(day.covering(List.of(wanted))),
                        label,
                        label,
                        functions.struct(
                            col("_metadata.file_path"),
                            col("_metadata.file_size"),
                            col("_metadata.file_modification_time")))
                    .distinct());
  }

  private static Dataset<Row> shaped(Dataset<Row> files, Column low, Column high, Column file) {
    return files.select(low.as("low"), high.as("high"), file.as("file"));
  }

  private static Optional<FileIndex> index(Dataset<Row> rows) {
    LogicalPlan plan = rows.queryExecution().analyzed();
    while (plan instanceof SubqueryAlias alias) {
      plan = alias.child();
    }
    return plan instanceof LogicalRelation table
            && table.relation() instanceof HadoopFsRelation files
        ? Optional.of(files.location())
        : Optional.empty();
  }
}
