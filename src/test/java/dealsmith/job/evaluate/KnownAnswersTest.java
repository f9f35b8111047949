package dealsmith.job.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The answers come from a separate, sort-based implementation. */
class KnownAnswersTest {
  @ParameterizedTest
  @ValueSource(strings = {"small", "markets"})
  void onSpark(String name) {
    JsonNode summary =
        Cli.evaluate(
            Answers.CASES.resolve(name + ".csv"),
            "sample.rate=1",
            "ad-units.top=0",
            "proposal.enabled=false",
            "held-out.enabled=false");
    JsonNode expected = Cli.json(Answers.CASES.resolve(name + ".expected.json"));
    assertThat(summary.path("ad_units").size()).isEqualTo(expected.size());
    expected
        .fieldNames()
        .forEachRemaining(
            unit -> {
              Answers.assertReaches(Answers.unit(summary, unit), expected.get(unit));
              Answers.assertHolds(
                  Answers.unit(summary, unit),
                  expected
                      .get(unit)
                      .<ObjectNode>deepCopy()
                      .without(List.of("exact_share", "known_reachable")),
                  1e-6,
                  unit);
            });
  }

  @Test
  void onSparkInManyBlocks() {
    JsonNode summary =
        Cli.evaluate(Answers.CASES.resolve("markets.csv"), Cli.PAPER, "search.max-auctions=700");
    JsonNode expected = Cli.json(Answers.CASES.resolve("markets.expected.json"));
    expected
        .fieldNames()
        .forEachRemaining(
            unit ->
                Answers.assertHolds(
                    Answers.unit(summary, unit).path("mechanisms"),
                    expected.get(unit).path("mechanisms"),
                    1e-6,
                    unit));
  }

  @Test
  void exactOnSpark() {
    JsonNode summary =
        Cli.evaluate(
            Answers.CASES.resolve("small.csv"),
            "ad-units.top=0",
            "mechanisms=exact",
            "proposal.enabled=false");
    JsonNode expected = Cli.json(Answers.CASES.resolve("small.expected.json"));
    // No optimum is given for spikes, but max-margin already earns all of its benchmark.
    expected
        .fieldNames()
        .forEachRemaining(
            unit ->
                assertThat(
                        Answers.unit(summary, unit)
                            .at("/mechanisms/exact/revenue_share")
                            .asDouble())
                    .as(unit)
                    .isCloseTo(expected.get(unit).path("exact_share").asDouble(1), within(1e-6)));
  }

  @Test
  void opportunityCostIsTheMeanBestRivalBid() {
    // A takes the auctions it bids 10 and 8 in, where B bids 4 and 9. After that B has no rival.
    JsonNode deals =
        Cli.evaluate(Answers.CASES.resolve("small.csv"), Cli.PAPER, "ad-units.include=by-hand")
            .at("/ad_units/0/mechanisms/aag/deals");
    assertThat(deals.findValues("opportunity_cost"))
        .extracting(JsonNode::asDouble)
        .containsExactly(6.5, 0.0);
  }
}
