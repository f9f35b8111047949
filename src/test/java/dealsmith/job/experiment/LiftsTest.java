package dealsmith.job.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.result.Experiment;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class LiftsTest {
  /** A night whose arms earned so much, each with a standard error of 1% of that. */
  private static Experiment night(
      double controlShare, double control, double plan, Double promised) {
    return new Experiment(
        0,
        0,
        0,
        0,
        List.of(
            new Experiment.Arm("control", controlShare, 1000, control, control / 100, 0.0, null),
            new Experiment.Arm("plan", 1 - controlShare, 1000, plan, plan / 100, 0.0, null)),
        List.of(),
        new Experiment.Measured(0, List.of(), List.of(), 0, promised),
        null,
        null);
  }

  @Test
  void nightsWithOtherSharesPoolByWhatEachArmWouldEarnOnAllTraffic() {
    Experiment.Measured pooled =
        Lifts.pooled(
                List.of(
                    night(0.1, 10, 99, 0.01),
                    new Experiment(0, 0, 0, 0),
                    night(0.5, 150, 165, 0.05)))
            .orElseThrow();
    // The control would earn 100 + 300, and the plan 110 + 330.
    assertThat(pooled.lift()).isCloseTo(0.1, within(1e-12));
    assertThat(pooled.gain()).isCloseTo(40, within(1e-9));
    assertThat(pooled.promised()).isCloseTo(0.04, within(1e-12));
    double error = Math.sqrt(2 * (1 + 9) / 160_000.0);
    assertThat(pooled.interval().get(0)).isCloseTo(1.1 * Math.exp(-1.98 * error) - 1, within(1e-9));
    assertThat(Lifts.pooled(List.of(new Experiment(0, 0, 0, 0)))).isEmpty();
  }

  @Test
  void aLossThatOneNightCannotShowIsShownByFour() {
    Experiment night = night(0.5, 100, 96, null);
    Experiment.Measured one = Lifts.pooled(List.of(night)).orElseThrow();
    assertThat(one.interval().get(1)).isNegative();
    assertThat(one.losing()).isFalse();
    assertThat(one.promised()).isNull();
    assertThat(Lifts.pooled(Collections.nCopies(4, night)).orElseThrow().losing()).isTrue();
  }
}
