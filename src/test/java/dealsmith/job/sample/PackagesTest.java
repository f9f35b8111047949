package dealsmith.job.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.Dealsmith;
import dealsmith.common.Lists;
import dealsmith.result.AdUnit;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import dealsmith.testing.Markets;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class PackagesTest {
  private static final List<String> QUICK =
      List.of("mechanisms=aag,no-reserve", "proposal.enabled=false", "held-out.enabled=false");
  private static final String NEWS = "ad-units.packages.news=news/*,Home [top]";
  private static final double[][] FIRST = {{5, 3}, {2, 4}};
  private static final double[][] SECOND = {{1, 7}, {6, 0}};
  private static final double[][] THIRD = {{8, 2}};

  /** All its ad units use the same auction ids. */
  private static Path log() {
    return new Logs()
        .unit("news/a", FIRST)
        .unit("news/b/c", SECOND)
        .unit("Home [top]", THIRD)
        .unit("sport", THIRD)
        .write();
  }

  @Test
  void aPackageIsOneAdUnitWhoseSlotsStayApart() {
    JsonNode summary = Cli.evaluate(log(), QUICK, NEWS);
    JsonNode news = summary.at("/ad_units/0");
    assertThat(news.path("ad_unit").asText()).isEqualTo("news");
    assertThat(news.path("members"))
        .map(JsonNode::asText)
        .containsExactly("Home [top]", "news/a", "news/b/c");
    assertThat(news.path("auctions").asInt()).isEqualTo(5);
    assertThat(news.path("benchmark").asDouble()).isEqualTo(5 + 4 + 7 + 6 + 8);
    assertThat(news.at("/mechanisms/no-reserve/revenue_share").asDouble())
        .isCloseTo((3 + 2 + 1 + 2) / 30.0, within(1e-12));
    assertThat(summary.path("ad_units")).hasSize(2);
    assertThat(summary.at("/ad_units/1").hasNonNull("members")).isFalse();
    assertThat(summary.path("warnings").toString()).doesNotContain("packages");
  }

  @Test
  void aPackageSamplesThePageViewsThatItsAdUnitsWould() {
    double[][] bids = Markets.lognormal(2000, 3, 1);
    Path log = new Logs().unit("news/a", bids).unit("news/b", bids).write();
    List<String> tenth = List.of("sample.rate=0.1", "sample.min-auctions=0");
    JsonNode alone = Cli.evaluate(log, QUICK, tenth).at("/ad_units/0");
    JsonNode both = Cli.evaluate(log, QUICK, tenth, NEWS).at("/ad_units/0");
    assertThat(both.path("auctions").asInt())
        .isEqualTo(2 * alone.path("auctions").asInt())
        .isBetween(300, 500);
    assertThat(both.path("benchmark").asDouble())
        .isCloseTo(2 * alone.path("benchmark").asDouble(), within(1e-9));
  }

  @Test
  void replayInspectAndTheLibraryKnowThem() {
    Path log = log();
    Path first = Cli.scratch();
    Cli.run("evaluate", "--input", log, "--output", first, QUICK, NEWS).succeeds();
    Path output = Cli.scratch();
    Path later = new Logs().unit("news/a", FIRST).unit("news/new", SECOND).write();
    JsonNode replayed =
        Cli.run(
                "replay",
                "--input",
                later,
                "--output",
                output,
                "--deals",
                first.resolve("summary.json"))
            .summary(output)
            .at("/ad_units/0");
    assertThat(replayed.path("auctions").asInt()).isEqualTo(4);
    assertThat(replayed.path("members"))
        .map(JsonNode::asText)
        .containsExactly("news/a", "news/new");

    assertThat(Cli.run("inspect", "--input", log, NEWS).succeeds().out())
        .containsPattern("news +Home \\[top], news/a, news/b/c");

    Dataset<Row> table = Cli.spark().read().option("header", true).csv(log.toString());
    AdUnit news =
        Dealsmith.evaluate(table, Lists.plus(QUICK, NEWS).toArray(String[]::new)).adUnits().get(0);
    assertThat(news.auctions()).isEqualTo(5);
    assertThat(news.members()).containsExactly("Home [top]", "news/a", "news/b/c");
  }

  @Test
  void ambiguityIsRefusedAndAnIdlePatternNamed() {
    Path log = log();
    Cli.refusal(log, NEWS, "ad-units.packages.more=*/a").fails(2, "news/a", "more and news");
    Cli.refusal(log, "ad-units.packages.sport=news/*").fails(2, "package sport", "Rename");
    Cli.refusal(log, "ad-units.packages.sport=news/*", "ad-units.packages.rest=sport")
        .fails(2, "package sport");
    Cli.refusal(log, "ad-units.packages.none=[]").fails(2, "ad-units.packages.none");
    JsonNode summary = Cli.evaluate(log, QUICK, "ad-units.packages.sport=sport,news/a,New/*,odd[");
    assertThat(summary.at("/ad_units/0/members"))
        .map(JsonNode::asText)
        .containsExactly("news/a", "sport");
    assertThat(summary.path("warnings").toString())
        .contains("match no ad unit of the log: New/* in sport, odd[ in sport.");
  }
}
