package dealsmith.job.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.core.design.Mechanism;
import dealsmith.core.market.Buyer;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.io.text.Json;
import dealsmith.job.ResultMapper;
import dealsmith.result.MechanismResult;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Markets;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  @ParameterizedTest
  @ValueSource(strings = {"small", "markets"})
  void inMemory(String name) throws IOException {
    List<String[]> rows =
        Files.readAllLines(Answers.CASES.resolve(name + ".csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .toList();
    JsonNode expected = Cli.json(Answers.CASES.resolve(name + ".expected.json"));
    expected
        .fieldNames()
        .forEachRemaining(
            unit -> {
              List<String> top = new ArrayList<>();
              expected
                  .get(unit)
                  .path("advertisers")
                  .forEach(advertiser -> top.add(advertiser.asText()));
              Map<String, double[]> auctions = new LinkedHashMap<>();
              for (String[] row : rows) {
                double[] values =
                    row[1].equals(unit)
                        ? auctions.computeIfAbsent(row[0], id -> new double[top.size()])
                        : null;
                if (values != null && top.contains(row[2])) {
                  values[top.indexOf(row[2])] =
                      Math.max(values[top.indexOf(row[2])], Double.parseDouble(row[3]));
                }
              }
              Market market = Markets.halved(auctions.values().toArray(double[][]::new));
              JsonNode answers = expected.get(unit).path("mechanisms");
              answers
                  .fieldNames()
                  .forEachRemaining(
                      id -> {
                        Mechanism mechanism = Mechanism.named(id).orElseThrow();
                        MechanismResult result =
                            new ResultMapper(
                                    new Roster(top.stream().map(Buyer::new).toList(), List.of()), 1)
                                .mechanism(
                                    mechanism,
                                    Markets.design(market, mechanism),
                                    false,
                                    null,
                                    null);
                        Answers.assertHolds(
                            Json.MAPPER.valueToTree(result),
                            answers.get(id),
                            1e-6,
                            unit + "/" + id);
                      });
            });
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
