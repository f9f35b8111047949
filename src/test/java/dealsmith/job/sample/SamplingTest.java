package dealsmith.job.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SamplingTest {
  private static final Path LOG = Cli.scratch();
  private static final String BIDS =
      "read_parquet('" + LOG + "/date=2026-01-05/*.parquet', hive_partitioning = false)";
  private static final String[] SAMPLED = {
    "sample.rate=0.02", "sample.min-auctions=1500", "ad-units.top=3"
  };

  @BeforeAll
  static void generate() {
    Cli.run("generate", "--output", LOG, "--auctions", 40_000).succeeds();
  }

  @Test
  void formatFilesAndRowOrderChangeNothing(@TempDir Path scattered) {
    for (int part = 0; part < 5; part++) {
      Duck.copy(
          "SELECT * FROM "
              + BIDS
              + " WHERE hash(auction_id, advertiser) % 5 = "
              + part
              + " ORDER BY hash(advertiser, auction_id, 1)",
          scattered.resolve("part" + part),
          part < 3 ? "FORMAT csv" : "FORMAT parquet");
    }
    JsonNode summary = Cli.evaluate(LOG, (Object) SAMPLED);
    Answers.assertSameResults(Cli.evaluate(scattered, (Object) SAMPLED), summary);
    assertThat(summary.at("/ad_units/0/held_out_method").asText()).isEqualTo("outside-sample");
    assertThat(Cli.evaluate(LOG, SAMPLED, Cli.PAPER, "sample.seed=2").at("/ad_units/0/benchmark"))
        .isNotEqualTo(summary.at("/ad_units/0/benchmark"));
  }

  @Test
  void adUnitsAndAdvertisersAreChosenOnTheWholeLog() {
    List<List<String>> revenues =
        Duck.rows(
            "SELECT ad_unit, sum(coalesce(two[2], 0)) / 1000 r, count(*) FROM (SELECT ad_unit,"
                + " max(bid, 2) two FROM "
                + BIDS
                + " GROUP BY ad_unit, auction_id) GROUP BY 1 ORDER BY r DESC LIMIT 3");
    JsonNode units =
        Cli.evaluate(LOG, SAMPLED, "mechanisms=aag", "held-out.enabled=false").path("ad_units");
    for (int i = 0; i < 3; i++) {
      JsonNode unit = units.get(i);
      assertThat(unit.path("ad_unit").asText()).isEqualTo(revenues.get(i).get(0));
      assertThat(unit.path("auctions").asDouble()).isCloseTo(1500, withinPercentage(10));
      assertThat(unit.path("sample_rate").asDouble())
          .isCloseTo(1500 / Double.parseDouble(revenues.get(i).get(2)), within(1e-12));
      assertThat(unit.at("/proposal/today").asDouble())
          .isCloseTo(Double.parseDouble(revenues.get(i).get(1)), withinPercentage(12));
      assertThat(unit.path("advertisers"))
          .extracting(JsonNode::asText)
          .containsExactlyInAnyOrderElementsOf(
              Duck.rows(
                      "SELECT advertiser FROM "
                          + BIDS
                          + " WHERE ad_unit = '"
                          + revenues.get(i).get(0)
                          + "' GROUP BY 1 ORDER BY sum(bid) DESC LIMIT 10")
                  .stream()
                  .map(row -> row.get(0))
                  .toList());
    }
  }

  @Test
  void theNumberOfSparkJobsDoesNotGrowWithTheAdUnits() {
    int one = jobs("ad-units.top=1");
    assertThat(one).isBetween(10, 20);
    assertThat(jobs("ad-units.top=6")).isEqualTo(one);
  }

  /** Job ids count up, so a job before and one after enclose the run's. */
  private static int jobs(String setting) {
    int before = nextJobId();
    Cli.evaluate(LOG, Cli.PAPER, setting);
    return nextJobId() - before - 1;
  }

  private static int nextJobId() {
    SparkContext spark = Cli.spark().sparkContext();
    return JavaSparkContext.fromSparkContext(spark)
        .parallelize(List.of(1))
        .countAsync()
        .jobIds()
        .get(0);
  }

  @Test
  void twoTiersCloseHalfOfTheGapOnTheNextDay(@TempDir Path folder) {
    Path log = folder.resolve("log");
    Cli.run("generate", "--output", log, "--auctions", 100_000, "--days", 2, "generate.ad-units=1")
        .succeeds();
    Cli.run(
            "evaluate",
            "--input",
            log.resolve("date=2026-01-05"),
            "--output",
            folder.resolve("designed"),
            "sample.rate=1",
            "mechanisms=aag,tiered",
            "proposal.enabled=false",
            "held-out.enabled=false")
        .succeeds();
    JsonNode next =
        Cli.run(
                "replay",
                "--input",
                log.resolve("date=2026-01-06"),
                "--output",
                folder.resolve("next"),
                "--deals",
                folder.resolve("designed/summary.json"))
            .summary(folder.resolve("next"))
            .at("/ad_units/0");
    assertThat(next.path("auctions").asInt()).isEqualTo(100_000);
    double aag = next.at("/mechanisms/aag/safe_revenue_share").asDouble();
    assertThat(next.at("/mechanisms/tiered/safe_revenue_share").asDouble())
        .isGreaterThan(aag + (1 - aag) / 2);
  }

  @Test
  void generateIsSeededAndReplacesOnlyItsOwnLog(@TempDir Path again) throws IOException {
    Cli.run("generate", "--output", again, "--auctions", 10, "--days", 3, "--seed", 2).succeeds();
    Cli.run("generate", "--output", again, "--auctions", 40_000).succeeds();
    assertThat(again.toFile().list()).containsExactly("date=2026-01-05");
    assertThat(
            Duck.rows(
                "SELECT count(*) FROM (FROM "
                    + BIDS
                    + " EXCEPT ALL FROM "
                    + BIDS.replace(LOG.toString(), again.toString())
                    + ")"))
        .containsExactly(List.of("0"));
    Files.writeString(again.resolve("mine.csv"), "x");
    Cli.run("generate", "--output", again).fails(2, "mine.csv");
  }
}
