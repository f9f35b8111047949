package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.FlatSparkRows;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.cursor.SparkBatches;
import dealsmith.io.input.cursor.SparkRows;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.Mapping;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.source.FileSplit;
import dealsmith.io.input.table.Catalog;
import dealsmith.io.spark.JavaSerialized;
import java.io.IOException;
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
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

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
      return read(
          needed.toJavaRDD(),
          part -> List.of(new Piece(null, () -> new SparkRows(schema, part))),
          task);
    }
    Optional<BareScan> bare = BareScan.of(columns, this::select);
    return bare.isPresent()
        ? read(pieces(bare.get(), columns), Iterator::next, task)
        : read(
            needed.queryExecution().toRdd().toJavaRDD(),
            part -> List.of(new Piece(null, () -> new FlatSparkRows(schema, part))),
            task);
  }

  /**
   * For each partition of a scan, its files if we can read them ourselves, or else Spark's batches.
   */
  private static JavaRDD<List<Piece>> pieces(BareScan bare, List<String> columns) {
    StructType schema = bare.scan().schema();
    ParquetTable parquet = ParquetTable.of(bare, columns).orElse(null);
    if (parquet == null) {
      return bare.batches()
          .mapPartitions(batches -> List.of(ofSpark(schema, columns, batches)).iterator());
    }
    List<JavaSerialized<List<FileSplit>>> files =
        bare.batches().partitions().stream()
            .map(ParquetTable::splits)
            .map(JavaSerialized::new)
            .toList();
    return bare.batches()
        .zipPartitions(
            JavaSparkContext.fromSparkContext(bare.batches().context())
                .parallelize(files, files.size()),
            (batches, own) -> {
              List<FileSplit> splits = own.next().content();
              return List.of(
                      splits.stream().allMatch(parquet::storesAsItIs)
                          ? splits.stream()
                              .map(split -> new Piece(split, () -> parquet.open(split)))
                              .toList()
                          : ofSpark(schema, columns, batches))
                  .iterator();
            });
  }

  private static List<Piece> ofSpark(
      StructType schema, List<String> columns, Iterator<ColumnarBatch> batches) {
    return List.of(new Piece(null, () -> new SparkBatches(schema, columns, batches)));
  }

  private Dataset<Row> select(List<String> columns) {
    return table.select(
        columns.stream()
            .map(top -> table.col("`" + top.replace("`", "``") + "`"))
            .toArray(Column[]::new));
  }

  private <R, T> JavaRDD<T> read(
      JavaRDD<R> rows, Pieces<R> pieces, FlatMapFunction<BidStream, T> task) {
    Partition partition = new Partition(name, options);
    double share = 1.0 / Math.max(1, rows.getNumPartitions());
    return WholeAuctions.read(
        rows,
        settings,
        false,
        (part, mapping) -> partition.stream(pieces.apply(part), share, mapping),
        task);
  }

  @Override
  public BidStream head() {
    SourceCursor first = new SparkRows(table.schema(), table.takeAsList(HEAD_ROWS).iterator());
    return new Partition(name, options)
        .stream(List.of(new Piece(null, () -> first)), 1, new Mapping(settings, true));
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

  private interface Pieces<R> extends Function<Iterator<R>, List<Piece>>, Serializable {}

  private interface Cursor {
    SourceCursor open() throws IOException;
  }

  /** Some rows of a partition, with their file if we read that ourselves. */
  private record Piece(@Nullable FileSplit split, Cursor rows) {}

  private record Partition(String name, BidRows.Options options) implements Serializable {
    BidStream stream(List<Piece> pieces, double share, Mapping mapping) {
      return new BidStream(
          pieces.stream()
              .map(
                  piece ->
                      new BidStream.Pending(
                          name,
                          piece.split,
                          false,
                          tally ->
                              BidRows.open(
                                  new BidRows.Source(name, piece.rows.open(), Map.of()),
                                  mapping,
                                  options,
                                  tally)))
              .toList(),
          share);
    }
  }
}
