package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.Dealsmith;
import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.cursor.SparkBatches;
import dealsmith.io.input.cursor.SparkRows;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BareScanTest {
  private static final List<String> BID = List.of("auction_id", "ad_unit", "advertiser", "bid");

  @TempDir Path folder;

  /**
   * The dictionary of {@code name} differs from file to file, that of {@code wide} has more entries
   * than a batch has rows, and that of {@code late} overflows in the middle of a batch.
   */
  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void batchesHoldTheValuesOfSparksOwnRows(String format) throws IOException {
    Cli.spark()
        .sql(
            """
            SELECT id, if(id % 13 = 0, NULL, concat('é', id div 10000, '-', id % 7)) name,
              string(id % 4500) wide, if(id % 10000 < 5000, 'early', repeat(string(id), 9)) late,
              if(id % 5 = 0, NULL, id % 90 / 4d) price, float(id % 9 / 10) single,
              int(id % 6) small, tinyint(id % 3) tiny, cast(id % 8 / 4 AS DECIMAL(9, 2)) exact,
              id % 2 = 0 truth, binary(string(id % 4)) raw, timestamp_seconds(id % 4) moment,
              to_timestamp_ntz('2026-01-05 10:00:00') zoneless,
              date_add(date'2026-01-05', int(id div 10000)) date
            FROM range(0, 30000, 1, 1)\
            """)
        .write()
        .format(format)
        .option("parquet.dictionary.page.size", 60_000)
        .option("parquet.page.row.count.limit", 500)
        .partitionBy("date")
        .save(folder.resolve("log").toString());
    // Spark would otherwise give each file a task, and so a cursor, of its own.
    Cli.spark().conf().set("spark.sql.files.minPartitionNum", 1);
    try {
      Dataset<Row> table = Cli.spark().read().format(format).load(folder.resolve("log").toString());
      List<String> columns = List.of(table.columns());
      BareScan scan = scan(table, columns).orElseThrow();
      StructType schema = scan.scan().schema();
      assertThat(scan.batches().getNumPartitions()).isEqualTo(1);
      List<String> read =
          scan.batches()
              .mapPartitions(part -> cells(new SparkBatches(schema, columns, part)).iterator())
              .collect();
      assertThat(read)
          .hasSize(30_000)
          .isEqualTo(cells(new SparkRows(table.schema(), table.toLocalIterator())));
    } finally {
      Cli.spark().conf().unset("spark.sql.files.minPartitionNum");
    }
  }

  @Test
  void aScanOfSomePartitionsIsBare() {
    assertHighestBids(bids(), true, 3 + 30);
    assertHighestBids(bids().where("day = 2"), true, 30);
  }

  @Test
  void whateverElseAQueryDoesIsDone() {
    Dataset<Row> bids = bids();
    assertHighestBids(bids.where("bid < 25"), false, 3 + 20);
    assertHighestBids(bids.where("day = 1").limit(2), false, 3);
    assertHighestBids(bids.withColumn("bid", bids.col("bid").multiply(2)), false, 2 * (3 + 30));
    assertHighestBids(
        bids.selectExpr("auction_id", "ad_unit", "advertiser", "net AS bid", "bid AS net", "day"),
        false,
        1 + 10);
    assertHighestBids(bids.union(bids.where("day = 1")).drop("day"), false, 3 + 30);
  }

  @Test
  void aPartitionColumnThatIsNotReadMayBeAnything() {
    Dataset<Row> bids = bids();
    assertHighestBids(bids.drop("day"), false, 3 + 30);
    assertHighestBids(bids.selectExpr("*", "string(day) AS Day"), false, 3 + 30);
    assertHighestBids(
        bids.withColumn("day", functions.expr("raise_error('unread')")), false, 3 + 30);
  }

  /** Two days of one auction each, with bids of 2 and 3, and of 20 and 30. */
  private Dataset<Row> bids() {
    String log = folder.resolve("bids").toString();
    Cli.spark()
        .sql(
            """
            SELECT col1 auction_id, 'u' ad_unit, col2 advertiser, double(col3) bid,
              double(col4) net, col1 day
            FROM VALUES (1, 'A', 2, 1), (1, 'B', 3, 1), (2, 'A', 20, 10), (2, 'B', 30, 10)\
            """)
        .write()
        .mode("ignore")
        .partitionBy("day")
        .parquet(log);
    return Cli.spark().read().parquet(log);
  }

  private static void assertHighestBids(Dataset<Row> table, boolean bare, double sum) {
    assertThat(scan(table, BID).isPresent()).isEqualTo(bare);
    assertThat(
            Dealsmith.evaluate(
                    table,
                    "mechanisms=no-reserve",
                    "proposal.enabled=false",
                    "held-out.enabled=false")
                .adUnits()
                .get(0)
                .benchmark())
        .isCloseTo(sum, within(1e-12));
  }

  static Optional<BareScan> scan(Dataset<Row> table, List<String> needed) {
    return BareScan.of(needed, names -> table.selectExpr(names.toArray(String[]::new)));
  }

  /** Each row as all that its cells can be asked. */
  static List<String> cells(SourceCursor rows) throws IOException {
    Batch batch = rows.batches(rows.columns());
    List<String> read = new ArrayList<>();
    for (int size = batch.next(); size > 0; size = batch.next()) {
      for (batch.row = 0; batch.row < size; batch.row++) {
        read.add(
            batch.columns().stream()
                .map(cell -> cell.text() + " " + cell.number() + " " + cell.hash(1))
                .toList()
                .toString());
      }
    }
    return read;
  }
}
