package dealsmith.io.spark;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void theTimeLeftIsGivenOnlyWhereOneJobIsMostOfTheStep() {
    assertThat(Progress.line(10, 40, 15, 15)).isEqualTo("  25% done, about 45 s left");
    assertThat(Progress.line(1, 41, 15, 16)).isEqualTo("  2% done, about 10 min left");
    assertThat(Progress.line(0, 2, 15, 15)).isEqualTo("  still at work after 15 s");
    assertThat(Progress.line(1, 2, 1, 30)).isEqualTo("  still at work after 30 s");
  }
}
