package dealsmith.job.nightly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.text.Json;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a past night replayed stays as it was, whatever is pinned, added or out of reach later. */
class RecordTest {
  /** Written by the first release from the logs of {@link #day}, the last with the first pinned. */
  private static final Path STORED = Path.of("src/test/resources/first-release-nights");

  @TempDir Path root;

  /** A store that times out on one operation and the paths that end a certain way. */
  public static final class Failing extends RawLocalFileSystem {
    private static volatile String fault = "";

    @Override
    public URI getUri() {
      return URI.create("flaky:///");
    }

    @Override
    public void setPermission(
        org.apache.hadoop.fs.Path path, org.apache.hadoop.fs.permission.FsPermission permission) {}

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
      attempt("open " + path);
      return super.open(path, buffer);
    }

    @Override
    public FileStatus[] listStatus(org.apache.hadoop.fs.Path path) throws IOException {
      attempt("list " + path);
      return super.listStatus(path);
    }

    private static void attempt(String operation) throws IOException {
      if (operation.matches(fault)) {
        throw new SocketTimeoutException("Read timed out");
      }
    }
  }

  @BeforeEach
  void mount() throws IOException {
    Configuration hadoop = Cli.spark().sparkContext().hadoopConfiguration();
    hadoop.set("fs.flaky.impl", Failing.class.getName());
    hadoop.set("fs.viewfs.impl.disable.cache", "true");
    for (String folder : List.of("logs", "terms")) {
      hadoop.set(
          "fs.viewfs.mounttable.site.link./" + folder,
          Files.createDirectories(root.resolve(folder)).toUri().toString());
    }
    for (int day = 5; day <= 7; day++) {
      day(day);
    }
  }

  @AfterEach
  void mend() {
    Failing.fault = "";
  }

  /** Five auctions, where deals gain 10.2 if buyers keep 20%. */
  private Path day(int day) throws IOException {
    StringBuilder text = new StringBuilder("auction_id,ad_unit,advertiser,bid,timestamp\n");
    Stream.of(
            "1,u,A,10", "1,u,B,4", "2,u,A,8", "2,u,B,9", "3,u,A,1", "3,u,B,3", "4,u,B,2", "5,u,A,6")
        .forEach(row -> text.append(date(day)).append(row).append(",\n"));
    return Files.setLastModifiedTime(
        Cli.write(root.resolve("logs/date=" + date(day) + "/part.csv"), text.toString()),
        FileTime.from(Instant.parse("2026-01-01T00:00:00Z")));
  }

  private static String date(int day) {
    return "2026-01-0" + day;
  }

  private static Cli run(String command, Object input, Object output, Object... more) {
    return Cli.run(
        command,
        "--input",
        input,
        "--output",
        output,
        "mechanisms=aag",
        "tiers=1",
        "held-out.enabled=false",
        more);
  }

  private Cli nightly(Object... more) {
    return run("nightly", "viewfs://site/logs", root.resolve("results"), more);
  }

  private Cli onFailingStore(Object... more) {
    String store = "flaky://" + root;
    return run("nightly", store + "/logs", store + "/results", more);
  }

  private Path file(int day) {
    return root.resolve("results/date=" + date(day) + "/summary.json");
  }

  private JsonNode night(int day) {
    return Cli.json(file(day)).path("night");
  }

  private List<String> replayed(int from, int to) {
    return IntStream.rangeClosed(from, to)
        .mapToObj(day -> night(day).has("replayed") ? night(day).path("replayed").asText() : "")
        .toList();
  }

  private String pin(Path log, double buyerShare) {
    Path output = Cli.scratch();
    run("evaluate", log, output, "terms.buyer-share=" + buyerShare).succeeds();
    return "nightly.pinned=" + output.resolve("summary.json");
  }

  @Test
  void aPinAppliesFromTheDayAfterItsDesignAndNeverToADayThatIsDone() throws IOException {
    nightly(pin(root.resolve("logs/date=2026-01-06"), 0.2)).succeeds();
    assertThat(replayed(5, 7)).containsExactly("", "2026-01-05", "pinned");
    JsonNode record = Cli.json(file(7));

    day(8);
    String other = pin(root.resolve("logs/date=2026-01-05"), 0.5);
    Cli repinned = nightly(other).succeeds();
    assertThat(repinned.out()).contains("1 done, 3 skipped");
    assertThat(repinned.err()).contains("keep what they replayed: 2026-01-06, 2026-01-07.");
    assertThat(Cli.json(file(7))).isEqualTo(record);
    assertThat(night(8).at("/deliveries/0/promised_gain").asDouble()).isLessThan(0.01);

    // A late file doubles two days. Each replays what it did before, on twice the auctions.
    for (int day : List.of(6, 7)) {
      Cli.write(
          day(day).resolveSibling("late.csv"), Files.readString(day(day)).replace("2026", "late"));
    }
    assertThat(nightly(other).succeeds().out()).contains("2 done, 2 skipped");
    assertThat(replayed(6, 7)).containsExactly("2026-01-05", "pinned");
    for (String field : List.of("promised_gain", "delivered/gain")) {
      assertThat(night(7).at("/deliveries/0/" + field).asDouble())
          .isCloseTo(2 * 0.0102, within(1e-12));
    }
    assertThat(night(7).at("/deliveries/0/price_moves/0/before").asDouble()).isEqualTo(6.4);
    assertThat(nightly().succeeds().out()).contains("0 done, 4 skipped");
  }

  @Test
  void aPinIsScoredOnWhatItWasPricedOnAlsoOnceItIsGone() throws IOException {
    Path signed = root.resolve("terms");
    run(
            "offer",
            root.resolve("logs/date=2026-01-05"),
            signed,
            "input.auction=first-price",
            "input.bid-shading=0.4",
            "terms.fee=0.2",
            "input.upstream-rate=0.5")
        .succeeds();
    Path output = Cli.scratch();
    JsonNode replay =
        run(
                "replay",
                root.resolve("logs/date=2026-01-06"),
                output,
                "--deals",
                signed.resolve("summary.json"))
            .summary(output);
    nightly("--date", date(6), "nightly.pinned=" + signed.resolve("summary.json")).succeeds();
    JsonNode night = night(6);
    // The highest bids sum to 30, and the log holds half of the auctions.
    assertThat(night.at("/deliveries/0/delivered/today").asDouble()).isCloseTo(0.06, within(1e-12));
    assertThat(night.at("/deliveries/0/delivered")).isEqualTo(replay.at("/ad_units/0/proposal"));
    assertThat(night.path("offers")).isNotEmpty().isEqualTo(replay.path("offers"));

    Files.setLastModifiedTime(day(6), FileTime.fromMillis(0));
    assertThat(nightly("--date", date(6)).succeeds().out()).contains("1 done");
    assertThat(night(6).path("offers")).isEqualTo(night.path("offers"));
  }

  @Test
  void aGivenDateMovesTheStartButNeverOntoTheDesignDay() throws IOException {
    String pin = pin(root.resolve("logs/date=2026-01-06"), 0.2);
    nightly(pin, "nightly.pinned-from=2026-01-05").succeeds();
    assertThat(replayed(5, 7)).containsExactly("pinned", "2026-01-05", "pinned");
    day(8);
    day(9);
    nightly(pin, "nightly.pinned-from=2026-01-09").succeeds();
    assertThat(replayed(8, 9)).containsExactly("2026-01-07", "pinned");
    nightly(pin, "nightly.pinned-from=monday").fails(2, "nightly.pinned-from", "monday");
  }

  @Test
  void aPinFromALogOfUnknownDaysAsksForTheDate() {
    assertThat(nightly(pin(root.resolve("logs"), 0.2), "--date", date(6)).succeeds().err())
        .contains("Set nightly.pinned-from");
    assertThat(replayed(6, 6)).containsExactly("");
  }

  @Test
  void daysThatTheFirstReleaseStoredAreCurrentUntilTheirFilesOrSettingsChange() throws IOException {
    FileUtils.copyDirectory(STORED.toFile(), root.resolve("results").toFile());
    for (int day = 5; day <= 7; day++) {
      Cli.write(file(day).resolveSibling(".dealsmith/owned/summary.json"), "");
    }
    Path signed = Files.copy(file(5), root.resolve("terms/signed.json"));
    String pin = "nightly.pinned=viewfs://site/terms/signed.json";
    assertThat(nightly(pin).succeeds().out()).contains("0 done, 3 skipped");
    Cli.write(signed, Files.readString(signed).replace("\"price\" : 6.4", "\"price\" : 6.0"));
    assertThat(nightly(pin).succeeds().out()).contains("0 done, 3 skipped");
    Files.delete(signed);
    assertThat(nightly().succeeds().out()).contains("0 done, 3 skipped");

    Cli.write(day(7).resolveSibling("late.csv"), Files.readString(day(7)).replace("2026", "late"));
    Files.setLastModifiedTime(day(5), FileTime.fromMillis(0));
    assertThat(nightly().succeeds().out())
        .contains("2026-01-05: done", "2026-01-07: done", "1 skipped");
    assertThat(replayed(7, 7)).containsExactly("pinned");
    assertThat(nightly("sample.seed=2").succeeds().out()).contains("3 done");
  }

  @Test
  void aSettingThatANightLacksCountsAsItsDefault() {
    ObjectNode stored =
        (ObjectNode) Cli.json(STORED.resolve("date=2026-01-05/summary.json")).path("settings");
    stored.remove("terms");
    Map<String, Object> earlier = Json.MAPPER.convertValue(stored, new TypeReference<>() {});
    SettingsLoader same =
        SettingsLoader.defaults()
            .withPairs(List.of("mechanisms=aag", "tiers=1", "held-out.enabled=false"));
    assertThat(SettingsLoader.agree(earlier, same.load(), List.of())).isTrue();
    assertThat(
            SettingsLoader.agree(
                earlier, same.withPairs(List.of("terms.buyer-share=0.3")).load(), List.of()))
        .isFalse();
  }

  @Test
  void whatAPresetOfTheFirstReleaseSetCountsAsWhatItSetsNow() {
    Map<String, Object> stored =
        Map.of(
            "input",
            Map.of(
                "preset",
                "xandr",
                "filter",
                "buyer_member_id <> 0",
                "columns",
                Map.of("floor", "mine")));
    assertThat(SettingsLoader.withoutFirstPreset(stored))
        .isEqualTo(Map.of("input", Map.of("preset", "xandr", "columns", Map.of("floor", "mine"))));
    SettingsLoader now =
        SettingsLoader.defaults()
            .withPairs(List.of("input.preset=xandr", "input.columns.floor=mine"));
    assertThat(
            SettingsLoader.agree(SettingsLoader.withoutFirstPreset(stored), now.load(), List.of()))
        .isTrue();
  }

  @Test
  void onlyTheDamagedDayIsLeftOutWhicheverDaysAreAskedFor() throws IOException {
    Cli.write(day(5), "");
    assertThat(nightly("nightly.window-days=2", "--from", date(6)).succeeds().err())
        .contains("2026-01-06: Days that failed were left out of the window: 2026-01-05.");
    assertThat(night(6).path("designed_on")).extracting(JsonNode::asText).containsExactly(date(6));
    assertThat(night(7).path("designed_on"))
        .extracting(JsonNode::asText)
        .containsExactly(date(6), date(7));
    Cli all = nightly("nightly.window-days=2");
    all.fails(3, "Error: 2026-01-05");
    assertThat(all.out()).contains("0 done, 2 skipped");
  }

  @ParameterizedTest
  @ValueSource(strings = {"open .*06/part.csv", "list .*/logs/date=2026-01-06"})
  void aFailingStoreFailsTheDaysThatNeedItAndLeavesNoneOut(String fault) {
    Object[] settings = {"nightly.window-days=2", "input.skip-unreadable-files=true"};
    Failing.fault = fault;
    Cli failed = onFailingStore(settings);
    assertThat(failed.out()).contains("1 done", "2 failed");
    assertThat(failed.err()).contains("Read timed out").doesNotContain("damaged", "left out");
    assertThat(List.of(file(6), file(7))).noneMatch(Files::exists);
    assertThat(failed.code()).isEqualTo(1);
    mend();
    assertThat(onFailingStore(settings).succeeds().out()).contains("2 done, 1 skipped");
    assertThat(night(7).path("designed_on")).hasSize(2);
  }

  @Test
  void aResultThatCannotBeFetchedIsNotRedone() {
    onFailingStore("--date", date(5)).succeeds();
    JsonNode record = Cli.json(file(5));
    for (String fault : List.of("open .*05/summary.json", "list .*/logs", "list .*/results")) {
      Failing.fault = fault;
      Cli failed = onFailingStore("--date", date(5));
      assertThat(failed.code()).as(fault).isEqualTo(1);
      assertThat(failed.err()).contains("Read timed out").doesNotContain("not done", "Unexpected");
      assertThat(Cli.json(file(5))).isEqualTo(record);
    }
  }
}
