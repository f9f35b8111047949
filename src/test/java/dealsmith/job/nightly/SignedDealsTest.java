package dealsmith.job.nightly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.sheet.DealIds;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each day has 100 auctions. A is offered all and must take 20%, and B 40% of what A leaves. */
class SignedDealsTest {
  private static final String HEADER = "auction_id,ad_unit,advertiser,bid,paid,deal\n";
  private static final String SHEET =
      """
      advertiser,ad_unit,priority,price,min_share,status,deal_id
      A,u,1,5,0.2,signed,first
      B,u,2,3,0.4,signed,
      C,u,3,2,0.5,sent,
      """;

  @TempDir Path logs;
  @TempDir Path results;
  @TempDir Path pins;

  /**
   * A buys under its id, and B under one that the ad server gave. A also bids in 4 open auctions.
   */
  private static String rows(int byA, int byB) {
    StringBuilder csv = new StringBuilder(HEADER);
    for (int id = 0; id < 100; id++) {
      csv.append(
          id < byA
              ? id + ",u,A,5,5,first\n"
              : id < byA + byB ? id + ",u,B,3,3,77\n" : id + ",u,C,8,4,\n");
      csv.append(id + ",u,D,4,,\n").append(id >= 96 ? id + ",u,A,1,,\n" : "");
    }
    return csv.toString();
  }

  private void day(String date, String csv) {
    Cli.write(logs.resolve("date=2026-" + date + "/part.csv"), csv);
  }

  private Cli nightly(String sheet, Object... more) {
    return Cli.run(
        "nightly",
        "--input",
        logs,
        "--output",
        results,
        "mechanisms=[]",
        "held-out.enabled=false",
        "tiers=1",
        "input.columns.deal=deal",
        "nightly.alarms=all",
        "nightly.pinned=" + Cli.write(pins.resolve("offers.csv"), sheet),
        more);
  }

  private JsonNode night(String date) {
    return Cli.json(results.resolve("date=2026-" + date + "/summary.json")).path("night");
  }

  private static void assertFigures(JsonNode figures, double... expected) {
    assertThat(
            Stream.of("impressions", "spend", "min_impressions", "open_bids", "money_short")
                .mapToDouble(field -> figures.path(field).asDouble())
                .toArray())
        .containsExactly(expected, within(1e-9));
  }

  @Test
  void aDayOnWhichTheDealsWereKeptIsCountedAndRaisesNothing() {
    day("01-05", rows(25, 30));
    Cli run = nightly(SHEET).succeeds();
    JsonNode night = night("01-05");
    assertThat(night.path("actuals").findValuesAsText("advertiser")).containsExactly("A", "B");
    assertFigures(night.at("/actuals/0"), 25, 0.125, 20, 4, 0);
    assertFigures(night.at("/actuals/1"), 30, 0.09, 30, 0, 0);
    assertThat(night.path("deliveries")).isEmpty();
    assertThat(run.out())
        .doesNotContain("alarm", "Replay of", "today's auction")
        .startsWith(
            "2026-01-05: done. Signed deals met their minimums. They spent USD 0.215 on this day.")
        .contains("A still bid in the open auction.");
  }

  @Test
  void aBuyerThatTookTwoFifthsOfItsMinimumRaisesAnAlarmWhateverShareWasLogged() {
    day("01-05", rows(25, 12));
    Cli run = nightly(SHEET, "input.upstream-rate=0.01");
    assertThat(run.code()).as(run.err()).isEqualTo(4);
    assertThat(run.out().lines().filter(line -> line.contains("alarm")))
        .containsExactly(
            "2026-01-05: alarm, under-delivery: B bought 40% of its minimum, 1,200 of 3,000"
                + " impressions, and is 5.40 short.");
    assertFigures(night("01-05").at("/actuals/1"), 1200, 3.6, 3000, 0, 5.4);
    assertThat(run.out()).containsPattern("B +u +1,200 +3,000 +40% +3.60 +5.40 +0\n");
    assertThat(results.resolve("index.html"))
        .content()
        .contains(
            "2026-01-05: Signed deals were USD 5.40 short of their minimums",
            "under-delivery: B bought 40%",
            ">1,200<");
    assertThat(results.resolve("date=2026-01-05/report.html"))
        .content()
        .contains("The month so far, 1 day counted", ">5.40<")
        .doesNotContain("Promised against delivered");
    assertThat(
            Cli.spark()
                .read()
                .parquet(results.resolve("history/actuals.parquet").toString())
                .where("advertiser = 'B'")
                .select("month_money_short")
                .first()
                .getDouble(0))
        .isCloseTo(5.4, within(1e-9));
  }

  @Test
  void theMonthFollowsDaysThatAreRedoneAddedOrWithdrawnAndEndsWithTheCalendar() throws IOException {
    day("01-28", rows(25, 12));
    day("01-31", rows(25, 36));
    day("02-01", rows(25, 27));
    nightly(SHEET);
    assertFigures(night("01-31").at("/actuals/1/month_to_date"), 48, 0.144, 60, 0, 0.036);
    assertFigures(night("02-01").at("/actuals/1/month_to_date"), 27, 0.081, 30, 0, 0.009);

    // A day that is redone keeps the terms that it was counted on, whatever is pinned by then.
    day("01-28", rows(25, 20));
    day("01-29", rows(50, 10));
    assertThat(nightly(SHEET.replace("3,0.4", "3,0.6"), "term-sheet.publisher=Us").out())
        .contains("2 done, 2 skipped");
    assertFigures(night("01-31").at("/actuals/1/month_to_date"), 66, 0.198, 90, 0, 0.072);
    assertFigures(night("01-31").at("/actuals/0/month_to_date"), 100, 0.5, 60, 12, 0);

    FileUtils.deleteDirectory(logs.resolve("date=2026-01-29").toFile());
    assertThat(nightly(SHEET).out()).contains("0 done, 3 skipped");
    assertFigures(night("01-31").at("/actuals/1/month_to_date"), 56, 0.168, 60, 0, 0.012);
    assertThat(night("01-31").at("/actuals/1/month_to_date/days").asInt()).isEqualTo(2);
  }

  @Test
  void aPackageCountsAllItsAdUnitsAndLeavesOutWhatOtherDealsTook() {
    // Of 110 auctions, another buyer's fixed-price deal takes 10, and those are offered to nobody.
    String others =
        IntStream.range(100, 110)
            .mapToObj(id -> id + ",u1,E,9,9,old\n")
            .collect(Collectors.joining());
    day(
        "01-05",
        rows(25, 30).replaceAll("(?m)^(\\d*[05]),u,", "$1,u1,").replace(",u,", ",u2,") + others);
    nightly(SHEET, "ad-units.packages.u=u1,u2").succeeds();
    assertFigures(night("01-05").at("/actuals/0"), 25, 0.125, 20, 4, 0);
    assertFigures(night("01-05").at("/actuals/1"), 30, 0.09, 30, 0, 0);
  }

  @Test
  void aDayOnWhichDealsTookEveryAuctionIsCountedToo() {
    day("01-05", rows(40, 60));
    nightly(SHEET, "nightly.job=plan", "input.auction=second-price").succeeds();
    assertFigures(night("01-05").at("/actuals/1"), 60, 0.18, 24, 0, 0);
  }

  @Test
  void aPinnedPlanIsCountedByItsOwnIdsAndOnlyWhereItsDealsRun() {
    String plan =
        """
        {"steps": [], "offers": [{"advertiser": "X", "turn": 1}, {"advertiser": "Y", "turn": 2}],
         "ad_units": [{"ad_unit": "u", "proposal": {"buyer_floors": {}, "deals": [
           {"advertiser": "Y", "price": 6, "min_share": 0.5}, {"advertiser": "X", "price": 5, "min_share": 0.25}]}}]}
        """;
    // The log names X's seat, A, and the id tells whose deal that is.
    day("01-05", rows(25, 0).replace("first", DealIds.made("u", "X", 1)));
    assertThat(nightly(plan).succeeds().err()).contains("does not mark as signed, for: X.");
    assertThat(night("01-05").path("actuals")).hasSize(1);
    assertFigures(night("01-05").at("/actuals/0"), 25, 0.125, 25, 0, 0);
  }

  @Test
  void aSegmentIsCountedAloneHoweverSmallItIsOnTheDay() {
    // The segment has the day's 100 auctions, and the rest of its ad unit has 7 more.
    String rest =
        IntStream.range(100, 107)
            .mapToObj(id -> id + ",u,A,8,4,,DE\n")
            .collect(Collectors.joining());
    day("01-05", rows(25, 30).replace("\n", ",US\n").replace("deal,US", "deal,country") + rest);
    nightly(SHEET.replace(",u,", ",u [country=US],"), "ad-units.split-by=country").succeeds();
    assertFigures(night("01-05").at("/actuals/0"), 25, 0.125, 20, 4, 0);
    assertFigures(night("01-05").at("/actuals/1"), 30, 0.09, 30, 0, 0);
  }

  @Test
  void pinnedFloorsThatAreLiveAreNotReplayedOverThemselves() {
    String plan =
        """
        {"steps": [], "ad_units": [{"ad_unit": "u", "proposal": {"today": 0.002, "revenue": 0.007, "buyer_floors": {"A": 7}, "deals": []}}]}
        """;
    day("01-05", "auction_id,ad_unit,advertiser,bid,deal,floor\n1,u,A,8,,0\n1,u,B,2,,0\n");
    day("01-06", "auction_id,ad_unit,advertiser,bid,deal,floor\n1,u,A,8,,7\n1,u,B,2,,0\n");
    assertThat(nightly(plan).succeeds().err()).containsOnlyOnce("the pinned floors are live");
    assertThat(night("01-05").at("/deliveries/0/delivered/gain").asDouble())
        .isCloseTo(0.005, within(1e-12));
    assertThat(night("01-06").path("deliveries")).isEmpty();
  }

  @Test
  void withoutDealIdsAPinnedSheetIsReplayedWithAWarning() {
    day("01-05", rows(25, 30));
    assertThat(nightly(SHEET, "input.columns.deal=none", "nightly.alarms=[]").succeeds().err())
        .contains("replayed, not counted", "input.columns.deal");
    assertThat(night("01-05").has("actuals")).isFalse();
    assertThat(night("01-05").at("/deliveries/0/delivered/deals")).hasSize(3);
  }
}
