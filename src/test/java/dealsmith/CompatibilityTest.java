package dealsmith;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.files.Storage;
import dealsmith.io.text.Json;
import dealsmith.job.replay.SummaryReader;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Summary;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What the first release wrote opens, replays and grows. Never rewrite these files with a later
 * build.
 *
 * <p>They come from two synthetic days of 20 auctions, on which the deal was all impressions to A
 * at 5.25. The pages and the results' own Parquet tables were left out, and the log's path
 * shortened.
 */
class CompatibilityTest {
  private static final Path STORED = Path.of("src/test/resources/first-release");
  private static final Path CONFIG = STORED.resolve("configs/this-log.conf");

  @TempDir Path root;

  /** 40 auctions, in which A bids 6 or 10, B bids 2, and the stored filter drops C. */
  private Path newDay() {
    StringBuilder log = new StringBuilder("request,slot,buyer,micros,status\n");
    for (int id = 0; id < 40; id++) {
      log.append(id + ",top,A," + (id % 2 == 0 ? 6_000_000 : 10_000_000) + ",ok\n");
      log.append(id + ",top,B,2000000,ok\n" + id + ",top,C,50000000,blocked\n");
    }
    return Cli.write(root.resolve("logs/date=2026-01-07/bids.csv"), log.toString());
  }

  private Path copyOf(String folder) throws IOException {
    FileUtils.copyDirectory(STORED.resolve(folder).toFile(), root.resolve(folder).toFile());
    return root.resolve(folder);
  }

  private static void assertStoredDealWasReplayed(JsonNode proposal) {
    assertThat(proposal.path("today").asDouble()).isCloseTo(40 * 2 / 1e3, within(1e-12));
    assertThat(proposal.path("revenue").asDouble()).isCloseTo(40 * 5.25 / 1e3, within(1e-12));
    assertThat(proposal.at("/deals/0/value").asDouble()).isCloseTo(40 * 8 / 1e3, within(1e-12));
  }

  /** Every value that was stored is there, and the same. */
  private static void assertHolds(JsonNode now, JsonNode stored, String at) {
    if (stored.isObject()) {
      stored
          .fieldNames()
          .forEachRemaining(key -> assertHolds(now.path(key), stored.get(key), at + "/" + key));
    } else if (stored.isArray()) {
      assertThat(now.size()).as(at).isEqualTo(stored.size());
      for (int i = 0; i < stored.size(); i++) {
        assertHolds(now.path(i), stored.get(i), at + "/" + i);
      }
    } else {
      assertThat(now.asText()).as(at).isEqualTo(stored.asText());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"result/summary.json", "nights/date=2026-01-06/summary.json"})
  void aSummaryOpensWhole(String name) throws IOException {
    Path file = STORED.resolve(name);
    Summary opened =
        SummaryReader.read(
            new Storage(new Configuration()), new org.apache.hadoop.fs.Path(file.toUri()));
    assertHolds(Json.MAPPER.readTree(Json.bytes(opened)), Cli.json(file), "");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"result/summary.json", "result/deals.csv", "nights/date=2026-01-06/summary.json"})
  void storedDealsReplayOnANewLog(String name) {
    Path output = root.resolve("replayed");
    JsonNode summary =
        Cli.run(
                "replay",
                "--input",
                newDay(),
                "--output",
                output,
                "--config",
                CONFIG,
                "--deals",
                STORED.resolve(name))
            .summary(output);
    assertStoredDealWasReplayed(summary.at("/ad_units/0/proposal"));
  }

  @Test
  void aResultIsReplacedInItsOwnFolder() throws IOException {
    Path output = copyOf("result");
    JsonNode summary =
        Cli.run("evaluate", "--input", newDay(), "--output", output, "--config", CONFIG)
            .summary(output);
    // A keeps a quarter of its mean value of 8.
    assertThat(summary.at("/ad_units/0/proposal/deals/0/price").asDouble()).isEqualTo(6);
    assertThat(Files.readString(output.resolve("deals.csv"))).doesNotContain("5.25");
  }

  @Test
  void aHistoryGainsADayAndKeepsItsOwn() throws IOException {
    Path nights = copyOf("nights");
    newDay();
    JsonNode night =
        Cli.run("nightly", "--input", root.resolve("logs"), "--output", nights, "--config", CONFIG)
            .summary(nights.resolve("date=2026-01-07"))
            .path("night");

    assertThat(night.path("replayed").asText()).isEqualTo("2026-01-06");
    assertStoredDealWasReplayed(night.at("/deliveries/0/delivered"));
    for (String day : List.of("date=2026-01-05/", "date=2026-01-06/")) {
      for (String file :
          List.of("summary.json", "deals.csv", "openrtb-deals.json", "prebid-floors.json")) {
        assertThat(nights.resolve(day + file))
            .hasSameBinaryContentAs(STORED.resolve("nights/" + day + file));
      }
    }
    for (String table : List.of("days", "mechanisms", "proposals", "deals", "deliveries")) {
      String before = "'" + STORED.resolve("nights/history/" + table) + ".parquet'";
      String after = "'" + nights.resolve("history/" + table) + ".parquet'";
      String columns =
          Duck.rows("DESCRIBE FROM " + before).stream()
              .map(row -> '"' + row.get(0) + '"')
              .collect(Collectors.joining(","));
      assertThat(Duck.rows("SELECT " + columns + " FROM " + after + " WHERE date < '2026-01-07'"))
          .as(table)
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(Duck.rows("FROM " + before));
      assertThat(Duck.rows("FROM " + after + " WHERE date = '2026-01-07'")).as(table).isNotEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "fixed-prices, /input/bid-shading, 0.25",
    "fixed-prices, /terms/price-order, true",
    "nightly, /nightly/window-days, 7",
    "own-columns, /input/columns/bid, bids.price_micros",
    "own-columns, /input/currency-rates/GBP, 1.27",
    "paper, /mechanisms/1, max-margin"
  })
  void aConfigStillSetsWhatItSet(String name, String setting, String value) throws IOException {
    String text = Files.readString(STORED.resolve("configs/" + name + ".conf"));
    Settings settings = SettingsLoader.defaults().withFile(name + ".conf", file -> text).load();
    JsonNode values = Json.MAPPER.valueToTree(settings.values());
    assertThat(values.at(setting).asText()).isEqualTo(value);
  }
}
