package dealsmith.job.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.experiment.BuyerShading;
import dealsmith.core.experiment.Lift;
import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialFault;
import dealsmith.core.experiment.TrialSums;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The loop at a small size. {@code ExperimentIT} measures it at full size, over many seeds. */
class SimulatedLoopTest {
  private static final String[] MARKET = {
    "generate.advertisers=6",
    "generate.ad-units=2",
    "generate.bid-shading=0.45",
    "generate.fixed-values=false"
  };

  private static List<TrialFault.Kind> faults(TrialSums sums) {
    return TrialFault.in(sums).stream().map(TrialFault::kind).distinct().toList();
  }

  private static Trial with(Trial trial, UnaryOperator<Trial.Arm> change) {
    return new Trial(trial.arms().stream().map(change).toList(), trial.promised());
  }

  @Test
  void cheapProbesMeasureEachBuyerAndTheFloorsKeepTheirPromise() {
    SimulatedLoop loop = new SimulatedLoop(60_000, 1, MARKET);
    SimulatedLoop.Designed probes = loop.probes(0.15);
    Trial trial = probes.trial();
    assertThat(trial.arms()).extracting(Trial.Arm::share).containsExactly(0.85, 0.05, 0.05, 0.05);
    assertThat(
            trial.arms().stream().mapToDouble(arm -> -arm.share() * loop.lift(arm.floors())).sum())
        .isLessThan(probes.forecast().cost());
    assertThat(probes.forecast().cost()).isBetween(0.01, 0.027);

    TrialSums sums = loop.run(trial, trial, true);
    assertThat(faults(sums)).isEmpty();
    assertThat(sums.trafficNeeded())
        .isCloseTo(probes.forecast().trafficNeeded() / 1.2, within(0.08));
    assertThat(sums.shadings())
        .hasSize(6)
        .allSatisfy(
            buyer ->
                assertThat(buyer.shading())
                    .isCloseTo(loop.trueShadings().get(buyer.buyer()), within(0.06)))
        .filteredOn(buyer -> buyer.answer() == BuyerShading.Answer.IGNORES)
        .hasSize(1);

    SimulatedLoop.Outcome plan = loop.plan(trial, false).orElseThrow();
    assertThat(plan.floorsDelivered()).isGreaterThan(0.8 * loop.bestLift()).isGreaterThan(0.01);
    assertThat(plan.floorsPromised()).isCloseTo(plan.floorsDelivered(), within(0.015));
  }

  @Test
  void aBuyerWithOneValueIsNeverGivenMoreShadingThanItHas() {
    for (int market = 1; market <= 4; market++) {
      SimulatedLoop loop =
          new SimulatedLoop(
              30_000,
              market,
              "generate.advertisers=5",
              "generate.ad-units=2",
              "generate.market=" + market);
      Trial trial = loop.probes(0.3).trial();
      assertThat(loop.run(trial, trial, true).shadings())
          .filteredOn(buyer -> buyer.buyer().equals("buyer-04"))
          .singleElement()
          .satisfies(
              buyer ->
                  assertThat(buyer.shading())
                      .isLessThanOrEqualTo(loop.trueShadings().get("buyer-04") + 0.03));
    }
  }

  @Test
  void aBuyerWithOneValueIsProbedWithFloorsOfItsOwn() {
    SimulatedLoop loop =
        new SimulatedLoop(
            80_000, 1, "generate.advertisers=10", "generate.ad-units=4", "generate.market=1");
    SimulatedLoop.Designed probes = loop.probes(0.3);
    Trial trial = probes.trial();
    assertThat(trial.buyers()).isNotEmpty().isSubsetOf("buyer-04", "buyer-09");
    assertThat(probes.forecast().cost()).isLessThan(0.3 * 0.18);
    assertThat(loop.run(trial, trial, true).shadings())
        .filteredOn(buyer -> trial.buyers().contains(buyer.buyer()))
        .allSatisfy(
            buyer ->
                assertThat(loop.trueShadings().get(buyer.buyer()))
                    .isBetween(buyer.low(), buyer.high()));
    assertThat(loop.plan(trial, false).orElseThrow().floorsDelivered())
        .isGreaterThan(0.65 * loop.bestLift());
  }

  @Test
  void intervalsHoldTheTruthAndArmsThatAreAlikeRaiseNothing() {
    SimulatedLoop loop = new SimulatedLoop(4000, 2, MARKET);
    Trial alike = Trial.ofPlan(Map.of(), 0.02, List.of());
    int held = 0;
    for (int night = 0; night < 200; night++) {
      TrialSums sums = loop.run(alike, alike, true);
      Lift lift = sums.lift(alike.arm(Trial.PLAN).orElseThrow()).orElseThrow();
      held += lift.interval().get(0) <= 0 && 0 <= lift.interval().get(1) ? 1 : 0;
      assertThat(lift.nightlyInterval().get(1)).isPositive();
      assertThat(faults(sums)).isEmpty();
    }
    assertThat(held).isBetween(182, 197);
  }

  @Test
  void theControlCatchesBuyersThatBidLessUnderFloors() {
    SimulatedLoop loop =
        new SimulatedLoop(
            60_000,
            3,
            Stream.concat(Stream.of(MARKET), Stream.of("generate.retreat=0.25"))
                .toArray(String[]::new));
    Trial probes = loop.probes(0.06).trial();
    Trial live = Trial.ofPlan(probes.arms().get(1).floors(), 0.02, probes.arms().subList(1, 4));
    TrialSums sums = loop.run(live, live, true);
    assertThat(faults(sums)).isEmpty();
    assertThat(sums.lift(live.arm(Trial.PLAN).orElseThrow()).orElseThrow().nightlyInterval().get(1))
        .isNegative();
  }

  @Test
  void anExperimentThatDidNotRunAsStatedIsNamed() {
    SimulatedLoop loop = new SimulatedLoop(60_000, 4, MARKET);
    Trial stated = loop.probes(0.15).trial();
    for (String probe : List.of("probe-1", "probe-3")) {
      for (double factor : new double[] {0.5, 2}) {
        Trial ran =
            with(
                stated,
                arm ->
                    new Trial.Arm(
                        arm.name(),
                        arm.share() * (arm.name().equals(probe) ? factor : 1),
                        arm.floors()));
        ran = Trial.of(ran.arms().subList(1, 4));
        assertThat(TrialFault.in(loop.run(ran, stated, true)))
            .as("%s at %s times its share", probe, factor)
            .anyMatch(
                fault -> fault.kind() == TrialFault.Kind.WRONG_SHARE && fault.arm().equals(probe));
      }
    }
    Trial bare = with(stated, arm -> new Trial.Arm(arm.name(), arm.share(), Map.of()));
    assertThat(faults(loop.run(bare, stated, true)))
        .containsExactly(TrialFault.Kind.WINS_UNDER_FLOOR);
    assertThat(faults(loop.run(bare, stated, false))).containsExactly(TrialFault.Kind.NO_EFFECT);
    assertThat(faults(loop.run(stated, stated, false))).isEmpty();

    Trial oneUnit =
        with(
            stated,
            arm ->
                new Trial.Arm(
                    arm.name(),
                    arm.share(),
                    arm.isProbe() ? Map.of("home/top", arm.floors().get("home/top")) : Map.of()));
    assertThat(TrialFault.in(loop.run(oneUnit, stated, true)))
        .hasSize(3)
        .allMatch(fault -> fault.adUnits().equals(List.of("article/inline")));

    Trial renamed =
        with(
            stated,
            arm ->
                new Trial.Arm(arm.name().replace("probe-2", "other"), arm.share(), arm.floors()));
    assertThat(faults(loop.run(renamed, stated, true)))
        .containsExactly(TrialFault.Kind.UNKNOWN_ARM, TrialFault.Kind.MISSING_ARM);
  }
}
