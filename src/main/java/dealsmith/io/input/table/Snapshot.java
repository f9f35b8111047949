package dealsmith.io.input.table;

import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A table, held at its current version where its format has versions.
 *
 * @param frozen whether every scan of {@code rows} sees the same rows, whatever is written
 * @param files its files for some days at least, as {@link TableFiles} gives them, where its
 *     metadata tells
 */
record Snapshot(
    Dataset<Row> rows, boolean frozen, BiFunction<DayColumn, Span, Optional<Dataset<Row>>> files) {
  /** Iceberg's names for another state than the main branch's latest. */
  private static final Pattern SELECTOR =
      Pattern.compile("(?i)\\.`?(branch|tag|snapshot_id|at_timestamp)_[^.]*$");

  static Snapshot of(String name) {
    SparkSession spark = Catalog.open(name).sparkSession();
    return Catalog.reading(name, () -> latest(spark, name));
  }

  private static Snapshot latest(SparkSession spark, String name) {
    Map<String, String> properties = properties(spark, name);
    if (properties.containsKey("delta.minReaderVersion")) {
      Object version = spark.sql("DESCRIBE HISTORY " + name + " LIMIT 1").first().getAs("version");
      Dataset<Row> rows = spark.read().option("versionAsOf", version.toString()).table(name);
      return new Snapshot(rows, true, (day, wanted) -> TableFiles.ofDelta(rows, day));
    }
    Dataset<Row> live = spark.table(name);
    String id = properties.getOrDefault("current-snapshot-id", "");
    if (id.matches("-?\\d+") && !SELECTOR.matcher(name).find()) {
      Function<String, Dataset<Row>> then =
          table -> spark.sql("SELECT * FROM " + table + " VERSION AS OF '" + id + "'");
      Dataset<Row> rows = then.apply(name);
      // An Iceberg snapshot keeps the columns that it was written with, until the next write.
      if (rows.schema().catalogString().equals(live.schema().catalogString())) {
        return new Snapshot(
            rows,
            true,
            (day, wanted) -> Optional.of(TableFiles.ofIceberg(then.apply(name + ".files"), day)));
      }
    }
    return new Snapshot(live, false, (day, wanted) -> TableFiles.ofFolders(live, day, wanted));
  }

  /** Also drops what the session remembers of the table. One that is a path has no properties. */
  private static Map<String, String> properties(SparkSession spark, String name) {
    try {
      spark.sql("REFRESH TABLE " + name);
      return spark.sql("SHOW TBLPROPERTIES " + name).collectAsList().stream()
          .collect(
              Collectors.toMap(
                  row -> row.getString(0), row -> String.valueOf(row.get(1)), (one, other) -> one));
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      if (!Catalog.isRefusal(e)) {
        throw e;
      }
      return Map.of();
    }
  }
}
