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
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What earlier releases wrote opens, replays and grows. Never rewrite these files with a later
 * build. The pages and the results' own Parquet tables were left out.
 *
 * <p>The first release's files come from two synthetic days of 20 auctions, on which the deal was
 * all impressions to A at 5.25. The log's path was shortened.
 *
 * <p>The second release's files come from the five synthetic auctions a day in its folder {@code
 * logs}. Its {@code offer} sells B 80% at 3.86, over an open floor of 6. Its {@code evaluate} sells
 * A 60% at 6.4, and B the rest at 2. At first price, A buys 60% at 15.23, and B the rest at 2.38.
 */
class CompatibilityTest {
  private static final Path STORED = Path.of("src/test/resources/first-release");
  private static final Path CONFIG = STORED.resolve("configs/this-log.conf");
  private static final Path SECOND = Path.of("src/test/resources/second-release");
  private static final Path OFFERS_CONFIG = SECOND.resolve("configs/offers.conf");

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

  static List<Path> summaries() throws IOException {
    try (Stream<Path> first = Files.walk(STORED);
        Stream<Path> second = Files.walk(SECOND)) {
      return Stream.concat(first, second)
          .filter(file -> file.endsWith("summary.json") && !file.getParent().endsWith("owned"))
          .sorted()
          .toList();
    }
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
  @MethodSource("summaries")
  void aSummaryOpensWhole(Path file) throws IOException {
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
    assertHistoryGrew(
        STORED.resolve("nights"),
        nights,
        "2026-01-07",
        "days",
        "mechanisms",
        "proposals",
        "deals",
        "deliveries");
  }

  private static void assertHistoryGrew(Path stored, Path nights, String day, String... tables) {
    for (String table : tables) {
      String before = "'" + stored.resolve("history/" + table) + ".parquet'";
      String after = "'" + nights.resolve("history/" + table) + ".parquet'";
      String columns =
          Duck.rows("DESCRIBE FROM " + before).stream()
              .map(row -> '"' + row.get(0) + '"')
              .collect(Collectors.joining(","));
      assertThat(Duck.rows("SELECT " + columns + " FROM " + after + " WHERE date < '" + day + "'"))
          .as(table)
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(Duck.rows("FROM " + before));
      boolean proposedDeals =
          !Cli.json(nights.resolve("date=" + day + "/summary.json"))
              .at("/ad_units/0/proposal/deals")
              .isEmpty();
      assertThat(Duck.rows("FROM " + after + " WHERE date = '" + day + "'").isEmpty())
          .as(table)
          .isEqualTo(table.equals("deals") && !proposedDeals);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "second-release, offers, /terms/budgets/A, 1",
    "second-release, offers, /terms/margin, 0.1",
    "second-release, first-price, /input/bid-shading, 0.5",
    "first-release, fixed-prices, /input/bid-shading, 0.25",
    "first-release, fixed-prices, /terms/price-order, true",
    "first-release, nightly, /nightly/window-days, 7",
    "first-release, own-columns, /input/columns/bid, bids.price_micros",
    "first-release, own-columns, /input/currency-rates/GBP, 1.27",
    "first-release, paper, /mechanisms/1, max-margin"
  })
  void aConfigStillSetsWhatItSet(String release, String name, String setting, String value)
      throws IOException {
    String text = Files.readString(STORED.resolveSibling(release + "/configs/" + name + ".conf"));
    Settings settings = SettingsLoader.defaults().withFile(name + ".conf", file -> text).load();
    JsonNode values = Json.MAPPER.valueToTree(settings.values());
    assertThat(values.at(setting).asText()).isEqualTo(value);
  }

  /** Ten auctions. A bids 7 in all of them, and B bids 5 in eight and 1 in two. */
  private Path tenAuctions() {
    StringBuilder log = new StringBuilder("auction_id,ad_unit,advertiser,bid\n");
    for (int id = 0; id < 10; id++) {
      log.append(id + ",u,A,7\n" + id + ",u,B," + (id < 8 ? 5 : 1) + "\n");
    }
    return Cli.write(root.resolve("logs/plain/date=2026-01-08/bids.csv"), log.toString());
  }

  private Path copyOfSecond(String folder, String to) throws IOException {
    FileUtils.copyDirectory(SECOND.resolve(folder).toFile(), root.resolve(to).toFile());
    return root.resolve(to);
  }

  /** Puts the second release's logs where it found them, with the times that they had then. */
  private void mountLogs() throws IOException {
    Configuration hadoop = Cli.spark().sparkContext().hadoopConfiguration();
    hadoop.set("fs.viewfs.impl.disable.cache", "true");
    Path logs = copyOfSecond("logs", "logs");
    hadoop.set("fs.viewfs.mounttable.site.link./logs", logs.toUri().toString());
    hadoop.set(
        "fs.viewfs.mounttable.site.link./terms", copyOfSecond("offer", "terms").toUri().toString());
    try (Stream<Path> files = Files.walk(logs)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, FileTime.from(Instant.parse("2026-02-01T00:00:00Z")));
      }
    }
  }

  private static void assertEarns(JsonNode proposal, double todayCpms, double cpms) {
    assertThat(proposal.path("today").asDouble()).isCloseTo(todayCpms / 1e3, within(1e-12));
    assertThat(proposal.path("revenue").asDouble()).isCloseTo(cpms / 1e3, within(1e-12));
  }

  private static void assertDaysUntouched(Path stored, Path nights) throws IOException {
    try (Stream<Path> files =
        Files.find(
            stored,
            2,
            (file, about) -> about.isRegularFile() && file.toString().contains("date="))) {
      assertThat(files)
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(nights.resolve(stored.relativize(file))).hasSameBinaryContentAs(file));
    }
  }

  @ParameterizedTest
  @CsvSource({
    // B buys 8 at 3.86. A pays the stored floor of 6 for the other two, or a sheet's new one of 7.
    "offer/summary.json, 42, 42.88",
    "offer/offers.csv, 42, 44.88",
    "edited/signed.csv, 42, 44.88",
    "edited/declined.csv, 42, 70",
    // A buys all ten at 6.4.
    "evaluate/summary.json, 42, 64",
    "evaluate/deals.csv, 42, 64",
    // A must buy 6 at 15.23. B buys the other 4 at 2.38. If B declines, it pays a floor of 10,
    // its value, for 80% of those 4.
    "first-price/summary.json, 70, 100.9",
    "first-price/offers.csv, 70, 100.9",
    "edited/first-price.csv, 70, 123.38"
  })
  void theSecondReleasesDealsReplayOnANewLog(String name, double today, double revenue) {
    Path output = root.resolve("replayed");
    assertEarns(
        Cli.run(
                "replay",
                "--input",
                tenAuctions(),
                "--output",
                output,
                "--deals",
                SECOND.resolve(name))
            .summary(output)
            .at("/ad_units/0/proposal"),
        today,
        revenue);
  }

  @ParameterizedTest
  @ValueSource(strings = {"offer", "evaluate", "first-price"})
  void aResultOfTheSecondReleaseIsReplacedByADesignAroundItsSignedSheet(String folder)
      throws IOException {
    Path output = copyOfSecond(folder, "result");
    JsonNode summary =
        Cli.run(
                "offer",
                "--input",
                tenAuctions(),
                "--output",
                output,
                "--config",
                OFFERS_CONFIG,
                "--deals",
                SECOND.resolve("edited/signed.csv"))
            .summary(output);
    assertThat(summary.at("/ad_units/0/auctions").asInt()).isEqualTo(10);
    assertThat(output.resolve("offers.csv"))
        .content()
        .containsPattern("B,u,\\d,3.86,0.8,signed,4.825,");
  }

  @Test
  void aHistoryOfOffersGainsADayThatReplaysThePinnedOnes() throws IOException {
    mountLogs();
    Files.move(root.resolve("terms/summary.json"), root.resolve("terms/signed.json"));
    tenAuctions();
    Path nights = copyOfSecond("nights", "nights");
    Cli run =
        Cli.run(
            "nightly",
            "--input",
            "viewfs://site/logs/plain",
            "--output",
            nights,
            "--config",
            OFFERS_CONFIG,
            "nightly.pinned=viewfs://site/terms/signed.json",
            "nightly.pinned-from=2026-01-07");
    JsonNode night = run.summary(nights.resolve("date=2026-01-08")).path("night");

    assertThat(run.out()).contains("1 done, 3 skipped");
    assertThat(night.path("replayed").asText()).isEqualTo("pinned");
    assertEarns(night.at("/deliveries/0/delivered"), 42, 8 * 3.86 + 2 * 6);
    assertDaysUntouched(SECOND.resolve("nights"), nights);
    assertHistoryGrew(
        SECOND.resolve("nights"), nights, "2026-01-08", "days", "proposals", "deals", "deliveries");
  }

  /** The second day repeats the first, on which A bought 3 at 12.8 and B 2 at 4. */
  @ParameterizedTest
  @ValueSource(strings = {"ad-manager", "openrtb", "prebid-js", "xandr"})
  void aHistoryUnderAPresetGainsADayAndKeepsItsOwn(String preset) throws IOException {
    mountLogs();
    copyOfSecond("later/" + preset, "logs/" + preset);
    Path nights = copyOfSecond("nights-" + preset, "nights");
    Cli run =
        Cli.run(
            "nightly",
            "--input",
            "viewfs://site/logs/" + preset,
            "--output",
            nights,
            "--config",
            SECOND.resolve("configs/preset.conf"),
            "input.preset=" + preset);
    JsonNode night = run.summary(nights.resolve("date=2026-01-06")).path("night");

    assertThat(run.out()).contains("1 done, 1 skipped");
    // Xandr's feed holds one auction in 100.
    int scale = preset.equals("xandr") ? 100 : 1;
    assertEarns(
        night.at("/deliveries/0/delivered"),
        scale * (10 + 9 + 3 + 2 + 6),
        scale * (3 * 12.8 + 2 * 4));
    assertDaysUntouched(SECOND.resolve("nights-" + preset), nights);
  }
}
