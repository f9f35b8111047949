package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples are synthetic, and hold the same five auctions, whose highest bids sum to 30. */
class PresetsTest {
  private static final List<String> AD_MANAGER =
      List.of("input.preset=ad-manager", "input.price-unit=cpm");
  private static final String AUCTION = "'type':'/openrtb2/auction',";
  private static final String RECORD =
      "{%s'StartTime':'2026-01-05T17:00:0%dZ','Request':{'id':'%s','test':%d,'imp':[{'id':'1',"
          + "'tagid':'top'}]},'Response':{'seatbid':[{'seat':'%s','bid':[{'impid':'1','price':%d}]}]}}";

  private static JsonNode example(String preset, double scale, Object... settings) {
    JsonNode summary =
        Cli.evaluate(
            "docs/examples/" + preset, "input.preset=" + preset, "mechanisms=aag", settings);
    assertThat(summary.at("/input/auction").asText()).isEqualTo("first-price");
    assertThat(summary.at("/input/rejected")).isEmpty();
    assertThat(summary.at("/ad_units/0/auctions").asInt()).isEqualTo(5);
    assertThat(summary.at("/ad_units/0/advertisers")).hasSize(2);
    assertThat(summary.at("/ad_units/0/benchmark").asDouble()).isEqualTo(30);
    assertThat(summary.at("/ad_units/0/proposal/today").asDouble())
        .isCloseTo(0.03 * scale, within(1e-12));
    return summary;
  }

  @Test
  void adManager(@TempDir Path folder) {
    JsonNode summary = example("ad-manager", 1, "input.price-unit=cpm");
    assertThat(summary.at("/input/filtered/filter").asInt()).isEqualTo(2);
    assertThat(summary.at("/run/ignored_files").asInt()).isEqualTo(2);
    Cli.refusal("docs/examples/ad-manager", "input.preset=ad-manager").fails(2, "input.price-unit");
    Cli.write(
        folder.resolve("NetworkBackfillBidsJoinable_1_20260105_09"),
        "KeyPart,TimeUsec2,BidPrice\n");
    Cli.refusal(folder, "input.preset=ad-manager", "input.price-unit=cpm")
        .fails(3, "lists no buyer");
  }

  @Test
  void xandr() {
    assertThat(example("xandr", 100).at("/ad_units/0/ad_unit").asText()).isEqualTo("all");
  }

  @Test
  void prebidJs() {
    assertThat(example("prebid-js", 1).at("/input/filtered/filter").asInt()).isOne();
  }

  @Test
  void openRtb() {
    assertThat(example("openrtb", 1).at("/ad_units"))
        .extracting(unit -> unit.path("ad_unit").asText())
        .containsExactly("top", "side");
  }

  private static void assertToday(JsonNode summary, int auctions, double cpms) {
    assertThat(summary.at("/ad_units/0/auctions").asInt()).isEqualTo(auctions);
    assertThat(summary.at("/ad_units/0/proposal/today").asDouble())
        .isCloseTo(cpms / 1000, within(1e-12));
  }

  private static Path json(Path file, String... records) {
    return Cli.write(file, String.join("\n", records).replace('\'', '"') + "\n");
  }

  @Test
  void adManagerLeavesOutAuctionsWithNoWinnerWhereverTheirRowsLie(@TempDir Path folder) {
    String header = "KeyPart,TimeUsec2,AdUnitId,BidBuyer,BidPrice,BidRejectionReason\n";
    StringBuilder early = new StringBuilder(header);
    StringBuilder late = new StringBuilder(header);
    for (int i = 0; i < 100; i++) {
      early.append("k" + i + ",1,top,A,2,Outbid\n");
      late.append("k" + (99 - i) + ",1,top,B,3," + (i < 30 ? "Floor" : "Winner") + "\n");
    }
    Cli.write(folder.resolve("NetworkBackfillBids_1_20260105_09"), early.toString());
    Cli.write(folder.resolve("NetworkBackfillBids_1_20260105_10"), late.toString());
    JsonNode summary = Cli.evaluate(folder, AD_MANAGER, "input.split-size=300");
    assertToday(summary, 70, 70 * 3);
    assertThat(summary.at("/input/filtered")).hasToString("{\"no_winner\":60}");
    assertToday(Cli.evaluate(folder, AD_MANAGER, "input.extra-filter=BidBuyer = 'A'"), 70, 70 * 2);
    assertToday(Cli.evaluate(folder, AD_MANAGER, "input.winner="), 100, 100 * 3);

    Cli.spark()
        .read()
        .option("header", true)
        .csv(folder.toString())
        .repartition(5)
        .createOrReplaceTempView("backfill");
    assertToday(Cli.evaluate("table:backfill", AD_MANAGER), 70, 70 * 3);
  }

  @Test
  void adManagerWithoutTheReasonColumnIsReadWithWarnings(@TempDir Path folder) {
    Cli.write(
        folder.resolve("NetworkBackfillBids_1"),
        "KeyPart,TimeUsec2,AdUnitId,BidBuyer,BidPrice\nk,1,top,A,2\n");
    JsonNode summary = Cli.evaluate(folder, AD_MANAGER, "input.filter=");
    assertToday(summary, 1, 2);
    assertThat(summary.path("warnings").toString())
        .contains("lacks a column of input.winner", "replaces the preset's filter");
  }

  @Test
  void anExtraFilterLeavesThePresetsInPlace() {
    JsonNode summary =
        example("ad-manager", 1, "input.price-unit=cpm", "input.extra-filter=BidPrice > 1");
    assertThat(summary.at("/input/filtered/filter").asInt()).isEqualTo(3);
    assertThat(summary.path("warnings").toString()).doesNotContain("preset");
  }

  @Test
  void xandrKeepsBidsUnderTheFloorAndEachHoursLatestDelivery(@TempDir Path folder) {
    String bid =
        "{'date_time':1,'auction_id_64':%d,'buyer_member_id':%d,'raw_net_bid_price':%d,"
            + "'bid_reject_reason':%d,'modified_hard_floor':%d}";
    json(folder.resolve("2026/01/05/17/20260105183000/a"), bid.formatted(1, 1, 70, 0, 0));
    json(
        folder.resolve("2026/01/05/17/20260106090000/b"),
        bid.formatted(1, 1, 2, 0, 0),
        bid.formatted(1, 2, 50, 117, 0));
    json(
        folder.resolve("2026/01/05/18/20260105193000/a"),
        bid.formatted(2, 1, 3, 0, 1),
        bid.formatted(2, 2, 4, 347, 5));
    JsonNode summary = Cli.evaluate(folder, "input.preset=xandr", "input.format=json");
    assertToday(summary, 2, 100 * (2 + 3));
    assertThat(summary.at("/input/bids").asInt()).isEqualTo(3);
    assertThat(summary.at("/run/ignored_files").asInt()).isOne();
  }

  @Test
  void prebidFloorsBindOnlyWhereTheyWereEnforced(@TempDir Path folder) {
    String bid =
        "{'auctionId':'%1$d','adUnitCode':'top','bidder':'A','cpm':%1$d,'dealId':%2$s,"
            + "'floorData':{'floorValue':50,'enforcements':{'enforceJS':%3$s,'floorDeals':%4$s}}}";
    Path file =
        json(
            folder.resolve("events"),
            bid.formatted(1, "null", false, false),
            bid.formatted(2, "null", true, false),
            bid.formatted(4, "'d'", true, false),
            bid.formatted(8, "'d'", true, true),
            bid.formatted(16, "'d'", false, true),
            bid.formatted(32, "''", true, false));
    assertToday(Cli.evaluate(file, "input.preset=prebid-js"), 6, 1 + 4 + 16);
  }

  @Test
  void prebidServerRecordsAreAuctionsOfTheirOwnInAnyFile(@TempDir Path folder) {
    String video = RECORD.formatted("'type':'/openrtb2/video',", 1, "app", 0, "A", 1);
    json(
        folder.resolve("a"),
        video,
        RECORD.formatted(AUCTION, 2, "test", 1, "A", 50),
        RECORD.formatted("", 3, "pair", 0, "A", 3));
    json(
        folder.resolve("b"),
        "[INFO] " + RECORD.formatted(AUCTION, 4, "app", 0, "A", 2),
        RECORD.formatted("", 5, "pair", 0, "B", 4));
    json(folder.resolve("copy"), video);
    JsonNode summary = Cli.evaluate(folder, "input.preset=openrtb");
    assertToday(summary, 3, 1 + 2 + 4);
    assertThat(summary.at("/input/filtered")).hasToString("{\"test_request\":1}");
  }

  @Test
  void requestsWithIdsOfTheirOwnAreSampledByIdAlone(@TempDir Path folder) {
    Path file =
        json(
            folder.resolve("log"),
            IntStream.range(0, 300)
                .mapToObj(i -> RECORD.formatted(AUCTION, i % 10, "r" + i, 0, "A", i + 1))
                .toArray(String[]::new));
    Object[] settings = {Cli.PAPER, "input.preset=openrtb", "sample.min-auctions=40"};
    Answers.assertSameResults(
        Cli.evaluate(file, settings), Cli.evaluate(file, settings, "input.columns.record="));
  }

  @Test
  void xandrReadsEveryPartInAnHoursFolderAndTheFloorCodesOfBothNumberings(@TempDir Path folder) {
    String bid =
        "{'date_time':1,'auction_id_64':%1$d,'buyer_member_id':1,'raw_net_bid_price':%1$d,'bid_reject_reason':%2$d}";
    json(
        folder.resolve("2026/01/05/17/part-20260105183000"),
        bid.formatted(1, 0),
        bid.formatted(2, 400));
    json(
        folder.resolve("2026/01/05/17/part-20260105183007"),
        bid.formatted(3, 401),
        bid.formatted(4, 606),
        bid.formatted(5, 517));
    json(folder.resolve("feed_2026_01_05_18_20260105193000_pt0"), bid.formatted(6, 0));
    json(folder.resolve("feed_2026_01_05_18_20260106090000_pt0"), bid.formatted(6, 0));
    JsonNode summary = Cli.evaluate(folder, "input.preset=xandr", "input.format=json");
    assertThat(summary.at("/input/bids").asInt()).isEqualTo(5);
    assertThat(summary.at("/input/filtered")).hasToString("{\"filter\":1}");
    assertThat(summary.at("/run/ignored_files").asInt()).isOne();
  }
}
