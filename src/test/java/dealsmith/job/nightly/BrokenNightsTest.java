package dealsmith.job.nightly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One buyer bids 3 at first price, which the plan's floor of 2 leaves alone. The experiment gives
 * the control and the plan half of the traffic each, and the control has 1,000 auctions a day.
 */
class BrokenNightsTest {
  private static final String EXPERIMENT = "arm,share,ad_unit,floor\ncontrol,0.5,,\nplan,0.5,u,2\n";

  private final Nights nights =
      new Nights(
          "nightly.job=plan",
          "input.auction=first-price",
          "nightly.window-days=3",
          "nightly.alarms=losing,broken-experiment");

  @TempDir Path files;

  private void day(int day, int inPlan, boolean named) {
    StringBuilder csv = new StringBuilder("auction_id,ad_unit,advertiser,bid,paid,arm\n");
    for (int id = 0; id < 1000 + inPlan; id++) {
      csv.append(
          "%d-%d,u,A,3,3,%s\n".formatted(day, id, named ? (id < 1000 ? "control" : "plan") : ""));
    }
    Cli.write(nights.log("2026-01-0" + day), csv.toString());
  }

  private Cli run(String experiment) {
    return nights.run("experiment.file=" + Cli.write(files.resolve("experiment.csv"), experiment));
  }

  private JsonNode night(int day) {
    return nights.summary("2026-01-0" + day).path("night");
  }

  private List<String> faults(int day) {
    return night(day).at("/experiment/faults").findValuesAsText("kind");
  }

  @Test
  void aFaultThatOnlyTheWindowShowsRaisesTheAlarmEveryNight() {
    // One day lies 3.7 standard errors above the share's slack, and two days 5.2.
    for (int day = 1; day <= 3; day++) {
      day(day, 1228, true);
    }
    Cli run = run(EXPERIMENT);
    assertThat(run.code()).as(run.err()).isEqualTo(4);
    assertThat(faults(1)).isEmpty();
    assertThat(faults(3)).containsExactly("wrong-share");
    assertThat(night(3).path("designed_on")).hasSize(3);
    assertThat(night(3).findValues("lift")).isEmpty();
    assertThat(run.out()).contains("2026-01-03: alarm, broken-experiment: ");
  }

  @Test
  void armsThatGoBlankRaiseTheAlarmAndTheirDaysStayOutOfLaterWindows() {
    day(1, 1000, true);
    day(2, 1000, false);
    day(3, 1000, false);
    day(4, 1020, true);
    Cli run = run(EXPERIMENT);
    assertThat(run.code()).as(run.err()).isEqualTo(4);
    assertThat(faults(2)).containsExactly("missing-arm");
    assertThat(run.out()).contains("2026-01-03: alarm, broken-experiment: ");
    assertThat(faults(4)).isEmpty();
    assertThat(night(4).path("designed_on")).hasSize(1);
    assertThat(night(4).at("/measured/lift").asDouble()).isCloseTo(0.02, within(1e-9));
    assertThat(run(EXPERIMENT).succeeds().out()).contains("4 skipped");
  }

  @Test
  void aRedoneNightIsNeverReadAgainstALaterExperiment() throws IOException {
    day(1, 1000, true);
    run(EXPERIMENT).succeeds();
    String id = night(1).path("experiment_id").asText();
    String later = EXPERIMENT.replace("u,2", "u,4");

    day(1, 1020, true);
    run(later).succeeds();
    assertThat(night(1).path("experiment_id").asText()).isNotEmpty().isEqualTo(id);
    assertThat(night(1).at("/measured/lift").asDouble()).isCloseTo(0.02, within(1e-9));

    FileUtils.deleteDirectory(nights.results.resolve(".dealsmith/experiments").toFile());
    day(1, 1040, true);
    assertThat(run(later).succeeds().err()).contains("is no longer in its file");
    assertThat(night(1).path("bids").asInt()).isEqualTo(2040);
    assertThat(night(1).path("experiment_id").asText()).isEqualTo(id);
    assertThat(night(1).at("/measured/lift").asDouble()).isCloseTo(0.02, within(1e-9));
  }
}
