package dealsmith.job.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.common.Lists;
import dealsmith.testing.Answers;
import dealsmith.testing.Cases;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The command plan on a synthetic market, against a naive simulator and through its sheet. */
class PlanJobTest {
  private static final List<String> BUYERS =
      IntStream.range(0, 12).mapToObj(Markets::buyer).toList();
  private static final double[][] BIDS = Cases.bids("markets", "retargeting", BUYERS);
  private static final List<String> SETTINGS =
      List.of(
          "input.auction=second-price",
          "ad-units.include=retargeting",
          "advertisers.top=12",
          "terms.max-buyers=3");

  private static final Path FIRST = Cli.scratch();
  private static final JsonNode PLAN = run("plan", FIRST);

  private static JsonNode run(String command, Path output, Object... more) {
    return Cli.run(
            command,
            "--input",
            Answers.CASES.resolve("markets.csv"),
            "--output",
            output,
            SETTINGS,
            more)
        .summary(output);
  }

  /** The gain in money when some buyers have signed, under floors by buyer. */
  private static double gain(JsonNode summary, JsonNode floors, List<String> signers) {
    List<NaiveSale.Line> deals =
        Logs.lines(summary.at("/ad_units/0/proposal/deals")).stream()
            .filter(deal -> signers.contains(BUYERS.get(deal.buyer())))
            .toList();
    double[] each = BUYERS.stream().mapToDouble(buyer -> floors.path(buyer).asDouble()).toArray();
    return (new NaiveSale(BIDS, deals, new NaiveSale.Rules(false, 0, each, new double[BIDS.length]))
                .revenue()
            - new NaiveSale(BIDS, List.of(), NaiveSale.Rules.plain(BIDS)).revenue())
        / 1000;
  }

  private static List<String> order(JsonNode summary) {
    return summary.path("steps").findValuesAsText("advertiser");
  }

  private static void assertSteps(JsonNode summary, List<String> signed) {
    JsonNode proposal = summary.at("/ad_units/0/proposal");
    assertThat(summary.at("/steps/0/gain").asDouble())
        .isCloseTo(gain(summary, proposal.at("/floors/reserves"), signed), within(1e-9));
    for (int turn = 1; turn <= order(summary).size(); turn++) {
      assertThat(summary.path("steps").get(turn).path("gain").asDouble())
          .isCloseTo(
              gain(
                  summary,
                  proposal.path("buyer_floors"),
                  Lists.joined(signed, order(summary).subList(0, turn))),
              within(1e-9));
    }
  }

  /** The first plan's sheet, with a status for each of its first buyers. */
  private static Path sheet(String... statuses) throws IOException {
    String text = Files.readString(FIRST.resolve("offers.csv"));
    for (int turn = 0; turn < statuses.length; turn++) {
      text =
          text.replaceAll(
              "(?m)^(" + order(PLAN).get(turn) + ",.*),offered,", "$1," + statuses[turn] + ",");
    }
    return Cli.write(Cli.scratch().resolve("offers.csv"), text);
  }

  @Test
  void eachStepGainsWhatTheNaiveSimulatorSays() {
    assertThat(order(PLAN)).hasSizeGreaterThan(1);
    assertSteps(PLAN, List.of());
    for (JsonNode offer : PLAN.path("offers")) {
      assertThat(offer.path("turn").asInt())
          .isEqualTo(order(PLAN).indexOf(offer.path("advertiser").asText()) + 1);
      assertThat(offer.at("/held_out/signing_pays").asBoolean()).isTrue();
    }
  }

  @Test
  void itsSheetReplaysToTheSameSteps() throws IOException {
    JsonNode replayed = run("replay", Cli.scratch(), "--deals", sheet());
    assertThat(order(replayed)).isEqualTo(order(PLAN));
    for (int step = 0; step <= order(PLAN).size(); step++) {
      assertThat(replayed.path("steps").get(step).path("gain").asDouble())
          .isCloseTo(PLAN.path("steps").get(step).path("gain").asDouble(), within(1e-9));
    }
  }

  @Test
  void aSigningJoinsTheFirstStepAndLeavesTheRestStanding() throws IOException {
    JsonNode next = run("plan", Cli.scratch(), "--deals", sheet("signed"));
    assertSteps(next, order(PLAN).subList(0, 1));
    assertThat(order(next)).isEqualTo(order(PLAN).subList(1, order(PLAN).size()));
    assertThat(Logs.lines(next.at("/ad_units/0/proposal/deals")))
        .isEqualTo(Logs.lines(PLAN.at("/ad_units/0/proposal/deals")));
  }

  @Test
  void aSentOfferKeepsItsTermsAndItsTurnWhenAnotherIsDeclined() throws IOException {
    JsonNode next = run("plan", Cli.scratch(), "--deals", sheet("sent", "declined"));
    assertSteps(next, List.of());
    assertThat(order(next)).startsWith(order(PLAN).get(0)).doesNotContain(order(PLAN).get(1));
    int sent = BUYERS.indexOf(order(PLAN).get(0));
    assertThat(Logs.lines(next.at("/ad_units/0/proposal/deals")))
        .containsAll(
            Logs.lines(PLAN.at("/ad_units/0/proposal/deals")).stream()
                .filter(deal -> deal.buyer() == sent)
                .toList());
    assertThat(next.path("steps").findValues("gain"))
        .allMatch(gain -> gain.asDouble() >= next.at("/steps/0/gain").asDouble() - 1e-9);
  }
}
