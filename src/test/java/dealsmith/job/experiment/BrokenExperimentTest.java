package dealsmith.job.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.core.experiment.Lift;
import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialSums;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.LoggedWins;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Policy;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Json;
import dealsmith.result.Experiment;
import dealsmith.result.Summary;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * A and B have values spread evenly from 0.5 to 2.5 and bid 60% of them, never in the same auction.
 * A rises to a floor that its value reaches, and B does not. The control really has three quarters
 * of the traffic.
 */
class BrokenExperimentTest {
  private static final TrialSums.Log BIDS_ONLY = new TrialSums.Log(true, false, false);
  private static final Roster BUYERS = Roster.of(List.of("A", "B"));

  private record Bid(String buyer, double amount) {}

  /** The bids in so many auctions, with those that stay under the floor. */
  private static List<Bid> bids(int auctions, double floor, String rising) {
    List<Bid> bids = new ArrayList<>();
    for (String buyer : BUYERS.top()) {
      for (int i = 0; i < auctions / 2; i++) {
        double value = 0.5 + 4 * (i + 0.5) / auctions;
        boolean rises = rising.contains(buyer) && value >= floor;
        bids.add(new Bid(buyer, Math.max(rises ? floor : 0, 0.6 * value)));
      }
    }
    return bids;
  }

  private static List<Bid> usual(int auctions) {
    return bids(auctions, 0, "");
  }

  private static List<Bid> reaching(int auctions, double floor, String rising) {
    return bids(auctions, floor, rising).stream().filter(bid -> bid.amount >= floor).toList();
  }

  /** Sums of a control and one arm, which has the same floor on the ad units top and side. */
  private static final class Sums {
    final Trial.Arm arm;
    final TrialSums all;
    private final SplittableRandom positions = new SplittableRandom(1);

    Sums(String name, double share, double floor, TrialSums.Log log) {
      arm =
          new Trial.Arm(
              name, share, Map.of("top", Policy.Floors.of(floor), "side", Policy.Floors.of(floor)));
      all = new TrialSums(Trial.of(List.of(arm)), log);
    }

    Sums with(String adUnit, List<Bid> inControl, List<Bid> inArm, double loggedFloor) {
      all.add(adUnit, all.trial().control(), BUYERS, block(inControl, 0, false));
      all.add(adUnit, arm, BUYERS, block(inArm, loggedFloor, false));
      return this;
    }

    AuctionBlock block(List<Bid> bids, double loggedFloor, boolean unsold) {
      BlockBuilder block = new BlockBuilder(2, 0, true);
      for (Bid bid : bids) {
        block.add(BUYERS.numberOf(bid.buyer), bid.amount, loggedFloor);
        if (unsold) {
          block.won(LoggedWins.NOBODY, 0, 0);
        }
        block.endAuction(positions.nextDouble());
      }
      return block.build();
    }

    Reading reading(double rate) {
      return new Reading(all, new Reading.Scale(rate, 1, 10.0));
    }

    Experiment result() {
      return reading(1).result();
    }

    List<String> faults() {
      return result().faults().stream().map(Experiment.Fault::kind).toList();
    }
  }

  /**
   * Runs plan on some bids, each of which gives one or more rows without their first three cells.
   */
  private static JsonNode plan(
      List<Bid> control,
      List<Bid> high,
      String columns,
      Function<Bid, List<String>> rows,
      String trial,
      Object... more) {
    StringBuilder csv = new StringBuilder("auction_id,ad_unit,arm," + columns + "\n");
    for (String arm : List.of("control", "high")) {
      int id = 0;
      for (Bid bid : arm.equals("high") ? high : control) {
        String start = arm + id++ + ",top," + arm + ",";
        csv.append(rows.apply(bid).stream().collect(Collectors.joining("\n" + start, start, "\n")));
      }
    }
    Path output = Cli.scratch();
    return Cli.run(
            "plan",
            "--input",
            Cli.write(Cli.scratch().resolve("log.csv"), csv.toString()),
            "--output",
            output,
            "--experiment",
            Cli.write(Cli.scratch().resolve("trial.csv"), "arm,share,ad_unit,floor\n" + trial),
            "sample.min-auctions=500",
            more)
        .summary(output);
  }

  @Test
  void anArmWithTooMuchTrafficIsNamedThoughItsFloorsHideTheExcess() {
    Sums sums =
        new Sums("high", 0.2, 1, BIDS_ONLY).with("top", usual(24_000), reaching(8000, 1, "A"), 0);
    assertThat(sums.faults()).containsExactly("wrong-share");
    assertThat(sums.result().faults().get(0).message()).contains("1.3 times the traffic");
    assertThat(sums.reading(1).shadings()).isNull();
    assertThat(sums.reading(1).controlShare()).isCloseTo(0.75, within(0.001));
  }

  @Test
  void signedDealsAreNoExcessOfTraffic() {
    Sums sums =
        new Sums("plan", 0.25, 1, BIDS_ONLY).with("top", usual(12_000), reaching(4000, 1, "A"), 0);
    for (int sale = 0; sale < 1500; sale++) {
      sums.all.addCommitted("top", sums.arm, sale % AuctionBlock.GROUPS, 2);
    }
    assertThat(sums.faults()).isEmpty();
  }

  @Test
  void anArmWithTooLittleTrafficIsNamedThoughALowShadingWouldExplainIt() {
    assertThat(
            new Sums("high", 0.3, 1, BIDS_ONLY)
                .with("top", usual(48_000), reaching(16_000, 1, "AB"), 0)
                .faults())
        .containsExactly("wrong-share");
    assertThat(
            new Sums("high", 0.25, 1, BIDS_ONLY)
                .with("top", usual(48_000), reaching(16_000, 1, "AB"), 0)
                .faults())
        .isEmpty();
  }

  private static void assertTrueShadings(JsonNode summary) {
    assertThat(summary.at("/experiment/faults")).isEmpty();
    JsonNode buyers = summary.at("/input/measured_shading");
    assertThat(buyers.findValuesAsText("answer")).startsWith("answers", "ignores");
    assertThat(buyers.at("/0/shading").asDouble()).isCloseTo(0.4, within(0.005));
  }

  @Test
  void bidsThatOtherDemandBeatCountForTheShadingAndEarnNothing() {
    JsonNode summary =
        plan(
            usual(12_000),
            reaching(4000, 0.9, "A"),
            "advertiser,bid,won",
            bid -> List.of(bid.buyer + "," + bid.amount + "," + (bid.amount >= 0.6)),
            "control,0.75,,\nhigh,0.25,top,0.9\n",
            "input.winner=won = 'true'",
            "terms.exclude=A,B");
    assertTrueShadings(summary);
    // Three quarters of the control's bids win, and they lie evenly from 0.6 to 1.5.
    assertThat(summary.at("/experiment/arms/0/revenue").asDouble())
        .isCloseTo(9 * 1.05, within(1e-6));
  }

  @Test
  void bidsThatACommittedDealBeatCountForTheShading() {
    // The deal also buys the impressions for which the floor left no bid.
    Bid none = new Bid("", 0);
    JsonNode summary =
        plan(
            usual(12_000),
            bids(4000, 0.9, "A").stream().map(bid -> bid.amount < 0.9 ? none : bid).toList(),
            "advertiser,bid,deal",
            bid ->
                bid.equals(none)
                    ? List.of("C,0.6,fixed")
                    : List.of(bid.buyer + "," + bid.amount + ",", "C,0.6,fixed"),
            "control,0.75,,\nhigh,0.25,top,0.9\n",
            "input.committed=deal = 'fixed'",
            "terms.exclude=A,B");
    assertTrueShadings(summary);
    assertThat(summary.at("/experiment/arms/0/auctions").asInt()).isEqualTo(12_000);
    assertThat(summary.at("/experiment/arms/0/revenue").asDouble())
        .isCloseTo(9 * 1.05 + 3 * 0.6, within(1e-6));
  }

  @Test
  void aPlanThatLeavesHardlyAnySalesIsLosing() {
    Sums sums =
        new Sums("plan", 0.25, 1.49, BIDS_ONLY)
            .with("top", usual(12_000), reaching(4000, 1.49, ""), 0);
    assertThat(sums.faults()).isEmpty();
    // Of 4,000 auctions at 0.9, there are 34 left at 1.495.
    assertThat(sums.result().measured().lift()).isCloseTo(34 * 1.495 / 3600 - 1, within(1e-4));
    assertThat(sums.result().measured().losing()).isTrue();
    assertThat(
            new Sums("plan", 0.25, 1, BIDS_ONLY)
                .with("top", usual(240), reaching(80, 1, "A"), 0)
                .result()
                .measured())
        .as("with too little traffic")
        .isNull();
  }

  @Test
  void aPlanThatSellsNothingIsLosing() {
    Sums sums =
        new Sums("plan", 0.25, 20, new TrialSums.Log(true, true, false))
            .with("top", usual(1200), List.of(), 0);
    sums.all.add("top", sums.arm, BUYERS, sums.block(usual(400), 0, true));
    Lift lift = sums.all.lift(sums.arm).orElseThrow();
    assertThat(lift.estimate()).isEqualTo(-1);
    // No sale in 400 leaves room for about four.
    assertThat(lift.interval().get(1)).isCloseTo(-0.99, within(0.001));
    assertThat(Lifts.pooled(List.of(sums.result())).orElseThrow().losing()).isTrue();
  }

  @Test
  void anAdUnitWhoseFloorsNeverRanIsNamedWithoutWinners() {
    for (int side : new int[] {100, 4000}) {
      Sums sums =
          new Sums("high", 0.25, 1, BIDS_ONLY)
              .with("top", usual(12_000), reaching(4000, 1, "A"), 0)
              .with("side", usual(3 * side), usual(side), 0);
      assertThat(sums.faults()).containsExactly("not-enforced");
      assertThat(sums.result().faults().get(0).message()).contains("enforced, in side.");
    }
  }

  @Test
  void aLogThatKeepsItsRejectedBidsIsSound() {
    assertThat(
            new Sums("high", 0.25, 1, new TrialSums.Log(false, false, false))
                .with("top", usual(12_000), usual(4000), 1)
                .faults())
        .as("at second price, with the floor logged")
        .isEmpty();
    assertThat(
            new Sums("high", 0.25, 1, BIDS_ONLY)
                .with("top", usual(12_000), bids(4000, 1, "AB"), 0)
                .with("side", usual(600), bids(200, 1, "A"), 0)
                .faults())
        .as("where fewer bids rise on one ad unit")
        .isEmpty();
  }

  @Test
  void aFaultLeavesNoPlanAtSecondPriceOrOnAShadingThatWasSet() {
    // A second bid of 0.1 sets the price at second price. At first price, an auction earns 0.9.
    Map.of("input.auction=second-price", 0.1, "input.bid-shading=0.4", 0.9)
        .forEach(
            (setting, price) -> {
              JsonNode summary =
                  plan(
                      usual(3600),
                      reaching(1200, 1, "A"),
                      "advertiser,bid",
                      bid -> List.of(bid.buyer + "," + bid.amount, "C,0.1"),
                      "control,0.25,,\nhigh,0.75,top,1\n",
                      setting,
                      "sample.rate=1");
              assertThat(summary.at("/experiment/faults").findValuesAsText("kind"))
                  .contains("wrong-share");
              assertThat(summary.get("steps").findValuesAsText("gain")).containsExactly("0.0");
              assertThat(summary.get("offers")).isEmpty();
              assertThat(
                      new Report(Json.MAPPER.convertValue(summary, Summary.class))
                          .advice()
                          .action())
                  .isEqualTo("Mend the experiment, and run it again");
              assertThat(summary.at("/ad_units/0/proposal/open_floor").asDouble()).isZero();
              assertThat(summary.at("/ad_units/0/proposal/today").asDouble())
                  .isCloseTo(4.8 * price, within(0.005 * price));
            });
  }

  @Test
  void theWaitIsForTheWholeLogAndNotForThePartExamined() {
    Sums sums =
        new Sums("high", 0.25, 1, BIDS_ONLY).with("top", usual(1200), reaching(400, 1, "A"), 0);
    double needed = 1 + sums.result().waiting().logs();
    assertThat(sums.reading(1.45 / needed).result().waiting().logs()).isCloseTo(0.45, within(1e-9));
    assertThat(sums.reading(1.45 / needed).result().waiting().days()).isEqualTo(5);
    Reading longEnough = sums.reading(0.5 / needed);
    assertThat(longEnough.result().waiting()).isNull();
    assertThat(longEnough.shadings()).isNull();
    assertThat(longEnough.warnings().toString()).contains("Raise experiment.max-bids");
  }

  @Test
  void straysAreHeldAgainstASmallControl() {
    Sums sums = new Sums("plan", 0.9, 0, BIDS_ONLY).with("top", usual(1000), usual(9000), 0);
    for (int auction = 0; auction < 2000; auction++) {
      sums.all.addUnknown("skipped");
    }
    for (int auction = 0; auction < 20; auction++) {
      sums.all.addUnknown("");
      sums.all.addInTwoArms();
    }
    assertThat(sums.faults()).isEmpty();
    sums.all.addUnknown("");
    sums.all.addInTwoArms();
    assertThat(sums.faults()).containsExactly("unknown-arm", "two-arms");
  }
}
