package dealsmith.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.market.AuctionBlock;
import java.util.Optional;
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

  @Test
  void bidsThatLieOnTodaysFloorGiveNoConfidentShading() {
    assertThat(measuredOver(0).shading()).isCloseTo(0.4, within(0.005));
    assertThat(measuredOver(0.6).shading()).isCloseTo(0.4, within(0.005));
    BuyerShading piled = measuredOver(1);
    assertThat(0.4).isBetween(piled.low(), piled.high());
    assertThat(piled.shading()).isZero();
  }
}
