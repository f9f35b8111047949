package dealsmith.job.nightly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.BidTable;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableNightsTest {
  private static final String LISTING_CACHE = "spark.sql.hive.filesourcePartitionFileCacheSize";

  @TempDir Path folder;
  private final BidTable table = new BidTable("nights");

  private void create(String type) {
    table.sql(
        "CREATE TABLE %s ("
            + BidTable.COLUMNS
            + ", date "
            + type
            + ") USING parquet PARTITIONED BY (date) LOCATION '"
            + folder
            + "'");
  }

  @AfterEach
  void drop() {
    Cli.spark().conf().unset(LISTING_CACHE);
    table.sql("DROP VIEW IF EXISTS %s_view");
    table.sql("DROP TABLE IF EXISTS %s");
  }

  @Test
  void aChangedRowRedoesItsOwnDayAndACompactionNone() {
    create("DATE");
    table.addDays(5, 6, 7);
    table.redoes(5, 6, 7);
    assertThat(table.night(6).at("/night/deliveries/0/delivered/gain").asDouble())
        .isCloseTo(0.0102, within(1e-12));
    assertThat(table.redoes().err()).doesNotContain("checksums");

    table.addLateRow(6);
    assertThat(table.redoes(6).err()).contains("checksums of 1 day ");
    table.assertAuction(6, 9, 15);
    table.rewrite(6, "bid", "true");
    assertThat(table.redoes().err()).contains("checksums of 1 day ");
    table.rewrite(5, "if(bid = 4, 5, bid)", "true");
    table.redoes(5);
    table.assertAuction(5, 8, 14);
    table.rewrite(7, "bid", "bid <> 4");
    table.redoes(7);
    table.assertAuction(7, 7, 9);

    table.sql("ALTER TABLE %s ADD COLUMNS (floor DOUBLE, note STRING)");
    table.redoes();
    for (String damage : new String[] {"{", "{}"}) {
      Cli.write(table.results.resolve(".dealsmith/table-days.json"), damage);
      assertThat(table.redoes().err()).contains("checksums of 3 days");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "STRING | '2026-01-05' | '2026/01/06' | '20260106' | '2026-01-07'",
        "INT | 20260105 | 20260106 | 20260106 | 20260107",
        "TIMESTAMP | timestamp'2026-01-06 04:59:59Z' | timestamp'2026-01-06 05:00:00Z' |"
            + " timestamp'2026-01-07 04:59:59Z' | timestamp'2026-01-07 05:00:00Z'",
        "TIMESTAMP_NTZ | timestamp_ntz'2026-01-06 13:59:59' | timestamp_ntz'2026-01-06 14:00:00' |"
            + " timestamp_ntz'2026-01-07 13:59:59' | timestamp_ntz'2026-01-07 14:00:00'"
      })
  void aDayIsFoundInAnyTypeAndNoOtherPartitionIsOpened(
      String type, String before, String first, String last, String after) throws IOException {
    create(type);
    table.add("before", before);
    table.add("after", after);
    try (Stream<Path> files = Files.walk(folder)) {
      files
          .filter(file -> file.toString().endsWith(".parquet"))
          .forEach(file -> Cli.write(file, "ruined"));
    }
    table.add("first", first);
    table.add("last", last);
    table.settings("nightly.time-zone=America/New_York", "input.time-zone=Asia/Tokyo");
    table.nightly("--date", "2026-01-06").succeeds();
    table.assertAuction(6, 16, 26);
    table.nightly().fails(1, "Cannot read the table nights");
  }

  @Test
  void windowsAndPinsGiveWhatTheyGiveOnFiles() {
    create("DATE");
    table.addDays(5, 6, 7);
    table.addLateRow(6);
    table.settings("nightly.window-days=2");
    table.nightly("--date", "2026-01-05").succeeds();
    table.settings("nightly.pinned=" + table.results.resolve("date=2026-01-05/summary.json"));
    table.redoes(6, 7);
    Path files = Cli.scratch();
    Cli.run("nightly", "--input", folder, "--output", files, table.settings()).succeeds();
    JsonNode expected = Cli.json(files.resolve("date=2026-01-07/summary.json"));
    assertThat(expected.at("/night/replayed").asText()).isEqualTo("pinned");
    Answers.assertSameResults(table.night(7), expected);
    Answers.assertHolds(table.night(7).path("night"), expected.path("night"), 1e-9, "night");
    assertThat(table.nightly("--date", "2026-01-07").succeeds().out())
        .contains("0 done, 1 skipped");
    table.addLateRow(5);
    table.redoes(5, 6);
  }

  @Test
  void aNightStartsAgainIfATableWithoutVersionsChangesUnderIt() {
    // Spark's memory of a folder's files would hold the table still.
    Cli.spark().conf().set(LISTING_CACHE, 0);
    create("DATE");
    table.addDays(5);
    AtomicInteger writes = new AtomicInteger();
    table
        .nightlyWhile(
            "Reading", () -> table.add("more" + writes.incrementAndGet(), "date'2026-01-05'"))
        .fails(1, "changed each of the 3 times");
    assertThat(table.results.resolve("date=2026-01-05/summary.json")).doesNotExist();
    table
        .nightlyWhile(
            "Reading",
            () -> {
              if (writes.incrementAndGet() == 4) {
                table.addLateRow(5);
              }
            })
        .succeeds();
    table.assertAuction(5, 4 * 8 + 1, 4 * 13 + 2);
    table.redoes();
  }

  @Test
  void aViewIsJudgedByItsRowsAlone() {
    create("DATE");
    table.addDays(5, 6);
    table.sql(
        "CREATE VIEW %1$s_view AS SELECT auction_id, ad_unit, named_struct('by', advertiser, 'cpm',"
            + " bid, 'tags', map('a', 1)) AS offer, date AS day FROM %1$s");
    BidTable view = new BidTable("nights_view");
    view.settings("input.columns.bid=offer.cpm", "input.columns.advertiser=offer.by");
    view.nightly()
        .fails(3, "no single column date", "auction_id, ad_unit, offer, day", "nightly.day-column");
    view.nightly("nightly.day-column=offer").fails(3, "offer", "struct<", "nightly.day-column");
    view.settings("nightly.day-column=day");
    view.redoes(5, 6);
    table.rewrite(5, "if(bid = 4, 5, bid)", "true");
    view.redoes(5);
    view.assertAuction(5, 8, 14);
  }

  @Test
  void aFolderThatSparkReadsAsATableHasNightsToo() {
    create("DATE");
    table.addDays(5);
    BidTable path = new BidTable("parquet.`" + folder + "`");
    path.redoes(5);
    table.addLateRow(5);
    path.redoes(5);
    path.assertAuction(5, 9, 15);
  }

  @Test
  void rowsWithoutADayAreCountedOnEveryRun() {
    create("STRING");
    table.add("a", "'2026-02-30'");
    table.nightly().fails(3, "has no rows for the days", "8 rows", "2026-02-30");
    table.add("b", "NULL");
    table.add("c", "'2026-01-05'");
    assertThat(table.redoes(5).err()).contains("names no day in 16 rows");
    assertThat(table.redoes().err()).contains("names no day in 16 rows");
    table.nightly("nightly.marker=_SUCCESS").fails(2, "nightly.marker", "nightly.complete-after");
    table.nightly("input.table-filter=no_such = 1").fails(2, "input.table-filter", "no_such");
  }

  /** A catalog whose server does not answer. */
  public static final class Unreachable extends JDBCTableCatalog {
    @Override
    public void initialize(String name, CaseInsensitiveStringMap options) {
      throw new UncheckedIOException(new IOException("Connection refused"));
    }
  }

  @Test
  void aMissingTableOrConnectorIsBadInputAndAFailingCatalogIsNot() {
    Cli.spark().conf().set("spark.sql.catalog.lake", "org.apache.iceberg.spark.SparkCatalog");
    Cli.spark().conf().set("spark.sql.catalog.down", Unreachable.class.getName());
    for (String name :
        new String[] {"no_such", "unset.ads.bids", "lake.ads.bids", "delta.`/no/such`"}) {
      new BidTable(name)
          .nightly()
          .fails(
              3,
              name,
              "iceberg-spark-runtime",
              "spark.sql.catalog.NAME",
              "delta-spark",
              "spark.sql.catalogImplementation=hive");
    }
    Cli.refusal("table:lake.ads.bids").fails(3, "A connector is missing");
    Cli.refusal("table:down.ads.bids").fails(1, "Connection refused");
    new BidTable("down.ads.bids").nightly().fails(1, "Connection refused");
  }
}
