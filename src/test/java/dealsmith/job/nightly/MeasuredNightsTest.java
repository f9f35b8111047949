package dealsmith.job.nightly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One buyer bids 1 or 3 in turn at first price. The arm of the plan has half of the traffic, and a
 * floor of 2.
 */
class MeasuredNightsTest {
  private static final String EXPERIMENT =
      "arm,share,ad_unit,advertiser,floor,promised_lift\ncontrol,0.5,,,,\nplan,0.5,u,,2,0.1\n";

  private final Nights nights =
      new Nights(
          "nightly.job=plan",
          "input.auction=first-price",
          "nightly.window-days=3",
          "nightly.alarms=losing,broken-experiment");

  @TempDir Path files;

  /**
   * In the arm of the plan, so many of each ten bids of 1 rise to the floor, and the others lose.
   */
  private void day(int day, String plan, int rising) {
    StringBuilder csv = new StringBuilder("auction_id,ad_unit,advertiser,bid,paid,arm\n");
    for (int id = 0; id < 2000; id++) {
      int usual = id % 2 == 0 ? 1 : 3;
      int bid = usual == 1 && id / 2 % 10 < rising ? 2 : usual;
      csv.append(
          "%d-c%d,u,A,%d,%d,%s\n"
              .formatted(day, id, usual, usual, plan.isEmpty() ? "" : "control"));
      csv.append(bid < 2 ? "" : "%d-p%d,u,A,%d,%d,%s\n".formatted(day, id, bid, bid, plan));
    }
    Cli.write(nights.log("2026-01-0" + day), csv.toString());
  }

  private String file(String name, String text) {
    return "experiment.file=" + Cli.write(files.resolve(name), text);
  }

  private JsonNode night(int day) {
    return nights.summary("2026-01-0" + day).path("night");
  }

  @Test
  void nightsPoolTheirEvidenceWithinOneExperiment() {
    String experiment = file("first.csv", EXPERIMENT);
    day(4, "", 0);
    // The control earns 4,000 a day, and the plan 3,000 and 200 for each bid in ten that rises.
    day(5, "plan", 10);
    day(6, "plan", 6);
    Cli run = nights.run(experiment).succeeds();
    assertThat(run.err()).contains("2026-01-04: This day's log names no arm");
    assertThat(run.out())
        .contains(
            "2026-01-05: done. The plan is gaining. It earned +25.0% against the control",
            "where +10.0% was promised", "Over a window of 2 days it earned +15.0%");
    assertThat(night(6).at("/experiment/measured/lift").asDouble()).isCloseTo(0.05, within(1e-9));
    assertThat(nights.results.resolve("index.html"))
        .content()
        .contains("2026-01-06: The plan is gaining", "Measured against promised", ">+15.0%<");

    day(7, "plan", 0);
    Cli next = nights.run(file("second.csv", EXPERIMENT.replace("0.1\n", "0.2\n")));
    assertThat(next.code()).as(next.err()).isEqualTo(4);
    assertThat(next.out())
        .contains(
            "1 done, 3 skipped",
            "2026-01-07: alarm, losing: The plan earned -25.0% against the control");
    assertThat(night(7).path("designed_on")).hasSize(1);
  }

  @Test
  void aDayThatWasDoneBeforeItsExperimentWasNamedIsReadAndABrokenOneMeasuresNothing() {
    day(5, "other", 10);
    nights.run().succeeds();
    Cli run = nights.run(file("first.csv", EXPERIMENT));
    assertThat(run.code()).as(run.err()).isEqualTo(4);
    assertThat(run.out()).contains("done. The experiment is broken", "alarm, broken-experiment: ");
    assertThat(night(5).has("measured")).isFalse();
  }
}
