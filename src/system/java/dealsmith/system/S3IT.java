package dealsmith.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.system.S3Relay.Fate;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs, config and results on a real S3 server, through the connector of each Spark line. */
class S3IT {
  private static final String SETTINGS =
      "dealsmith { mechanisms = [aag], tiers = 1, held-out.enabled = false }";
  private static final List<String> CONFIG = List.of("--config", "s3a://config/deals.conf");
  private static final Path LOG = Answers.CASES.resolve("small.csv");
  private static final Map<String, S3Driver> DRIVERS = new HashMap<>();
  private static S3Server server;

  @BeforeAll
  static void start() throws Exception {
    server = new S3Server();
    DRIVERS.put("4", new S3Driver(server, "target/jars", "s3a-4"));
    DRIVERS.put("3.5", new S3Driver(server, "target/jars-3.5", "s3a-3.5"));

    server.createBuckets("logs", "config", "results");
    server.put("config/deals.conf", SETTINGS.getBytes(UTF_8));
    server.put("logs/bids/date=2025-01-05/part.csv", Files.readAllBytes(LOG));
    server.put("logs/bids/date=2025-01-05/_SUCCESS", new byte[0]);
  }

  @AfterEach
  void mend() {
    for (S3Driver driver : DRIVERS.values()) {
      driver.relay.leadTo(server);
      driver.relay.passAll();
    }
  }

  @AfterAll
  static void stop() throws IOException {
    for (S3Driver driver : DRIVERS.values()) {
      driver.close();
    }
    server.close();
  }

  private static S3Result result(String name) {
    return new S3Result(server, "results/" + name.replaceAll("\\W", ""));
  }

  private static Cli run(S3Driver driver, String command, S3Result result, Object... more) {
    return driver.run(
        command, "--input", "s3a://logs/bids", "--output", result.address(), CONFIG, more);
  }

  private static Cli evaluate(S3Driver driver, S3Result result, double buyerShare) {
    return run(driver, "evaluate", result, "terms.buyer-share=" + buyerShare);
  }

  private static double buyerShare(S3Result result) {
    return result.wholeSummary().at("/settings/terms/buyer-share").asDouble();
  }

  @ParameterizedTest
  @ValueSource(strings = {"4", "3.5"})
  void everyCommandGivesWhatItDoesOnADisk(String line) throws IOException {
    Wide.unless(line.equals("4"));
    S3Driver driver = DRIVERS.get(line);
    Path config = Cli.write(Cli.scratch().resolve("deals.conf"), SETTINGS);
    Path local = Cli.scratch();
    String log = "s3a://logs/parquet" + line;
    Cli.run("generate", "--output", local, "--auctions", 1500).succeeds();
    driver.run("generate", "--output", log, "--auctions", 1500).succeeds();
    for (String command : List.of("evaluate", "offer", "nightly")) {
      S3Result result = result(command + line);
      Path output = Cli.scratch();
      Cli.run(command, "--input", local, "--output", output, "--config", config).succeeds();
      driver.run(command, "--input", log, "--output", result.address(), CONFIG).succeeds();
      String day = command.equals("nightly") ? "/date=2026-01-05" : "";
      JsonNode expected = Cli.json(Path.of(output + day, "summary.json"));
      JsonNode found = new S3Result(server, result.folder() + day).wholeSummary();
      Answers.assertSameResults(found, expected);
      if (command.equals("offer")) {
        assertThat(found.path("offers")).isNotEmpty();
        assertThat(server.get(result.folder() + "/offers.csv").orElseThrow())
            .isEqualTo(Files.readAllBytes(output.resolve("offers.csv")));
      }
    }
  }

  /** What a reader finds between two requests is what a kill at that moment would leave. */
  @ParameterizedTest
  @ValueSource(strings = {"4", "3.5"})
  void beforeEveryWriteThePointerNamesAWholeResult(String line) {
    Wide.unless(line.equals("3.5"));
    S3Driver driver = DRIVERS.get(line);
    S3Result result = result("watched" + line);
    evaluate(driver, result, 0.1).succeeds();
    Map<String, String> old = result.top();
    Set<Map<String, String>> pointed = ConcurrentHashMap.newKeySet();
    Set<Map<String, String>> tops = ConcurrentHashMap.newKeySet();
    driver.relay.judgeBy(
        request -> {
          if (!request.matches("(GET|HEAD) .*")) {
            pointed.add(result.pointedAt());
            tops.add(result.top());
          }
          return Fate.PASS;
        });
    evaluate(driver, result, 0.3).succeeds();
    assertThat(buyerShare(result)).isEqualTo(0.3);
    assertThat(pointed).containsOnly(old, result.top());
    assertThat(tops)
        .filteredOn(top -> top.containsKey("summary.json"))
        .containsOnly(old, result.top());
    assertThat(tops).anyMatch(top -> !top.containsKey("summary.json"));
  }

  @Test
  void theManualsNightlyIsKilledInItsFinalCopyAndTheNextOneFinishesIt() throws Exception {
    server.put("config/nightly.conf", Files.readAllBytes(Path.of("conf/nightly.conf")));
    S3Result day = new S3Result(server, "results/nights/date=2025-01-05");
    run(DRIVERS.get("4"), "nightly", result("nights")).succeeds();
    try (S3Relay relay = new S3Relay(server)) {
      Map<String, String> environment = new HashMap<>(S3Driver.LOOPBACK);
      environment.put("S3A_JARS", Child.fetched("s3a-4").toString());
      environment.put("HADOOP_CONF_DIR", relay.clientSettings().toString());
      environment.put("DEALSMITH_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
      CompletableFuture<String> reached = new CompletableFuture<>();
      CompletableFuture<Fate> killed = new CompletableFuture<>();
      relay.judgeBy(
          request ->
              request.matches("PUT .*05/report.html.*") && reached.complete(request)
                  ? killed.join()
                  : Fate.PASS);
      try (Child doomed = Child.documented(environment, "running/stores.md", "nightly --input")) {
        assertThat(
                reached.completeOnTimeout("", Child.PATIENCE.toSeconds(), TimeUnit.SECONDS).join())
            .as(doomed.printed())
            .isNotEmpty();
      }
      killed.complete(Fate.DROPPED);
      Map<String, String> committed = day.pointedAt();
      assertThat(day.top()).doesNotContainKey("summary.json");
      assertThat(committed).containsKey("summary.json").doesNotContainValue("missing");

      assertThat(Child.documented(environment, "running/stores.md", "nightly --input").exits(0))
          .contains("0 done, 1 skipped");
      assertThat(day.top()).isEqualTo(committed);
      Answers.assertSameResults(day.wholeSummary(), Cli.evaluate(LOG));
    }
  }

  /** The slow run's request is held back while the other runs whole, and only then lands. */
  @ParameterizedTest
  @CsvSource({
    "4, 3.5, PUT .*/_complete",
    "3.5, 4, PUT .*/.dealsmith/latest",
    "4, 3.5, DELETE /results/\\w+/summary.json",
    "3.5, 4, DELETE /results/\\w+/deals.csv",
    "4, 3.5, PUT /results/\\w+/summary.json"
  })
  void anOvertakenRunLeavesTheWinnersResult(String slow, String fast, String held) {
    Wide.unless(held.endsWith("latest"));
    S3Result result = result("overlap" + held);
    evaluate(DRIVERS.get(fast), result, 0.1).succeeds();
    AtomicBoolean reached = new AtomicBoolean();
    AtomicReference<Cli> winner = new AtomicReference<>();
    DRIVERS
        .get(slow)
        .relay
        .judgeBy(
            request -> {
              if (request.matches(held + "(\\?.*)?") && !reached.getAndSet(true)) {
                winner.set(evaluate(DRIVERS.get(fast), result, 0.3));
              }
              return Fate.PASS;
            });
    evaluate(DRIVERS.get(slow), result, 0.2).succeeds();
    winner.get().succeeds();
    assertThat(buyerShare(result)).isEqualTo(0.3);
  }

  private static void assertBlamesTheStore(Cli failed) {
    assertThat(failed.code()).as(failed.err()).isEqualTo(1);
    assertThat(failed.err())
        .contains("run again")
        .doesNotContain("damaged", "not done", "Unexpected", "\tat ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"4", "3.5"})
  void aFailureOfTheStoreIsNeverTakenForABadFile(String line) {
    Wide.unless(line.equals("4"));
    S3Driver driver = DRIVERS.get(line);
    S3Result result = result("unread" + line);
    run(driver, "nightly", result).succeeds();
    Map<String, String> before = result.top();
    for (String object : List.of("deals.conf", "prefix=bids/", "part.csv", "05/summary.json")) {
      for (Fate fate : List.of(Fate.BUSY, Fate.DROPPED)) {
        driver.relay.judgeBy(request -> request.contains(object) ? fate : Fate.PASS);
        assertBlamesTheStore(run(driver, "nightly", result, "input.skip-unreadable-files=true"));
      }
    }
    assertThat(result.top()).isEqualTo(before);

    // One connector resumes a download that breaks off, and one gives up. Neither scores a part.
    AtomicBoolean cut = new AtomicBoolean();
    driver.relay.judgeBy(
        request ->
            request.matches("GET .*part.csv.*") && !cut.getAndSet(true)
                ? Fate.CUT_SHORT
                : Fate.PASS);
    S3Result resumed = result("resumed" + line);
    Cli broken = run(driver, "evaluate", resumed);
    assertThat(cut).isTrue();
    if (line.equals("4")) {
      assertBlamesTheStore(broken);
      assertThat(resumed.top()).isEmpty();
      run(driver, "evaluate", resumed).succeeds();
    }
    Answers.assertSameResults(resumed.wholeSummary(), result.json("date=2025-01-05/summary.json"));
  }

  @Test
  void aCommitWhoseAnswerIsLostStands() {
    S3Driver driver = DRIVERS.get("4");
    S3Result result = result("unanswered");
    List<String> lost = new CopyOnWriteArrayList<>();
    driver.relay.judgeBy(
        request ->
            request.matches("PUT .*/_complete.*") && lost.add(request)
                ? Fate.UNANSWERED
                : Fate.PASS);
    evaluate(driver, result, 0.3).succeeds();
    assertThat(lost).isNotEmpty();
    assertThat(buyerShare(result)).isEqualTo(0.3);
  }

  /** The server keeps its objects in memory, so its successor is given those that it had. */
  @Test
  void theServerIsKilledInTheFinalCopyAndAnotherTakesOver() throws Exception {
    Wide.only();
    S3Driver driver = DRIVERS.get("3.5");
    Path logs = Cli.scratch();
    Cli.write(logs.resolve("date=2025-01-05/part.csv"), Files.readString(LOG));
    Object[] nightly = {
      "nightly",
      "--input",
      logs,
      "--output",
      "s3a://results/revived",
      "mechanisms=aag",
      "held-out.enabled=false"
    };
    try (S3Server doomed = new S3Server();
        S3Server successor = new S3Server()) {
      doomed.createBuckets("results");
      successor.createBuckets("results");
      driver.relay.leadTo(doomed);
      driver.run(nightly, "terms.buyer-share=0.1").succeeds();
      AtomicBoolean killed = new AtomicBoolean();
      driver.relay.judgeBy(
          request -> {
            if (request.matches("PUT .*05/deals.csv.*") && !killed.getAndSet(true)) {
              for (String key : doomed.list("results").keySet()) {
                successor.put("results/" + key, doomed.get("results/" + key).orElseThrow());
              }
              doomed.close();
            }
            return Fate.PASS;
          });
      assertBlamesTheStore(driver.run(nightly, "terms.buyer-share=0.3"));

      driver.relay.leadTo(successor);
      S3Result day = new S3Result(successor, "results/revived/date=2025-01-05");
      Map<String, String> committed = day.pointedAt();
      assertThat(day.top()).doesNotContainKey("summary.json");
      assertThat(driver.run(nightly, "terms.buyer-share=0.3").succeeds().out())
          .contains("0 done, 1 skipped");
      assertThat(day.top()).isEqualTo(committed);
      assertThat(buyerShare(day)).isEqualTo(0.3);
    }
  }

  @Test
  void aNightWithNothingToDoCostsTwoRequestsForEachDayOfAYear() {
    Wide.only();
    S3Result result = result("year");
    Object[] nightly = {
      "nightly",
      "--input",
      "s3a://logs/year",
      "--output",
      result.address(),
      CONFIG,
      "nightly.window-days=7",
      "nightly.marker=_SUCCESS"
    };
    S3Year.store(DRIVERS.get("4"), result, nightly);
    for (S3Driver driver : DRIVERS.values()) {
      // This brings the history up to date, whose Parquet differs between the Spark lines.
      driver.run(nightly).succeeds();
      List<String> requests = new CopyOnWriteArrayList<>();
      driver.relay.judgeBy(
          request -> {
            requests.add(request);
            return Fate.PASS;
          });
      assertThat(driver.run(nightly).succeeds().out()).contains("0 done, 365 skipped");
      System.out.println("Requests of a night with nothing to do: " + requests.size());
      assertThat(requests)
          .hasSizeBetween(365, 2 * 365 + 150)
          .allMatch(request -> request.matches("(GET|HEAD) .*"));
    }
    server.put(
        "logs/year/date=2025-12-31/late.csv",
        "auction_id,ad_unit,advertiser,bid\nlate,u,A,1\n".getBytes(UTF_8));
    assertThat(DRIVERS.get("4").run(nightly).succeeds().out())
        .contains("2025-12-31: done", "1 done, 364 skipped");
  }
}
