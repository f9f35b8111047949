package dealsmith.job.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the log says was sold, against sums worked out by hand. */
class ObservedTest {
  private static final List<String> QUICK = List.of("mechanisms=[]", "held-out.enabled=false");
  private static final List<String> COLUMNS =
      List.of("input.auction=first-price", "input.winner=won = 1", "input.columns.deal=deal");

  @TempDir Path folder;
  private final StringBuilder log = new StringBuilder();
  private int ids;

  /** Adds auctions whose rows are "buyer,bid,floor,won,paid,deal". */
  private void add(int auctions, String... rows) {
    for (int i = 0; i < auctions; i++, ids++) {
      for (String row : rows) {
        log.append(ids).append(",top,").append(row).append('\n');
      }
    }
  }

  private Path file() {
    return Cli.write(
        folder.resolve("log.csv"), "auction_id,ad_unit,advertiser,bid,floor,won,paid,deal\n" + log);
  }

  private static void assertNumber(JsonNode summary, String path, double expected) {
    assertThat(summary.requiredAt("/ad_units/0/" + path).doubleValue())
        .as(path)
        .isCloseTo(expected, within(1e-9 * Math.max(1, expected)));
  }

  @Test
  void aDealThatAlwaysPaysOnePriceIsSetApartAndAPrivateAuctionCompetes() {
    add(10, "A,3,,0,,", "D,9,,1,1.5,fixed");
    add(20, "A,3,,1,3,", "D,9,,0,,fixed");
    add(5, "A,3,,0,,", "P,4,,1,4,private");
    add(5, "A,3,,0,,0", "P,5,,1,5,private");
    JsonNode summary = Cli.evaluate(file(), QUICK, COLUMNS);
    assertNumber(summary, "auctions", 30);
    assertNumber(summary, "proposal/today", 0.105);
    assertNumber(summary, "observed/revenue", 0.105);
    assertNumber(summary, "observed/impressions", 30);
    assertNumber(summary, "observed/by_advertiser/P/cpm", 4.5);
    assertNumber(summary, "observed/committed/by_advertiser/D/revenue", 0.015);
    assertNumber(summary, "observed/committed/impressions", 10);
    assertThat(summary.at("/ad_units/0/advertisers")).hasToString("[\"A\",\"P\"]");
    assertThat(summary.path("warnings").toString())
        .contains("10 impressions for 0.015 USD: fixed with D in top at 1.5000")
        .doesNotContain("simulated as");

    assertThat(Cli.run("inspect", "--input", file(), COLUMNS).succeeds().out())
        .containsPattern("top +80 +30 +0.105 +0.105 +\\+0.0% +0.015")
        .containsPattern("P +10 +0.045 +4.5000")
        .containsPattern("fixed +D +top +committed +1.5000 +10 +0.015");

    JsonNode competing = Cli.evaluate(file(), QUICK, COLUMNS, "input.committed=none");
    assertNumber(competing, "proposal/today", 0.315);
    assertNumber(competing, "observed/check/winner_not_highest", 20);
  }

  @Test
  void aDifferenceIsExplainedByCause() {
    add(10, "A,3,,1,3,", "B,2,,0,,");
    add(5, "A,3,,0,,", "B,2,,1,2,");
    add(4, "A,3,5,1,3,", "B,2,5,0,,");
    add(3, "A,3,,1,1,", "B,2,,0,,");
    add(2, "A,3,,1,3,", "B,2,,1,2,", "C,1,,0,,");
    add(1, "A,3,,0,,", "B,2,,0,,");
    JsonNode summary = Cli.evaluate(file(), QUICK, COLUMNS);
    assertThat(summary.at("/ad_units/0/observed/check"))
        .hasToString(
            "{\"auctions\":26,\"today\":0.064,\"logged\":0.065,\"winner_not_highest\":5,"
                + "\"wins_under_floor\":4,\"unexplained_payments\":3,\"several_winners\":2,"
                + "\"no_winner\":1}");
    assertThat(summary.path("warnings").toString())
        .contains("Left out 1 auction with no winner")
        .doesNotContain("simulated as");

    add(1, "A,3,5,1,3,");
    assertThat(Cli.evaluate(file(), QUICK, COLUMNS).path("warnings").toString())
        .contains(
            "simulated as 0.064 USD, but the log says that the auction earned 0.068 USD",
            "Of 27 auctions examined, the winner was not the highest bid in 5, a bid won under the"
                + " floor in 5, the auction's rule does not explain the payment in 3, there were"
                + " two winners or more in 2.");
  }

  @Test
  void aClaimOrAPaymentOnEveryRowIsOneSale() {
    add(10, "A,3,,1,2,", "B,2,,1,2,", "C,1,,1,2,");
    for (String winner : List.of("", "won = 1")) {
      JsonNode summary = Cli.evaluate(file(), QUICK, "input.winner=" + winner);
      assertNumber(summary, "auctions", 10);
      assertNumber(summary, "observed/revenue", 0.02);
      assertNumber(summary, "observed/by_advertiser/A/impressions", 10);
      assertNumber(summary, "observed/check/several_winners", 0);
    }
    assertNumber(Cli.evaluate(file(), QUICK, COLUMNS, "input.columns.paid=none"), "auctions", 10);
    assertThat(
            Cli.evaluate(file(), QUICK, "input.columns.paid=none")
                .at("/ad_units/0")
                .has("observed"))
        .isFalse();
  }

  @Test
  void withNoWinnersACommittedBidWinsWhereItIsHighest() {
    add(4, "A,3,,,,", "D,5,,,,d");
    add(6, "A,3,,,,", "B,1,,,,", "D,2,,,,d");
    JsonNode summary = Cli.evaluate(file(), QUICK, "input.committed=deal IS NOT NULL");
    assertNumber(summary, "proposal/today", 0.006);
    assertNumber(summary, "observed/committed/revenue", 0.02);
    assertThat(summary.at("/ad_units/0/observed").has("revenue")).isFalse();
  }

  /** The log has more bids than are sampled for the ranking, and one win in it is very large. */
  @Test
  void aLargeLogIsCountedOverEveryRow() {
    Path file = folder.resolve("log.parquet");
    Duck.copy(
        "SELECT i // 8 auction_id, 'top' ad_unit, 'b' || (i % 8) advertiser, 1.0 + i % 8 bid,"
            + " if(i = 7, 5007.0, if(i % 8 = 7, 7.0, 0.0)) paid FROM range(2400000) t(i)",
        file, "FORMAT parquet");
    JsonNode summary = Cli.evaluate(file, Cli.PAPER, "mechanisms=[]", "sample.min-auctions=100");
    assertNumber(summary, "observed/impressions", 300_000);
    assertNumber(summary, "observed/revenue", 2105);
    assertThat(summary.at("/ad_units/0/observed/exact").booleanValue()).isTrue();
    assertThat(summary.at("/ad_units/0/observed/check/auctions").asInt())
        .isBetween(240_000, 260_000);
  }
}
