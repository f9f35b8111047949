package dealsmith.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class EstimatedShadingTest {
  private static final List<String> QUICK =
      List.of(
          "input.auction=first-price",
          "mechanisms=no-reserve",
          "held-out.enabled=false",
          "tiers=1");
  private static final String ESTIMATE = "input.bid-shading=estimate";

  /** Each buyer: U = 20 + 19 + 10 and D = 10, so s = 1 - 39 / 44.9. */
  private static final double[][] CLOSE = {{20, 19}, {19, 20}, {10, 2}, {2, 10}};

  private static final double SHADING = 1 - 39 / 44.9;

  /** Each buyer: U = 20 + 19 + 100 and D = 100, so s = 1 - 39 / 62.9. */
  private static final double[][] WIDER = {{20, 19}, {19, 20}, {100, 2}, {2, 100}};

  private static double shading(JsonNode summary) {
    return summary.at("/input/estimated_shading").asDouble();
  }

  @Test
  void theRunGoesOnAsIfTheEstimateHadBeenGiven() {
    Path log = new Logs().unit("top", WIDER).write();
    JsonNode estimated = Cli.evaluate(log, QUICK, ESTIMATE);
    assertThat(shading(estimated)).isCloseTo(1 - 39 / 62.9, within(1e-12));
    assertThat(estimated.at("/input/estimated_shading_by_advertiser/B").asDouble())
        .isCloseTo(1 - 39 / 62.9, within(1e-12));
    JsonNode given = Cli.evaluate(log, QUICK, "input.bid-shading=" + shading(estimated));
    assertThat(given.path("input").hasNonNull("estimated_shading")).isFalse();
    assertThat(estimated.path("ad_units"))
        .isEqualTo(given.path("ad_units"))
        .isNotEqualTo(Cli.evaluate(log, QUICK).path("ad_units"));
  }

  @Test
  void aReplayKeepsTheStoredEstimateUnlessGivenANumber() {
    Path first = Cli.scratch();
    Cli.run(
            "evaluate",
            "--input",
            new Logs().unit("top", WIDER).write(),
            "--output",
            first,
            QUICK,
            ESTIMATE)
        .succeeds();
    Path later = new Logs().unit("top", CLOSE).write();
    JsonNode kept = replay(later, first.resolve("summary.json"));
    assertThat(shading(kept)).isCloseTo(1 - 39 / 62.9, within(1e-12));
    assertThat(shading(replay(later, first.resolve("summary.json"), ESTIMATE)))
        .isEqualTo(shading(kept));
    JsonNode given =
        replay(later, first.resolve("summary.json"), "input.bid-shading=" + shading(kept));
    assertThat(given.path("input").hasNonNull("estimated_shading")).isFalse();
    assertThat(given.path("ad_units")).isEqualTo(kept.path("ad_units"));
    assertThat(shading(replay(later, first.resolve("deals.csv"), QUICK, ESTIMATE)))
        .isCloseTo(SHADING, within(1e-12));
  }

  private static JsonNode replay(Path log, Path deals, Object... settings) {
    Path output = Cli.scratch();
    return Cli.run("replay", "--input", log, "--output", output, "--deals", deals, settings)
        .summary(output);
  }

  @Test
  void eachNightHasItsOwnAndIsNotRedone() {
    Path logs = Cli.scratch();
    new Logs().unit("top", WIDER).write(logs.resolve("date=2026-01-05/log.csv"));
    new Logs().unit("top", CLOSE).write(logs.resolve("date=2026-01-06/log.csv"));
    Path results = Cli.scratch();
    Object[] nightly = {"nightly", "--input", logs, "--output", results, QUICK, ESTIMATE};
    JsonNode second = Cli.run(nightly).summary(results.resolve("date=2026-01-06"));
    assertThat(shading(second)).isCloseTo(SHADING, within(1e-12));
    assertThat(Cli.run(nightly).summary(results.resolve("date=2026-01-06"))).isEqualTo(second);
  }

  @Test
  void inspectShowsItOnlyWhenAsked() {
    Path log = new Logs().unit("top", CLOSE).write();
    assertThat(Cli.run("inspect", "--input", log, QUICK, ESTIMATE).succeeds().out())
        .contains("Estimated shading: 0.131")
        .containsPattern("B +0.131");
    assertThat(Cli.run("inspect", "--input", log, QUICK).succeeds().out())
        .doesNotContain("shading");
  }

  @Test
  void oneThatCannotBeRightIsRefused() {
    // Each buyer: U = 20 + 19 + 600 and D = 600, so s = 1 - 39 / 162.9.
    Path log =
        new Logs().unit("top", new double[][] {{20, 19}, {19, 20}, {600, 2}, {2, 600}}).write();
    Cli.refusal(log, QUICK, ESTIMATE).fails(3, "0.761", "rivals", "input.bid-shading");
    Cli.run("inspect", "--input", log, QUICK, ESTIMATE).fails(3, "0.761");
    Cli.refusal(log, ESTIMATE).fails(2, "first-price");
    Cli.refusal(log, QUICK, "input.bid-shading=guess").fails(2, "guess", "or estimate");
  }
}
