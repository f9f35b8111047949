package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Public logs with known answers, which are read in place from the folder in -Dreal.logs. */
class RealLogsIT {
  @ParameterizedTest
  @ValueSource(strings = {"header-bidding", "procurement"})
  void theLauncherGivesTheExpectedShares(String name, @TempDir Path output) throws Exception {
    assertThat(System.getProperty("real.logs")).as("-Dreal.logs").isNotNull();
    Path logs = Path.of(System.getProperty("real.logs"));
    Child.dealsmith(
            Map.of(),
            "evaluate",
            "--input",
            logs.resolve(name + ".csv"),
            "--output",
            output,
            "sample.rate=1",
            "ad-units.top=0")
        .exits(0);
    JsonNode summary = Cli.json(output.resolve("summary.json"));
    JsonNode expected = Cli.json(logs.resolve(name + ".expected.json"));
    assertThat(expected.size()).isPositive();
    expected
        .fieldNames()
        .forEachRemaining(
            unit -> {
              JsonNode actual = Answers.unit(summary, unit);
              Answers.assertReaches(actual, expected.get(unit));
              for (String field : List.of("auctions", "advertisers", "benchmark")) {
                Answers.assertHolds(
                    actual.path(field), expected.get(unit).get(field), 1e-6, unit + "/" + field);
              }
              expected
                  .get(unit)
                  .get("mechanisms")
                  .fieldNames()
                  .forEachRemaining(
                      id -> {
                        for (String share : List.of("/revenue_share", "/welfare_share")) {
                          String field = "/mechanisms/" + id + share;
                          Answers.assertHolds(
                              actual.at(field), expected.get(unit).at(field), 0.002, unit + field);
                        }
                      });
            });
  }
}
