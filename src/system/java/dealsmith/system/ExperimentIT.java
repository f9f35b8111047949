package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.experiment.Lift;
import dealsmith.core.experiment.Total;
import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialFault;
import dealsmith.core.experiment.TrialSums;
import dealsmith.job.generate.SimulatedLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Measures the first-price loop against hidden values, and prints the figures in
 * docs/internals/first-price.md.
 */
class ExperimentIT {
  private static final int AUCTIONS = 200_000;

  private static SimulatedLoop market(int number, int auctions, String... more) {
    return new SimulatedLoop(
        auctions,
        number,
        Stream.concat(
                Stream.of(
                    "generate.market=" + number,
                    "generate.advertisers=10",
                    "generate.ad-units=4",
                    "generate.fixed-values=false"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  /**
   * Holds the probes' cost and the promise in some markets, and gives the share of the best gain.
   */
  private static double floors(int markets, String... more) {
    Wide.only();
    double earned = 0;
    double best = 0;
    for (int number = 1; number <= markets; number++) {
      SimulatedLoop loop = market(number, AUCTIONS, more);
      Trial trial = loop.probes(0.15).trial();
      double cost =
          trial.arms().stream()
              .skip(1)
              .mapToDouble(arm -> -arm.share() * loop.lift(arm.floors()))
              .sum();
      SimulatedLoop.Outcome plan = loop.plan(trial, false).orElseThrow();
      double most = loop.bestLift();
      System.out.printf(
          "%s market %d: cost %.2f%%, promised %.2f%%, delivered %.2f%%, best %.2f%%%n",
          List.of(more),
          number,
          100 * cost,
          100 * plan.floorsPromised(),
          100 * plan.floorsDelivered(),
          100 * most);
      assertThat(cost).isLessThan(0.03);
      assertThat(plan.floorsDelivered())
          .isGreaterThan(-0.001)
          .isCloseTo(plan.floorsPromised(), within(0.015));
      earned += plan.floorsDelivered();
      best += most;
    }
    System.out.printf("%s: %.0f%% of the best gain%n", List.of(more), 100 * earned / best);
    return earned / best;
  }

  @Test
  void floorsEarnMostOfWhatKnowingEveryValueWould() {
    assertThat(floors(12)).isGreaterThan(0.8);
  }

  @Test
  void soTheyDoWhereBuyersShadeMore() {
    assertThat(floors(8, "generate.bid-shading=0.45")).isGreaterThan(0.8);
  }

  @Test
  void soTheyDoWithFortyBuyersThatMayAllHaveFloors() {
    assertThat(floors(3, "generate.advertisers=40", "advertisers.top=40")).isGreaterThan(0.8);
  }

  /**
   * A shading that is only bracketed, and buyers with no floor of their own, cost gain but not
   * safety.
   */
  @Test
  void harderMarketsGainLessAndStillKeepThePromise() {
    assertThat(floors(6, "generate.fixed-values=true")).isGreaterThan(0.6);
    assertThat(floors(3, "generate.advertisers=40")).isGreaterThan(0.3);
  }

  @Test
  void offersKeepThePromiseOnceBuyersHaveChosen() {
    Wide.only();
    for (int number = 1; number <= 6; number++) {
      SimulatedLoop loop =
          market(number, AUCTIONS, "generate.bid-shading=0.55", "generate.ad-units=2");
      SimulatedLoop.Outcome plan = loop.plan(loop.probes(0.15).trial(), true).orElseThrow();
      System.out.printf(
          "market %d: floors deliver %.2f%%; %d offers, %d declined, promised %.2f%%, delivered"
              + " %.2f%%%n",
          number,
          100 * plan.floorsDelivered(),
          plan.offers(),
          plan.declined(),
          100 * plan.promised(),
          100 * plan.delivered());
      assertThat(plan.delivered()).isPositive().isCloseTo(plan.promised(), within(0.015));
    }
  }

  @Test
  void intervalsHoldTheTruth() {
    Wide.only();
    int[] lifts = new int[2];
    int[] shadings = new int[2];
    for (int number = 1; number <= 5; number++) {
      SimulatedLoop loop = market(number, AUCTIONS);
      Trial trial = loop.probes(0.15).trial();
      Map<Trial.Arm, Double> truth =
          trial.arms().stream()
              .skip(1)
              .collect(Collectors.toMap(arm -> arm, arm -> loop.lift(arm.floors())));
      for (int run = 0; run < 20; run++) {
        TrialSums sums = loop.run(trial, trial, true);
        assertThat(TrialFault.in(sums)).isEmpty();
        truth.forEach((arm, lift) -> count(lifts, lift, sums.lift(arm).orElseThrow().interval()));
        sums.shadings()
            .forEach(
                buyer ->
                    count(
                        shadings,
                        loop.trueShadings().get(buyer.buyer()),
                        List.of(buyer.low(), buyer.high())));
      }
    }
    System.out.printf(
        "held: %d of %d lifts, %d of %d shadings%n", lifts[0], lifts[1], shadings[0], shadings[1]);
    assertThat((double) lifts[0] / lifts[1]).isBetween(0.91, 0.99);
    assertThat((double) shadings[0] / shadings[1]).isBetween(0.91, 0.99);
  }

  private static void count(int[] heldAndAll, double truth, List<Double> interval) {
    heldAndAll[0] += interval.get(0) <= truth && truth <= interval.get(1) ? 1 : 0;
    heldAndAll[1]++;
  }

  @Test
  void yearsOfNightsWithArmsAlikeRaiseNothing() {
    Wide.only();
    Trial alike = Trial.ofPlan(Map.of(), 0.02, List.of());
    int[] oneLook = new int[2];
    int alarms = 0;
    for (int year = 1; year <= 10; year++) {
      SimulatedLoop loop = market(year, 10_000);
      List<Lift> nights = new ArrayList<>();
      for (int night = 0; night < 365; night++) {
        TrialSums sums = loop.run(alike, alike, true);
        nights.add(sums.lift(alike.arm(Trial.PLAN).orElseThrow()).orElseThrow());
        count(oneLook, 0, nights.get(night).interval());
        Lift week =
            nights.subList(Math.max(0, night - 6), night + 1).stream()
                .reduce(Lift::plus)
                .orElseThrow();
        alarms += week.nightlyInterval().get(1) < 0 || !TrialFault.in(sums).isEmpty() ? 1 : 0;
      }
    }
    System.out.printf("alike: %d of %d nights hold 0, %d alarms%n", oneLook[0], oneLook[1], alarms);
    assertThat(alarms).isLessThanOrEqualTo(1);
  }

  @Test
  void theControlCatchesBuyersThatBidLessUnderFloors() {
    Wide.only();
    for (int number = 1; number <= 6; number++) {
      SimulatedLoop loop =
          market(number, AUCTIONS, "generate.bid-shading=0.45", "generate.retreat=0.2");
      // The buyers start to retreat once the plan is live. Before that, the probes would show it.
      SimulatedLoop before = market(number, AUCTIONS, "generate.bid-shading=0.45");
      SimulatedLoop.Outcome plan = before.plan(before.probes(0.15).trial(), false).orElseThrow();
      double delivered = loop.lift(plan.floors());
      Trial probes = loop.probes(0.06).trial();
      Trial live = Trial.ofPlan(plan.floors(), plan.floorsPromised(), probes.arms().subList(1, 4));
      Lift pooled = new Lift(Total.NONE, Total.NONE);
      int nights = 0;
      while (nights < 7 && (nights == 0 || pooled.nightlyInterval().get(1) >= 0)) {
        TrialSums sums = loop.run(live, live, true);
        assertThat(TrialFault.in(sums)).isEmpty();
        pooled = pooled.plus(sums.lift(live.arm(Trial.PLAN).orElseThrow()).orElseThrow());
        nights++;
      }
      boolean alarm = pooled.nightlyInterval().get(1) < 0;
      System.out.printf(
          "market %d: promised %.2f%%, delivered %.2f%%, measured %.2f%%, alarm %s after %d"
              + " nights%n",
          number,
          100 * plan.floorsPromised(),
          100 * delivered,
          100 * pooled.estimate(),
          alarm,
          nights);
      assertThat(alarm || delivered > -0.03).isTrue();
      assertThat(pooled.interval().get(1)).isLessThan(plan.floorsPromised());
    }
  }
}
