package dealsmith.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Policy;
import dealsmith.testing.Markets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FloorAnswersTest {
  /**
   * A buyer that shades by 0.4, with values spread evenly from 0.5 to 2.5, under a probe at 1.3.
   */
  private static BuyerShading measuredOver(double todaysFloor) {
    FloorAnswers answers = new FloorAnswers();
    for (int auction = 0; auction < 12_000; auction++) {
      double value = 0.5 + (auction + 0.5) / 6000;
      if (value >= todaysFloor) {
        double bid = Math.max(todaysFloor, 0.6 * value);
        answers.predictFrom(
            bid, Optional.empty(), bid == todaysFloor, new double[] {1.3}, new double[] {1});
      }
      if (value >= 1.3) {
        answers.reach(auction % AuctionBlock.GROUPS);
      }
    }
    return answers.shading("A", 1);
  }

  /** A buyer with 1,000 steady bids in each arm, and its own floors at shadings of 0.05 to 0.45. */
  private static BuyerShading steady(IntToDoubleFunction bid, IntToDoubleFunction highestFloorMet) {
    double[] bids = IntStream.range(0, 1000).mapToDouble(bid).toArray();
    SteadyBid steady =
        SteadyBid.in(new BidColumn(new int[bids.length], bids, bids.length)).orElseThrow();
    double[] floors =
        DoubleStream.of(0.05, 0.15, 0.3, 0.45)
            .map(shading -> steady.typical() / (1 - shading))
            .toArray();
    FloorAnswers answers = new FloorAnswers();
    for (double each : bids) {
      answers.predictFrom(each, Optional.of(steady), false, floors, new double[] {1, 1, 1, 1});
    }
    for (double floor : floors) {
      answers.expectAt("at " + floor, floor, steady, bids.length);
      int[] reaching =
          IntStream.range(0, bids.length)
              .filter(i -> highestFloorMet.applyAsDouble(i) >= floor)
              .toArray();
      answers.reachAt("at " + floor, reaching.length);
      IntStream.of(reaching).forEach(i -> answers.reach(i % AuctionBlock.GROUPS));
    }
    return answers.shading("A", 1);
  }

  @Test
  void steadyBidsThatLayAboveAFloorAnywayShowNoShading() {
    IntToDoubleFunction bid = i -> i < 550 ? 1.3 : 1;
    assertThat(steady(bid, bid).shading()).isZero();
  }

  @Test
  void onlyABuyerWithOneValueIsGivenMoreThanTheLowEnd() {
    // Bids spread evenly from 0.8 to 1.2 times their middle, which is a stray of 0.12.
    IntToDoubleFunction bid = i -> 0.8 + 0.0004 * i;
    BuyerShading oneValue = steady(bid, i -> 1.4);
    assertThat(oneValue.low()).isCloseTo(0.15, within(0.006));
    assertThat(oneValue.shading()).isCloseTo(0.15 + 0.12 * 0.85, within(0.01));
    BuyerShading manyValues = steady(bid, i -> bid.applyAsDouble(i) / (1 - 0.18));
    assertThat(manyValues.shading()).isCloseTo(0.15, within(0.006));
    assertThat(0.18).isBetween(manyValues.low(), manyValues.high());
  }

  /**
   * The buyer bids 1 and its value is 1.5. On three auctions in four, today's floor is 5, and the
   * log keeps its bid though it stayed under that floor.
   */
  @Test
  void bidsUnderTodaysFloorAreNotExpectedToMeetABuyersOwn() {
    Roster roster = Roster.of(List.of("A"));
    double[] today =
        IntStream.range(0, 4000).mapToDouble(auction -> auction % 4 == 0 ? 0 : 5).toArray();
    DoubleFunction<AuctionBlock> bidding =
        raised ->
            Markets.block(
                Arrays.stream(today)
                    .mapToObj(floor -> new double[] {floor == 0 ? raised : 1})
                    .toArray(double[][]::new),
                today,
                1);
    List<Trial.Arm> probes =
        DoubleStream.of(1 / 0.9, 1 / 0.7, 1 / 0.6)
            .mapToObj(
                floor ->
                    new Trial.Arm(
                        "probe " + floor,
                        0.25,
                        Map.of("u", new Policy.Floors(Map.of("A", floor), 0))))
            .toList();
    Answers answers = new Answers();

    answers.predictFrom("u", roster, bidding.apply(1), probes, 0.25);
    for (Trial.Arm probe : probes) {
      double floor = probe.floor("u", "A");
      answers.count("u", roster, bidding.apply(floor <= 1.5 ? floor : 1), probe);
    }

    BuyerShading found = answers.of("A").shading("A", 1);
    assertThat(found.shading()).isCloseTo(0.3, within(0.006));
    assertThat(found.high()).isCloseTo(0.4, within(0.006));
  }

  @Test
  void bidsThatLieOnTodaysFloorGiveNoConfidentShading() {
    assertThat(measuredOver(0).shading()).isCloseTo(0.4, within(0.005));
    assertThat(measuredOver(0.6).shading()).isCloseTo(0.4, within(0.005));
    BuyerShading piled = measuredOver(1);
    assertThat(0.4).isBetween(piled.low(), piled.high());
    assertThat(piled.shading()).isZero();
  }
}
