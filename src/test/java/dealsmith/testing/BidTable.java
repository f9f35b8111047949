package dealsmith.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A catalog table of bids on days of January 2026, and the nights that are run on it. */
public final class BidTable {
  /** The columns before {@code date}. */
  public static final String COLUMNS =
      "auction_id STRING, ad_unit STRING, advertiser STRING, bid DOUBLE";

  public final Path results = Cli.scratch();
  private final String name;
  private final List<String> settings =
      new ArrayList<>(List.of("mechanisms=no-reserve", "tiers=1", "held-out.enabled=false"));

  public BidTable(String name) {
    this.name = name;
  }

  /** Runs a statement, in which {@code %s} is the table. */
  public Dataset<Row> sql(String statement) {
    return Cli.spark().sql(statement.formatted(name));
  }

  /** Adds eight bids in five auctions, whose second prices are 4, 8, 1, 0 and 0. */
  public void add(String prefix, String date) {
    sql(
        "INSERT INTO %s SELECT concat('"
            + prefix
            + "-', col1), 'u', col2, double(col3), "
            + date
            + " FROM VALUES (1, 'A', 10), (1, 'B', 4), (2, 'A', 8), (2, 'B', 9), (3, 'A', 1), (3,"
            + " 'B', 3), (4, 'B', 2), (5, 'A', 6)");
  }

  public void addDays(int... days) {
    Arrays.stream(days).forEach(day -> add("day" + day, "date'" + date(day) + "'"));
  }

  /** Adds a second bid, of 2, to a day's last auction. */
  public void addLateRow(int day) {
    sql("INSERT INTO %s VALUES ('day" + day + "-5', 'u', 'B', 2d, date'" + date(day) + "')");
  }

  /** Writes a day's partition anew, from those of its rows that meet a condition. */
  public void rewrite(int day, String bid, String kept) {
    Dataset<Row> rows =
        sql(
            "SELECT auction_id, ad_unit, advertiser, "
                + bid
                + " AS bid FROM %s WHERE date = '"
                + date(day)
                + "' AND "
                + kept
                + " ORDER BY bid");
    Cli.spark()
        .createDataFrame(rows.collectAsList(), rows.schema())
        .coalesce(1)
        .createOrReplaceTempView("rewritten");
    sql("INSERT OVERWRITE %s PARTITION (date = '" + date(day) + "') SELECT * FROM rewritten");
  }

  /** Adds settings to all later runs, and returns all that they have. */
  public List<String> settings(String... more) {
    settings.addAll(List.of(more));
    return settings;
  }

  public Cli nightly(Object... more) {
    return Cli.run(command(), more);
  }

  /** Runs the nights, with an action at each line of progress that holds some words. */
  public Cli nightlyWhile(String words, Runnable action) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    PrintWriter watched =
        new PrintWriter(err) {
          @Override
          public void println(String line) {
            super.println(line);
            if (line.contains(words)) {
              action.run();
            }
          }
        };
    int code = Main.run(new PrintWriter(out), watched, Cli.words(command()).toArray(String[]::new));
    return new Cli(code, out.toString(), err.toString());
  }

  /** What {@code --input} calls it. */
  public String input() {
    return "table:" + name;
  }

  private List<Object> command() {
    return List.of("nightly", "--input", input(), "--output", results, settings);
  }

  /** Runs the nights, and expects exactly these days to be done. */
  public Cli redoes(int... days) {
    Cli run = nightly().succeeds();
    assertThat(
            run.out()
                .lines()
                .filter(line -> line.contains(": done."))
                .map(line -> line.substring(0, 10)))
        .as(run.out())
        .containsExactlyElementsOf(Arrays.stream(days).mapToObj(BidTable::date).toList());
    return run;
  }

  public JsonNode night(int day) {
    return Cli.json(results.resolve("date=" + date(day) + "/summary.json"));
  }

  /** Expects a night to have been designed on this many bids, with this sum of second prices. */
  public void assertAuction(int day, int bids, double secondPrices) {
    assertThat(night(day).at("/input/bids").asInt()).isEqualTo(bids);
    assertThat(night(day).at("/ad_units/0/proposal/today").asDouble())
        .isCloseTo(secondPrices / 1000, within(1e-12));
  }

  private static String date(int day) {
    return LocalDate.of(2026, 1, day).toString();
  }
}
