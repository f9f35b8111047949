package dealsmith.job.nightly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;

class NightlyTest {
  private static final String HEADER = "auction_id,ad_unit,advertiser,bid,timestamp\n";

  private final Nights nights = new Nights(Nights.QUICK);

  /** Five auctions, on which deals earn 23.2 against the auction's 13. */
  private static String rows(String time, String id) {
    return Stream.of(
            "1,u,A,10", "1,u,B,4", "2,u,A,8", "2,u,B,9", "3,u,A,1", "3,u,B,3", "4,u,B,2", "5,u,A,6")
        .map(row -> id + row + "," + time + "\n")
        .collect(Collectors.joining());
  }

  private Path day(Object date) {
    return Cli.write(nights.log(date), HEADER + rows("", date.toString()));
  }

  @Test
  void itDoesWhatIsNewOrChangedAndGoesOnPastABadDay() throws IOException {
    day("2026-01-05");
    Path second = Cli.write(day("2026-01-06"), "");
    day("2026-01-07");
    day(LocalDate.now(ZoneOffset.UTC));
    Cli first = nights.run();
    first.fails(3, "2026-01-06", "part.csv");
    assertThat(first.out()).contains("2 done, 0 skipped as up to date, 1 waiting, 1 failed");
    JsonNode untouched = nights.summary("2026-01-05");

    day("2026-01-06");
    assertThat(nights.run().succeeds().out()).contains("1 done, 2 skipped");
    Cli.write(second.resolveSibling("late.csv"), HEADER + rows("", "late"));
    assertThat(nights.run().succeeds().out()).contains("2026-01-06: done", "1 done, 2 skipped");
    assertThat(nights.summary("2026-01-06").path("warnings").toString())
        .contains("volume of bids jumped from 8 on 2026-01-05 to 16");
    assertThat(nights.summary("2026-01-05")).isEqualTo(untouched);
    assertThat(nights.run("--date", "2026-01-07", "terms.buyer-share=0.1").succeeds().out())
        .contains("1 done, 0 skipped");
    nights.run("--from", "2025-01-01", "--to", "2025-01-31").fails(3, "2026-01-05");

    assertThat(
            Cli.spark()
                .sql(
                    "SELECT string(date), bids FROM parquet.`"
                        + nights.results
                        + "/history/days.parquet` ORDER BY 1")
                .collectAsList())
        .extracting(Object::toString)
        .containsExactly("[2026-01-05,8]", "[2026-01-06,16]", "[2026-01-07,8]");
    assertThat(Files.readString(nights.results.resolve("index.html")))
        .contains("date=2026-01-06/report.html");
  }

  @Test
  void itReplaysThePreviousOrThePinnedProposal() throws IOException {
    day("2026-01-05");
    Cli.write(day("2026-01-06"), HEADER + "1,u,A,20,\n2,u,A,20,\n3,u,A,20,\n4,u,C,1,\n5,u,C,1,\n");
    day("2026-01-07");
    assertThat(nights.run().succeeds().out()).contains("Replay of the proposal of 2026-01-05");
    // A pays 6.4 for three, and B, which has gone, owes 2 for each of the other two.
    Answers.assertHolds(
        nights.summary("2026-01-06").at("/night/deliveries/0"),
        new ObjectMapper()
            .readTree(
                """
                {"promised_revenue": 0.0232, "promised_gain": 0.0102, "delivered": {"today": 0, "revenue": 0.0232, "safe_revenue": 0.0192}, "lost_money": ["B"], "vanished": ["B"],
                 "price_moves": [{"advertiser": "A", "before": 6.4, "after": 16}, {"advertiser": "B", "before": 2}, {"advertiser": "C", "after": 0.8}]}\
                """),
        1e-9,
        "delivery");
    assertThat(nights.summary("2026-01-06").path("warnings").toString())
        .contains("median bid jumped");

    FileUtils.deleteDirectory(nights.results.resolve("date=2026-01-07").toFile());
    nights
        .run(
            "--date",
            "2026-01-07",
            "nightly.pinned=" + nights.results.resolve("date=2026-01-05/summary.json"))
        .succeeds();
    assertThat(nights.summary("2026-01-07").at("/night/replayed").asText()).isEqualTo("pinned");
    assertThat(nights.summary("2026-01-07").at("/night/deliveries/0/delivered/gain").asDouble())
        .isCloseTo(0.0102, within(1e-12));
  }

  @Test
  void aWindowOfDaysInOtherFoldersWaitsForItsMarker() {
    for (String folder : List.of("2026/01/05", "2026/01/06", "2026/01/07")) {
      Cli.write(nights.logs.resolve(folder + "/part.csv"), HEADER + rows("", folder));
      Cli.write(
          nights.logs.resolve(folder + (folder.endsWith("7") ? "/_STARTED" : "/_SUCCESS")), "");
    }
    assertThat(
            nights
                .run(
                    "nightly.folder=yyyy/MM/dd", "nightly.marker=_SUCCESS", "nightly.window-days=2")
                .succeeds()
                .out())
        .contains("2026-01-07: waiting");
    assertThat(nights.summary("2026-01-06").at("/ad_units/0/auctions").asInt()).isEqualTo(10);
    assertThat(
            nights.summary("2026-01-06").at("/night/deliveries/0/delivered/impressions").asDouble())
        .isEqualTo(5);
  }

  @Test
  void aWindowLoadsTheDaysThatItHasReadBefore() throws IOException {
    Path first = day("2026-01-05");
    day("2026-01-06");
    nights.run("nightly.window-days=3").succeeds();
    double twoDays = nights.summary("2026-01-06").at("/ad_units/0/proposal/today").asDouble();

    // The first day's file is blanked, but keeps its size and time, so only a new read would
    // notice.
    byte[] bids = Files.readAllBytes(first);
    java.nio.file.attribute.FileTime written = Files.getLastModifiedTime(first);
    Files.setLastModifiedTime(
        Files.writeString(first, HEADER + "\n".repeat(bids.length - HEADER.length())), written);
    day("2026-01-07");
    nights.run("nightly.window-days=3").succeeds();
    assertThat(nights.summary("2026-01-07").at("/ad_units/0/auctions").asInt()).isEqualTo(15);
    assertThat(nights.summary("2026-01-07").at("/ad_units/0/proposal/today").asDouble())
        .isCloseTo(1.5 * twoDays, within(1e-12));

    // Damaged scans are passed over, and the log is read instead.
    try (Stream<Path> stored = Files.walk(nights.results.resolve(".dealsmith/scans"))) {
      stored
          .filter(file -> file.getFileName().toString().startsWith("part-"))
          .forEach(file -> Cli.write(file, "damaged"));
    }
    day("2026-01-08");
    nights.run("nightly.window-days=3").succeeds();
    assertThat(nights.summary("2026-01-08").at("/ad_units/0/auctions").asInt()).isEqualTo(15);
  }

  @Test
  void aWindowTrustsTheDaysOfTheNightBeforeThoughTheyHaveNoResultsOfTheirOwn() {
    Stream.of("05", "06", "07", "08").forEach(date -> day("2026-01-" + date));
    Cli first =
        nights
            .run("nightly.window-days=3", "--from", "2026-01-07", "--to", "2026-01-07")
            .succeeds();
    assertThat(first.err()).contains("2026-01-06: Reading");
    Cli next = nights.run("nightly.window-days=3", "--from", "2026-01-08").succeeds();
    assertThat(next.err()).contains("2026-01-08: Reading").doesNotContain("2026-01-06: Reading");
  }

  @Test
  void aBadDayIsLeftOutOfLaterWindowsUntilItIsRepaired() {
    Cli.write(day("2026-01-05"), "");
    day("2026-01-06");
    nights.run("nightly.window-days=7").fails(3, "left out of the window: 2026-01-05");
    assertThat(nights.summary("2026-01-06").at("/ad_units/0/auctions").asInt()).isEqualTo(5);
    day("2026-01-05");
    nights.run("nightly.window-days=7").succeeds();
    assertThat(nights.summary("2026-01-06").at("/ad_units/0/auctions").asInt()).isEqualTo(10);
  }

  @Test
  void aBadDayIsLeftOutOfAWindowThoughItsRowsShareAFileWithTheOthers() {
    Cli.write(
        nights.logs.resolve("bids.csv"),
        HEADER
            + rows("2026-01-05", "a")
            + rows("2026-01-07", "c")
            + "b,u,A,1,2026-01-06\nb,u,B,x,2026-01-06\n");
    nights
        .run("nightly.layout=timestamps", "nightly.window-days=3")
        .fails(3, "left out of the window: 2026-01-06");
    assertThat(nights.summary("2026-01-07").at("/ad_units/0/auctions").asInt()).isEqualTo(10);
  }

  @Test
  void rowsWithoutATimeWeighOnAllTheDaysOfTheirFile() {
    Cli.write(
        nights.logs.resolve("bids.csv"),
        HEADER + rows("2026-01-05", "a") + rows("2026-01-06", "b") + "c,u,A,1,\n");
    assertThat(
            nights
                .run("nightly.layout=timestamps", "input.max-rejected-share=0.06")
                .succeeds()
                .out())
        .contains("2 done");
    assertThat(nights.run("nightly.layout=timestamps", "input.max-rejected-share=0.05").code())
        .isEqualTo(3);
  }

  @Test
  void hourlyFilesGoToDaysByTimestampAndZone() {
    String[] layout = {"nightly.layout=timestamps", "nightly.time-zone=America/New_York"};
    Cli.write(
        nights.logs.resolve("bids_20260106_04.csv"), HEADER + rows("2026-01-06T04:59:59Z", "a"));
    Cli.write(
        nights.logs.resolve("bids_20260106_05.csv"), HEADER + rows("2026-01-06T05:00:00Z", "b"));
    assertThat(nights.run((Object) layout).succeeds().out())
        .contains("2026-01-05: done", "2026-01-06: done");
    Cli.write(
        nights.logs.resolve("bids_20260107_09.csv"),
        HEADER + rows("2026-01-05T20:00:00Z", "late") + rows("2026-01-07T09:00:00Z", "c"));
    Cli.write(nights.logs.resolve("bids_20260108_09.csv"), "");
    Cli run = nights.run((Object) layout);
    run.fails(3, "2026-01-08", "bids_20260108_09.csv");
    assertThat(run.out()).contains("2 done, 1 skipped");
    assertThat(nights.summary("2026-01-07").path("warnings").toString())
        .contains("may be incomplete", "bids_20260108_09.csv");
    assertThat(nights.summary("2026-01-05").at("/ad_units/0/auctions").asInt()).isEqualTo(10);
    assertThat(nights.summary("2026-01-05").at("/input/filtered/other_day").asInt()).isEqualTo(8);
  }

  @Test
  void aDamagedResultIsRedoneAndANewerOneIsLeftAlone() throws IOException {
    day("2026-01-05");
    nights.run().succeeds();
    Path file = nights.results.resolve("date=2026-01-05/summary.json");
    Cli.write(file, "{");
    assertThat(nights.run().succeeds().out()).contains("1 done");
    String newer =
        Files.readString(file).replace("\"format_version\" : 1", "\"format_version\" : 2");
    Cli.write(file, newer);
    assertThat(nights.run().code()).isEqualTo(3);
    assertThat(file).hasContent(newer);
  }
}
