package dealsmith.job.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads experiments from synthetic logs with segments, of vendors, and at second price. */
class ExperimentInputsTest {
  private static final String CONTROL = "arm,share,ad_unit,advertiser,floor\ncontrol,0.75,,,\n";
  private static final String FLOOR_OF_1 = CONTROL + "high,0.25,top,,1\n";

  /**
   * The control earns 0.9 an auction. Under the floor, A pays 1 in a third of its auctions, and
   * both buyers pay 1.25 on average in five twelfths of theirs.
   */
  private static final double LIFT = (1 / 3.0 + 2 * 1.25 * 5 / 12) / 2 / 0.9 - 1;

  /** The only bid of an auction. */
  private record Bid(String auction, String arm, String buyer, double cpm, double floor) {
    boolean stands() {
      return cpm >= floor;
    }
  }

  /**
   * A and B have values spread evenly from 0.5 to 2.5 times a scale, and bid 60% of them. The arm
   * high has a quarter of the traffic and the scale as its floor, to which only A rises.
   */
  private static List<Bid> market(int controlAuctions, double scale) {
    List<Bid> bids = new ArrayList<>();
    for (String arm : List.of("control", "high")) {
      double floor = arm.equals("high") ? scale : 0;
      int each = controlAuctions / (floor > 0 ? 6 : 2);
      for (String buyer : List.of("A", "B")) {
        for (int i = 0; i < each; i++) {
          double value = scale * (0.5 + 2 * (i + 0.5) / each);
          double least = buyer.equals("A") && value >= floor ? floor : 0;
          bids.add(new Bid(arm + buyer + i, arm, buyer, Math.max(least, 0.6 * value), floor));
        }
      }
    }
    return bids;
  }

  private static JsonNode read(String name, String log, String trial, String... settings) {
    Path output = Cli.scratch();
    return Cli.run(
            "plan",
            "--input",
            Cli.write(Cli.scratch().resolve(name), log),
            "--output",
            output,
            "--experiment",
            Cli.write(Cli.scratch().resolve("trial.csv"), trial),
            "terms.exclude=A,B",
            settings)
        .summary(output);
  }

  private static void assertLiftAndShadings(JsonNode summary, double controlRevenue) {
    assertThat(summary.at("/experiment/faults")).isEmpty();
    assertThat(summary.at("/experiment/arms/0/revenue").asDouble())
        .isCloseTo(controlRevenue, within(1e-6));
    assertThat(summary.at("/experiment/arms/1/lift").asDouble()).isCloseTo(LIFT, within(1e-3));
    JsonNode buyers = summary.at("/input/measured_shading");
    assertThat(buyers.findValuesAsText("advertiser")).containsExactly("A", "B");
    assertThat(buyers.findValuesAsText("answer")).containsExactly("answers", "ignores");
    assertThat(buyers.at("/0/shading").asDouble()).isCloseTo(0.4, within(0.003));
    assertThat(buyers.at("/1/shading").asDouble()).isZero();
  }

  private static double today(JsonNode summary, String adUnit) {
    return Answers.unit(summary, adUnit).at("/proposal/today").asDouble();
  }

  private static String inCountry(String country, double scale) {
    return market(6000, scale).stream()
        .filter(Bid::stands)
        .map(
            bid ->
                "%1$s%2$s,top,%3$s,%4$s,%5$s,%1$s\n"
                    .formatted(country, bid.auction, bid.buyer, bid.cpm, bid.arm))
        .collect(Collectors.joining());
  }

  /** The first limit would now give DE a segment too, and the second would give US none. */
  @ParameterizedTest
  @ValueSource(ints = {500, 1_000_000})
  void eachSegmentIsHeldAgainstItsOwnFloorWhateverItsSizeNow(int leastAuctions) {
    JsonNode summary =
        read(
            "log.csv",
            "auction_id,ad_unit,advertiser,bid,arm,country\n"
                + inCountry("US", 2)
                + inCountry("DE", 1),
            CONTROL + "high,0.25,top [country=US],,2\nhigh,0.25,top [rest],,1\n",
            "ad-units.split-by=country",
            "ad-units.min-segment=" + leastAuctions);
    assertLiftAndShadings(summary, 6 * 1.8 + 6 * 0.9);
    assertThat(summary.get("ad_units")).hasSize(2);
    assertThat(today(summary, "top [country=US]")).isCloseTo(6 * 1.8 / 0.75, within(1e-6));
    assertThat(today(summary, "top [rest]")).isCloseTo(6 * 0.9 / 0.75, within(1e-6));
    assertThat(summary.at("/experiment/next/arms").findValuesAsText("ad_unit"))
        .containsOnly("top [country=US]", "top [rest]");
  }

  /** The floors module names the arm on the bid request alone, and a bidWon follows a sale. */
  private static String prebidJs(Bid bid) {
    String fields =
        "'auctionId':'%s','adUnitCode':'top','bidder':'%s','currency':'USD','cpm':%s"
            .formatted(bid.auction, bid.buyer, bid.cpm);
    return ("{'eventType':'auctionEnd','args':{'auctionId':'%s','bidderRequests':[{'bids':[{"
                + "'adUnitCode':'top','bidder':'%s','floorData':{'skipped':%s,'modelVersion':'%s'}"
                + "}]}],")
            .formatted(bid.auction, bid.buyer, isSkipped(bid), bid.arm)
        + (bid.stands()
            ? "'bidsReceived':[{%1$s}]}}\n{'eventType':'bidWon','args':{%1$s}}\n".formatted(fields)
            : ("'bidsReceived':[],'bidsRejected':[{%s,'floorData':{'floorValue':%s},"
                    + "'rejectionReason':'Bid does not meet price floor'}]}}\n")
                .formatted(fields, bid.floor));
  }

  /** Prebid Server keeps only the chosen model in the request, and lists rejected bids apart. */
  private static String openRtb(Bid bid) {
    return ("{'Type':'/openrtb2/auction','Request':{'id':'%s','imp':[{'id':'1','tagid':'top',"
                + "'bidfloor':%s}],'ext':{'prebid':{'floors':{'skipped':%s,'data':{'modelgroups':"
                + "[{'modelversion':'%s'}]}}}}},'Response':")
            .formatted(bid.auction, bid.floor, isSkipped(bid), bid.arm)
        + (bid.stands()
                ? "{'seatbid':[{'seat':'%s','bid':[{'impid':'1','price':%s,"
                    + "'ext':{'prebid':{'targeting':{'hb_pb':'1'}}}}]}]}}\n"
                : "{'ext':{'seatnonbid':[{'seat':'%s','nonbid':[{'impid':'1','statuscode':301,"
                    + "'ext':{'prebid':{'bid':{'price':%s}}}}]}]}}}\n")
            .formatted(bid.buyer, bid.cpm);
  }

  private static boolean isSkipped(Bid bid) {
    return bid.auction.startsWith("skipped");
  }

  /** Prebid names a model even for an auction that it passed over, which must count for no arm. */
  @ParameterizedTest
  @ValueSource(strings = {"prebid-js", "openrtb"})
  void aPresetFindsTheArmsByItself(String preset) {
    Function<Bid, String> record =
        preset.equals("openrtb") ? ExperimentInputsTest::openRtb : ExperimentInputsTest::prebidJs;
    Stream<Bid> skipped =
        Stream.iterate(0, i -> i + 1)
            .limit(400)
            .map(i -> new Bid("skipped" + i, "control", "B", 2, 0));
    String log =
        Stream.concat(market(12_000, 1).stream(), skipped)
            .map(record)
            .collect(Collectors.joining())
            .replace('\'', '"');
    JsonNode summary = read("log.json", log, FLOOR_OF_1, "input.preset=" + preset);
    assertLiftAndShadings(summary, 12 * 0.9);
    assertThat(today(summary, "top")).isCloseTo(12 * 0.9 / 0.75, within(1e-6));
    assertThat(summary.get("warnings").toString()).contains("400 of the", "unknown arm: skipped");
  }

  /**
   * Four auctions take turns. They sell for 1, 1, 2.5 and 0.5 in the control, and for 2, nothing,
   * 2.5 and nothing under a floor of 2, whose rejected bids leave no row.
   */
  private static String secondPriceLog() {
    double[][] turns = {{3, 1}, {1.5, 1}, {4, 2.5}, {1, 0.5}};
    StringBuilder csv = new StringBuilder("auction_id,ad_unit,advertiser,bid,paid,arm\n");
    for (int id = 0; id < 8000; id++) {
      String arm = id < 6000 ? "control" : "high";
      double floor = id < 6000 ? 0 : 2;
      double[] bids = turns[id % 4];
      if (bids[0] >= floor) {
        csv.append("%s,top,A,%s,%s,%s\n".formatted(id, bids[0], Math.max(floor, bids[1]), arm));
      }
      if (bids[1] >= floor) {
        csv.append("%s,top,B,%s,,%s\n".formatted(id, bids[1], arm));
      }
    }
    return csv.toString();
  }

  private static void assertSecondPrice(String... settings) {
    JsonNode summary = read("log.csv", secondPriceLog(), CONTROL + "high,0.25,top,,2\n", settings);
    Answers.assertHolds(
        summary,
        "{'input': {'auction': 'second-price'}, 'experiment': {'faults': [], 'arms': ["
            + "{'auctions': 6000, 'revenue': 7.5},"
            + " {'auctions': 1000, 'revenue': 2.25, 'lift': -0.1}]}}");
    assertThat(today(summary, "top")).isCloseTo(7.5 / 0.75, within(1e-9));
    assertThat(summary.get("input").has("measured_shading")).isFalse();

    // An arm's variance is the sum of its prices' squares, which the reading only estimates.
    double error = Math.sqrt(1500 * 8.5 / (7500 * 7500) + 500 * 10.25 / (2250 * 2250));
    JsonNode interval = summary.at("/experiment/arms/1/interval");
    assertThat(Math.log((1 + interval.get(1).asDouble()) / (1 + interval.get(0).asDouble())))
        .isCloseTo(2 * 1.96 * error, withinPercentage(15));

    assertThat(summary.at("/experiment/next/arms").findValuesAsText("name"))
        .as("bids are values here, so nothing is left to probe")
        .containsExactly("control", "plan");
  }

  @Test
  void atSecondPriceTheArmsAreComparedOnWhatWasPaid() {
    assertSecondPrice();
  }

  @Test
  void atSecondPriceWithoutPaymentsEachArmSellsUnderItsOwnFloors() {
    assertSecondPrice("input.columns.paid=none", "input.auction=second-price");
  }
}
