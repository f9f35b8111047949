package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.BidTable;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A table's life under a real connector, with nights in between. It runs in a JVM of its own, in
 * the folder where it leaves the table that docs/running/tables.md reads.
 */
public final class TableStory {
  private final String format;
  private final boolean versioned;
  private final BidTable table;

  private TableStory(String format, String name) {
    this.format = format;
    versioned = !format.equals("hive");
    table = new BidTable(name);
  }

  /** Takes the format, the table, and whether to tell the whole story or only its writes. */
  public static void main(String[] arguments) throws IOException {
    try {
      new TableStory(arguments[0], arguments[1]).tell(Boolean.parseBoolean(arguments[2]));
    } finally {
      Cli.spark().stop();
    }
  }

  private void tell(boolean whole) throws IOException {
    create();
    table.addDays(5, 6);
    table.redoes(5, 6);
    assertThat(table.redoes().err()).doesNotContain("checksums");
    aLateRowRedoesItsDayAndReadsNoOther();
    aDeletedRowRedoesItsDay();
    if (whole) {
      aCompactionRedoesNothing();
    }
    aWriterDoesNotDisturbANight();
    if (whole) {
      tellOfOtherShapes();
    }
  }

  private void tellOfOtherShapes() {
    columnsAreAddedAndRenamed();
    if (format.equals("iceberg")) {
      hiddenPartitionsOfATimestampGiveDays();
    } else if (format.equals("hive")) {
      aTableThatHiveItselfDecodesIsJudgedByItsRows();
    }
  }

  private void create() {
    String columns = "CREATE TABLE %s (" + BidTable.COLUMNS;
    switch (format) {
      case "iceberg" ->
          table.sql(
              columns
                  + ", date DATE) USING iceberg PARTITIONED BY (date) TBLPROPERTIES"
                  + " ('write.delete.mode' = 'merge-on-read')");
      case "delta" ->
          table.sql(
              columns
                  + ", date DATE) USING delta PARTITIONED BY (date) TBLPROPERTIES"
                  + " ('delta.enableDeletionVectors' = 'true', 'delta.columnMapping.mode' ="
                  + " 'name')");
      default -> {
        Cli.spark().sql("CREATE DATABASE ads LOCATION '" + Cli.scratch() + "'");
        table.sql(columns + ") PARTITIONED BY (date DATE) STORED AS PARQUET");
      }
    }
  }

  private void aLateRowRedoesItsDayAndReadsNoOther() throws IOException {
    table.addLateRow(6);
    Path other =
        Path.of(
            URI.create(
                    table
                        .sql("SELECT input_file_name() FROM %s WHERE date = '2026-01-05'")
                        .first()
                        .getString(0))
                .getPath());
    byte[] bytes = Files.readAllBytes(other);
    FileTime written = Files.getLastModifiedTime(other);
    Files.write(other, new byte[bytes.length]);
    Cli run = versioned ? table.redoes(6) : table.nightly("--from", "2026-01-06").succeeds();
    assertThat(run.err()).contains("checksums of 1 day ");
    table.assertAuction(6, 9, 15);
    // A day that cannot be read is a failure, and not bad input.
    assertThat(Cli.refusal(table.input()).code()).isEqualTo(1);
    Files.setLastModifiedTime(Files.write(other, bytes), written);
  }

  private void aDeletedRowRedoesItsDay() {
    if (versioned) {
      table.sql("DELETE FROM %s WHERE date = '2026-01-05' AND bid = 4");
    } else {
      table.rewrite(5, "bid", "bid <> 4");
    }
    assertThat(table.redoes(5).err()).contains("checksums of 1 day ");
    table.assertAuction(5, 7, 9);
  }

  private void aCompactionRedoesNothing() {
    switch (format) {
      case "iceberg" ->
          Cli.spark()
              .sql(
                  "CALL lake.system.rewrite_data_files(table => 'ads.bids', options =>"
                      + " map('rewrite-all', 'true'))");
      case "delta" -> table.sql("OPTIMIZE %s");
      default -> table.rewrite(6, "bid", "true");
    }
    assertThat(table.redoes().err()).contains("checksums of");
  }

  /** The write lands after the days are listed and before the first is read. */
  private void aWriterDoesNotDisturbANight() {
    table.addLateRow(5);
    AtomicBoolean written = new AtomicBoolean();
    Cli run =
        table.nightlyWhile(
            "Reading",
            () -> {
              if (!written.getAndSet(true)) {
                table.add("meanwhile", "date'2026-01-05'");
              }
            });
    assertThat(run.succeeds().err().contains("changed while it was read")).isEqualTo(!versioned);
    if (versioned) {
      table.assertAuction(5, 8, 11);
      table.redoes(5);
    }
    table.assertAuction(5, 16, 24);
  }

  private void columnsAreAddedAndRenamed() {
    table.sql("ALTER TABLE %s ADD COLUMNS (country STRING)");
    table.redoes();
    if (versioned) {
      table.sql("ALTER TABLE %s RENAME COLUMN bid TO cpm");
      table.nightly().fails(3, "no column bid", "cpm", "input.columns.bid");
      table.nightly("--date", "2026-01-06", "input.columns.bid=cpm").succeeds();
      assertThat(table.night(6).at("/settings/input/columns/bid").asText()).isEqualTo("cpm");
      table.assertAuction(6, 9, 15);
      table.sql("ALTER TABLE %s RENAME COLUMN cpm TO bid");
    }
  }

  private static void hiddenPartitionsOfATimestampGiveDays() {
    BidTable timed = new BidTable("lake.ads.timed");
    timed.sql(
        "CREATE TABLE %s ("
            + BidTable.COLUMNS
            + ", time TIMESTAMP) USING iceberg PARTITIONED BY (days(time))"
            + " TBLPROPERTIES ('write.delete.mode' = 'merge-on-read')");
    timed.settings("nightly.day-column=time", "nightly.time-zone=America/New_York");
    timed.add("early", "timestamp'2026-01-06 04:59:59Z'");
    timed.add("late", "timestamp'2026-01-06 05:00:00Z'");
    timed.redoes(5, 6);
    timed.sql("DELETE FROM %s WHERE auction_id = 'early-1' AND bid = 4");
    timed.redoes(5);
    timed.assertAuction(5, 7, 9);
  }

  private static void aTableThatHiveItselfDecodesIsJudgedByItsRows() {
    BidTable text = new BidTable("ads.text");
    text.sql(
        "CREATE TABLE %s ("
            + BidTable.COLUMNS
            + ") PARTITIONED BY (date STRING) STORED AS TEXTFILE");
    text.add("a", "'2026-01-05'");
    text.add("b", "'2026-01-06'");
    text.redoes(5, 6);
    text.rewrite(6, "if(bid = 4, 5, bid)", "true");
    text.redoes(6);
    text.assertAuction(6, 8, 14);
  }
}
