package dealsmith.job.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.Dealsmith;
import dealsmith.result.Experiment;
import dealsmith.result.Summary;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class ExperimentJobTest {
  private static final List<String> MARKET =
      List.of(
          "generate.bid-shading=0.45",
          "generate.advertisers=5",
          "generate.ad-units=2",
          "generate.fixed-values=false");
  private static final String FLOORS_ONLY =
      "terms.exclude=buyer-01,buyer-02,buyer-03,buyer-04,buyer-05";
  private static final String TRIAL =
      "arm,share,ad_unit,advertiser,floor\ncontrol,0.75,,,\nhigh,0.25,top,,1\n";

  private static Path generate(int auctions, Object... more) {
    Path log = Cli.scratch();
    Cli.run("generate", "--output", log, "--auctions", auctions, MARKET, more).succeeds();
    return log;
  }

  private static JsonNode plan(Path log, Path output, Object... more) {
    return Cli.run("plan", "--input", log, "--output", output, more).summary(output);
  }

  private static Path file(String name, String text) {
    return Cli.write(Cli.scratch().resolve(name), text);
  }

  /**
   * A log in which A and B have values spread evenly from 0.5 to 2.5 and bid 60% of them, never in
   * the same auction. In the arm high, A rises to the floor of 1 and B does not.
   */
  private static String handLog(int controlAuctions) {
    StringBuilder csv = new StringBuilder("auction_id,ad_unit,advertiser,bid,arm\n");
    for (String arm : List.of("control", "high")) {
      int each = controlAuctions / (arm.equals("control") ? 2 : 6);
      for (String buyer : List.of("A", "B")) {
        for (int i = 0; i < each; i++) {
          double value = 0.5 + 2 * (i + 0.5) / each;
          double bid =
              arm.equals("high") && buyer.equals("A") && value >= 1
                  ? Math.max(1, 0.6 * value)
                  : 0.6 * value;
          if (arm.equals("control") || bid >= 1) {
            csv.append(String.join(",", arm + buyer + i, "top", buyer, String.valueOf(bid), arm))
                .append('\n');
          }
        }
      }
    }
    return csv.toString();
  }

  private static JsonNode read(String log, String trial, Object... more) {
    return plan(
        file("log.csv", log),
        Cli.scratch(),
        "--experiment",
        file("trial.csv", trial),
        "terms.exclude=A,B",
        more);
  }

  private static void assertNoPlan(JsonNode summary) {
    assertThat(summary.get("steps")).hasSize(1);
    assertThat(summary.at("/steps/0/gain").asDouble()).isZero();
    assertThat(summary.get("offers")).isEmpty();
    summary
        .get("ad_units")
        .forEach(unit -> assertThat(unit.at("/proposal/open_floor").asDouble()).isZero());
  }

  @Test
  void aLogWorkedByHandGivesItsLiftAndItsShadings() {
    JsonNode summary = read(handLog(12_000), TRIAL);
    // The control earns 0.9 an auction. Under the floor A pays 1 in a third of its auctions, and
    // both pay 1.25 on average in five twelfths of theirs.
    double high = (1 / 3.0 + 2 * 1.25 * 5 / 12) / 2;
    assertThat(summary.at("/experiment/arms/0/revenue").asDouble()).isCloseTo(10.8, within(1e-6));
    assertThat(summary.at("/experiment/arms/1/lift").asDouble())
        .isCloseTo(high / 0.9 - 1, within(1e-3));
    assertThat(summary.at("/ad_units/0/proposal/today").asDouble())
        .as("the control on all traffic")
        .isCloseTo(14.4, within(1e-6));
    JsonNode buyers = summary.at("/input/measured_shading");
    assertThat(buyers.findValuesAsText("answer")).containsExactly("answers", "ignores");
    assertThat(buyers.at("/0/shading").asDouble()).isCloseTo(0.4, within(0.003));
    assertThat(buyers.at("/1/shading").asDouble()).isZero();
    assertThat(summary.get("input").has("what_if")).isFalse();
  }

  @Test
  void aMeasuredShadingWinsOverAnEstimateAndArmsThatNobodyReadsAreNamed() {
    JsonNode summary =
        read(handLog(12_000).replace(",control", ",Control"), TRIAL, "input.bid-shading=estimate");
    assertThat(summary.get("input").has("what_if") || summary.get("input").has("estimated_shading"))
        .isFalse();
    assertThat(summary.at("/ad_units/0/proposal/today").asDouble()).isCloseTo(14.4, within(1e-6));
    assertThat(plan(file("log.csv", handLog(120)), Cli.scratch()).get("warnings").toString())
        .contains("--experiment");
  }

  @Test
  void aPromiseAboveTheMeasuredLiftIsNamed() {
    String log =
        handLog(12_000)
            .lines()
            .filter(row -> !row.endsWith(",high"))
            .collect(Collectors.joining("\n", "", "\n"));
    String alike = log + log.substring(log.indexOf('\n') + 1).replace("control", "plan");
    JsonNode summary =
        read(alike, "arm,share,ad_unit,floor,promised_lift\ncontrol,0.5,,,\nplan,0.5,,,8%\n");
    assertThat(summary.get("warnings").toString()).contains("earned +0.0% where it promised +8.0%");
  }

  @Test
  void aLargeLogIsComparedOnASampleAndScaledUp() {
    JsonNode summary =
        read(handLog(12_000), TRIAL, "experiment.max-bids=4000", "sample.rate=0.001");
    assertThat(summary.at("/experiment/arms/0/revenue").asDouble())
        .isNotEqualTo(10.8)
        .isCloseTo(10.8, within(0.7));
    assertThat(summary.get("warnings").toString()).contains("Raise experiment.max-bids");
  }

  @Test
  void tooLittleTrafficSaysHowLongToWaitAndPlansNothing() {
    JsonNode summary = read(handLog(1200), TRIAL, "input.days=2");
    assertNoPlan(summary);
    double more = summary.at("/experiment/waiting/logs").asDouble();
    assertThat(more).isBetween(1.0, 9.0);
    assertThat(summary.at("/experiment/waiting/days").asInt()).isEqualTo((int) Math.ceil(2 * more));
    assertThat(summary.at("/experiment/next/unchanged").asBoolean()).isTrue();
  }

  @Test
  void aBrokenExperimentGivesNoLiftAndNoPlan() {
    String log = handLog(2400);
    Map.of(
            "two-arms",
            log
                + log.lines()
                    .skip(1)
                    .limit(200)
                    .map(row -> row.replace(",A,", ",C,").replace(",control", ",high"))
                    .collect(Collectors.joining("\n")),
            "missing-arm",
            log.replace(",control\n", ",\n"))
        .forEach(
            (kind, broken) -> {
              JsonNode summary = read(broken, TRIAL);
              assertThat(summary.at("/experiment/faults").findValuesAsText("kind")).contains(kind);
              assertThat(summary.at("/experiment/arms").findValues("lift")).isEmpty();
              assertThat(summary.get("input").has("measured_shading")).isFalse();
              assertThat(summary.get("warnings").toString()).contains("The experiment is broken");
              assertNoPlan(summary);
            });
  }

  @Test
  void anExperimentThatCannotBeReadIsRefused() {
    Path trial = file("experiment.csv", TRIAL);
    Path log = file("log.csv", handLog(120).replace(",arm", ",cell"));
    Cli.run("plan", "--input", log, "--output", Cli.scratch(), "--experiment", trial)
        .fails(3, "names no arm", "input.columns.arm");
    Cli.run("plan", "--input", log, "--output", trial.getParent(), "--experiment", trial)
        .fails(2, "would replace");
    Cli.run("plan", "--input", log, "--output", Cli.scratch(), "--experiment", "none.csv")
        .fails(3, "experiment file none.csv");
    Cli.run("generate", "--output", Cli.scratch(), "--experiment", trial)
        .fails(3, "synthetic market does not have: top");
  }

  @Test
  void theAuctionComesFromPaymentsAndASetShadingIsAWhatIf() {
    Path second = generate(2000, "generate.bid-shading=0");
    JsonNode shown = plan(second, Cli.scratch(), FLOORS_ONLY);
    assertThat(shown.at("/input/auction").asText()).isEqualTo("second-price");
    assertThat(shown.get("input").has("auction_assumed")).isFalse();
    assertThat(shown.has("experiment")).isFalse();
    JsonNode guessed =
        plan(
            second, Cli.scratch(), FLOORS_ONLY, "input.columns.paid=none", "input.bid-shading=0.5");
    assertThat(guessed.at("/input/auction").asText()).isEqualTo("first-price");
    assertThat(guessed.at("/input/auction_assumed").asBoolean()).isTrue();
    assertThat(guessed.at("/input/what_if").asBoolean()).isTrue();
    assertThat(guessed.at("/steps/0/gain").asDouble()).isPositive();
    assertThat(guessed.at("/experiment/next/arms").findValuesAsText("name")).doesNotContain("plan");
  }

  @Test
  void theLoopClosesOnTheSyntheticMarket() {
    Path first = Cli.scratch();
    JsonNode probes = plan(generate(10_000), first);
    assertNoPlan(probes);
    assertThat(probes.at("/experiment/next/cost").asDouble()).isBetween(0.01, 0.03);
    int days = probes.at("/experiment/next/days").asInt();

    Path second = Cli.scratch();
    Path probed =
        generate(
            10_000, "--days", days, "--seed", 2, "--experiment", first.resolve("experiment.csv"));
    JsonNode planned =
        plan(probed, second, "--experiment", first.resolve("experiment.csv"), FLOORS_ONLY);
    assertThat(planned.get("experiment").has("waiting"))
        .as("after the days that it asked for")
        .isFalse();
    assertThat(planned.at("/experiment/next/arms").findValuesAsText("share"))
        .containsExactly("0.1", "0.84", "0.02", "0.02", "0.02");
    double today =
        planned.get("ad_units").findValues("proposal").stream()
            .mapToDouble(unit -> unit.get("today").asDouble())
            .sum();
    double promised = planned.at("/experiment/next/promised").asDouble();
    assertThat(promised)
        .isPositive()
        .isCloseTo(planned.at("/steps/0/gain").asDouble() / today, within(1e-6));

    Path live = second.resolve("experiment.csv");
    Path deals =
        file(
            "offers.csv",
            """
            advertiser,ad_unit,priority,price,min_share,status
            buyer-01,home/top,1,2,0.3,signed
            """);
    Path sold = generate(30_000, "--seed", 3, "--experiment", live, "--deals", deals);
    Dataset<Row> rows = Cli.spark().read().parquet(sold.toString());
    assertThat(
            rows.where("deal IS NOT NULL AND NOT (arm = 'plan' AND winner AND paid = 2)").count())
        .isZero();
    assertThat(rows.where("deal IS NOT NULL").count()).isGreaterThan(4000);
    Row sums =
        rows.selectExpr(
                "sum(if(arm = 'plan', paid, 0)) / 0.84", "sum(if(arm = 'control', paid, 0)) / 0.1")
            .head();
    Summary replayed =
        Dealsmith.replay(
            rows,
            new org.apache.hadoop.fs.Path(second.resolve("summary.json").toString()),
            "experiment.file=" + live);
    assertThat(replayed.experiment().faults()).isEmpty();
    assertThat(replayed.experiment().measured().lift())
        .isCloseTo(sums.getDouble(0) / sums.getDouble(1) - 1, within(1e-9));
    assertThat(replayed.experiment().measured().promised()).isEqualTo(promised);

    Path shunned = generate(40_000, "--seed", 4, "--experiment", live, "generate.retreat=0.4");
    Summary lost =
        Dealsmith.plan(Cli.spark().read().parquet(shunned.toString()), "experiment.file=" + live);
    assertThat(lost.experiment().measured().losing()).isTrue();
    assertThat(lost.steps().get(0).gain()).isZero();
    assertThat(lost.experiment().next().arms())
        .extracting(Experiment.ArmFloors::name)
        .doesNotContain("plan");
  }
}
