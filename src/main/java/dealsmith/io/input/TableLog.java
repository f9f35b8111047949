package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.FlatSparkRows;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.cursor.SparkBatches;
import dealsmith.io.input.cursor.SparkRows;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.Mapping;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.table.Catalog;
import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/** A log that Spark SQL reads: a catalog table, or a caller's own {@code Dataset}. */
public final class TableLog implements BidLog {
  private static final int HEAD_ROWS = 1000;

  private final String name;
  private final Dataset<Row> table;
  private final InputSettings settings;
  private final BidRows.Options options;

  public TableLog(String name, Dataset<Row> table, InputSettings settings, long seed) {
    this.name = name;
    this.table = table;
    this.settings = settings;
    this.options = new BidRows.Options(seed, null);
  }

  /** The table of that name in the session's catalog, within {@code input.table-filter}. */
  public static TableLog named(String name, InputSettings settings, long seed) {
    return new TableLog(
        name, Catalog.within(name, Catalog.open(name), settings.tableFilter()), settings, seed);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public LogFiles files() {
    return new LogFiles(List.of(), 0);
  }

  @Override
  public <T> JavaRDD<T> read(FlatMapFunction<BidStream, T> task) {
    List<String> columns = columns();
    Dataset<Row> needed = select(columns);
    StructType schema = needed.schema();
    if (!FlatSparkRows.reads(schema)) {
      return read(needed.toJavaRDD(), part -> new SparkRows(schema, part), task);
    }
    Optional<BareScan> bare = BareScan.of(columns, this::select);
    if (bare.isPresent()) {
      StructType scanned = bare.get().schema();
      return read(bare.get().batches(), part -> new SparkBatches(scanned, columns, part), task);
    }
    return read(
        needed.queryExecution().toRdd().toJavaRDD(), part -> new FlatSparkRows(schema, part), task);
  }

  private Dataset<Row> select(List<String> columns) {
    return table.select(
        columns.stream()
            .map(top -> table.col("`" + top.replace("`", "``") + "`"))
            .toArray(Column[]::new));
  }

  private <R, T> JavaRDD<T> read(
      JavaRDD<R> rows, Cursors<R> cursor, FlatMapFunction<BidStream, T> task) {
    Partition partition = new Partition(name, options);
    double share = 1.0 / Math.max(1, rows.getNumPartitions());
    return WholeAuctions.read(
        rows,
        settings,
        false,
        (part, mapping) -> partition.stream(cursor.apply(part), share, mapping),
        task);
  }

  @Override
  public BidStream head() {
    return new Partition(name, options)
        .stream(
            new SparkRows(table.schema(), table.takeAsList(HEAD_ROWS).iterator()),
            1,
            new Mapping(settings, true));
  }

  @Override
  public BidLog without(Set<String> files) {
    throw DealsmithException.input(
        "Cannot read the table " + name + ". Repair it, or read its files by path.");
  }

  /** The top-level columns that the mapping reads, once it is sure that they are there. */
  public List<String> columns() {
    Collection<String> read;
    try {
      read =
          new Mapping(settings, false)
              .columnsIn(new SparkRows(table.schema(), Collections.emptyIterator()));
    } catch (DealsmithException e) {
      throw e.kind() == DealsmithException.Kind.INPUT
          ? DealsmithException.input("In " + name + ", " + e.getMessage().strip())
          : e;
    }
    // Spark cannot select a name that the table has twice.
    List<String> all = List.of(table.columns());
    return all.stream()
        .filter(top -> Collections.frequency(all, top) == 1)
        .filter(
            top ->
                read.stream()
                    .anyMatch(column -> column.equals(top) || column.startsWith(top + ".")))
        .toList();
  }

  private interface Cursors<R> extends Function<Iterator<R>, SourceCursor>, Serializable {}

  private record Partition(String name, BidRows.Options options) implements Serializable {
    BidStream stream(SourceCursor rows, double share, Mapping mapping) {
      BidRows.Source source = new BidRows.Source(name, rows, Map.of());
      return new BidStream(
          List.of(
              new BidStream.Pending(name, tally -> new BidRows(source, mapping, options, tally))),
          share);
    }
  }
}
