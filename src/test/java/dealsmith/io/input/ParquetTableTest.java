package dealsmith.io.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dealsmith.Dealsmith;
import dealsmith.common.Lists;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.cursor.SparkRows;
import dealsmith.io.input.source.FileSplit;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetTableTest {
  private static final List<String> BID = List.of("auction_id", "ad_unit", "advertiser", "bid");

  @TempDir Path folder;

  /**
   * The file is large enough that each row group is read into the room of the one before, and it is
   * divided among partitions.
   */
  @ParameterizedTest
  @CsvSource({"INT96, none", "TIMESTAMP_MICROS, snappy"})
  void ourReaderGivesTheValuesOfSparksOwnRows(String times, String codec) throws IOException {
    SparkSession spark = Cli.spark().newSession();
    spark.conf().set("spark.sql.parquet.outputTimestampType", times);
    spark.conf().set("spark.sql.files.maxPartitionBytes", "6m");
    spark
        .sql(
            """
            SELECT id, if(id % 13 = 0, NULL, concat('é', id % 7)) name,
              left(repeat(sha2(string(id div 3), 512), 4), 500 + id div 5000) long,
              concat(sha2(string(id), 512), sha2(string(-id), 512), sha2(string(~id), 384)) own,
              if(id % 5 = 0, NULL, id % 90 / 4d) price, float(id % 9 / 10) single, int(id % 6) small,
              cast(id % 8 / 4 AS DECIMAL(9, 2)) exact, id % 2 = 0 truth,
              if(id % 11 = 0, NULL, timestamp_micros(1767600000000000 + id div 2 * 1001)) moment,
              to_timestamp_ntz('2026-01-05 10:00:00') zoneless, date_add(date'2026-01-05', int(id % 3)) day
            FROM range(0, 30000, 1, 1)\
            """)
        .write()
        .option("compression", codec)
        .option("parquet.block.size", 3 << 20)
        .option("parquet.dictionary.page.size", 1000)
        .parquet(path("log"));
    Dataset<Row> table = spark.read().parquet(path("log"));
    List<String> columns = List.of(table.columns());
    BareScan scan = BareScanTest.scan(table, columns).orElseThrow();
    ParquetTable parquet = ParquetTable.of(scan, columns).orElseThrow();

    List<String> read = new ArrayList<>();
    for (FileSplit split : splits(scan)) {
      assertThat(parquet.storesAsItIs(split)).isTrue();
      try (SourceCursor rows = parquet.open(split)) {
        read.addAll(BareScanTest.cells(rows));
      }
    }

    assertThat(splits(scan)).hasSizeGreaterThan(1);
    assertThat(read)
        .hasSize(30_000)
        .isEqualTo(BareScanTest.cells(new SparkRows(table.schema(), table.toLocalIterator())));
  }

  @Test
  void aColumnThatTheTableLeavesOutIsNotRead() {
    write("bids", "1", "3d bid, 2.5d floor");
    assertToday(Cli.spark().read().parquet(path("bids")), true, 2.5);
    assertToday(Cli.spark().read().parquet(path("bids")).drop("floor"), true, 0);
  }

  @Test
  void sparkReadsAFileThatLacksAColumnOrSpellsItOtherwise() {
    write("merged", "1", "3d bid, 2.5d floor");
    write("merged", "2", "4d bid");
    assertToday(Cli.spark().read().option("mergeSchema", true).parquet(path("merged")), false, 2.5);

    write("cased", "1", "3d bid, 2.5d FLOOR");
    assertToday(
        Cli.spark()
            .read()
            .schema("auction_id INT, ad_unit STRING, advertiser STRING, bid DOUBLE, floor DOUBLE")
            .parquet(path("cased")),
        false,
        2.5);
  }

  @Test
  void aFoldersValueStandsOverTheFilesOwnAsItDoesInSpark() {
    write("bids/floor=2", "1", "3d bid, 1 floor");
    assertToday(Cli.spark().read().parquet(path("bids")), false, 2);
  }

  @Test
  void sparkSkipsADamagedFileWhereItIsToldTo() {
    write("bids", "1", "3d bid, 2.5d floor");
    StructType schema = Cli.spark().read().parquet(path("bids")).schema();
    assertToday(
        Cli.spark().read().option("ignoreCorruptFiles", true).parquet(path("bids")), false, 2.5);
    Cli.write(folder.resolve("bids/cut.parquet"), "PAR1 and no more");
    assertToday(
        Cli.spark().read().schema(schema).option("ignoreCorruptFiles", true).parquet(path("bids")),
        false,
        2.5);
  }

  @Test
  void aCatalogsPartitionedTableIsOursUnlessItsOptionsNeedSpark() {
    write("bids/day=1", "1", "3d bid, 2.5d floor");
    for (boolean skipping : List.of(false, true)) {
      Cli.spark()
          .sql(
              "CREATE TABLE by_day USING parquet OPTIONS (ignoreCorruptFiles %s) LOCATION '%s'"
                  .formatted(skipping, path("bids")));
      try {
        Cli.spark().catalog().recoverPartitions("by_day");
        assertToday(Cli.spark().table("by_day"), !skipping, 2.5);
        assertToday(Cli.spark().table("by_day").where("day = 1"), !skipping, 2.5);
      } finally {
        Cli.spark().sql("DROP TABLE by_day");
      }
    }
  }

  /** Otherwise an auction whose id holds its time would be split between the two readers. */
  @Test
  void nanosecondsAreCutAsSparkCutsThem() throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message m { required int96 moment; }");
    try (ParquetWriter<Group> file =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(path("times/part.parquet")))
            .withType(schema)
            .build()) {
      file.write(new SimpleGroup(schema).append("moment", new NanoTime(2_461_046, 1_234_567_891)));
    }
    List<String> columns = List.of("moment");
    BareScan scan =
        BareScanTest.scan(Cli.spark().read().parquet(path("times")), columns).orElseThrow();

    try (SourceCursor rows =
        ParquetTable.of(scan, columns).orElseThrow().open(splits(scan).get(0))) {
      assertThat(BareScanTest.cells(rows))
          .singleElement()
          .asString()
          .contains("2026-01-05T00:00:01.234567Z");
    }
  }

  @Test
  void aDamagedPageStopsTheRunAndNamesItsFile() throws IOException {
    Cli.spark()
        .sql("SELECT 1 auction_id, 'banner' ad_unit, 'A' advertiser, 3d bid")
        .write()
        .option("compression", "none")
        .parquet(path("bids"));
    Path file;
    try (Stream<Path> files = Files.list(folder.resolve("bids"))) {
      file = files.filter(each -> each.toString().endsWith(".parquet")).findAny().orElseThrow();
    }
    Dataset<Row> table = Cli.spark().read().parquet(path("bids"));
    Files.write(
        file,
        new String(Files.readAllBytes(file), ISO_8859_1)
            .replace("banner", "bonner")
            .getBytes(ISO_8859_1));

    assertThatThrownBy(() -> Dealsmith.evaluate(table))
        .isInstanceOfSatisfying(
            DealsmithException.class, failure -> assertThat(failure.exitCode()).isEqualTo(1))
        .hasMessageStartingWith("In the Dataset, the file " + file + " cannot be read")
        .hasMessageContaining("Restore it");
  }

  /** Adds a file with one auction, whose one bid pays the floor. */
  private void write(String table, String auction, String prices) {
    Cli.spark()
        .sql("SELECT " + auction + " auction_id, 'u' ad_unit, 'A' advertiser, " + prices)
        .write()
        .mode("append")
        .parquet(path(table));
  }

  private String path(String table) {
    return folder.resolve(table).toString();
  }

  private static List<FileSplit> splits(BareScan scan) {
    return scan.batches().partitions().stream()
        .flatMap(partition -> ParquetTable.splits(partition).stream())
        .toList();
  }

  private static void assertToday(Dataset<Row> table, boolean ours, double revenue) {
    List<String> columns =
        List.of(table.columns()).contains("floor") ? Lists.plus(BID, "floor") : BID;
    BareScan scan = BareScanTest.scan(table, columns).orElseThrow();
    assertThat(
            ParquetTable.of(scan, columns)
                .filter(parquet -> splits(scan).stream().allMatch(parquet::storesAsItIs))
                .isPresent())
        .isEqualTo(ours);
    Settings settings = SettingsLoader.defaults().load();
    try (LogProfile profile =
        LogProfile.of(new TableLog("bids", table, settings.input(), 1), settings, true)) {
      assertThat(profile.adUnits().get(0).revenue()).isCloseTo(revenue, within(1e-12));
    }
  }
}
