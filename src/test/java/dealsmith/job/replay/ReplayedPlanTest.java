package dealsmith.job.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayedPlanTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  private static JsonNode replay(Path deals, Object... more) {
    Path out = Cli.scratch();
    return Cli.run(
            "replay",
            "--input",
            CASES.resolve("markets.csv"),
            "--output",
            out,
            "--deals",
            deals,
            more)
        .summary(out);
  }

  private static void assertAlike(JsonNode found, JsonNode plan) {
    assertThat(found.path("steps").findValuesAsText("advertiser"))
        .isEqualTo(plan.path("steps").findValuesAsText("advertiser"));
    List<String> figures =
        new ArrayList<>(
            List.of(
                "/ad_units/0/proposal/today",
                "/ad_units/0/proposal/revenue",
                "/ad_units/0/proposal/floors/revenue"));
    IntStream.range(0, plan.path("steps").size())
        .forEach(step -> figures.add("/steps/" + step + "/gain"));
    figures.forEach(
        figure ->
            assertThat(found.at(figure).asDouble())
                .as(figure)
                .isCloseTo(plan.at(figure).asDouble(), within(1e-8)));
    for (JsonNode offer : plan.path("offers")) {
      assertThat(found.path("offers"))
          .anyMatch(
              other ->
                  other.path("advertiser").equals(offer.path("advertiser"))
                      && other.path("turn").equals(offer.path("turn")));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "second-price, retargeting",
    "second-price, common-value",
    "second-price, flat-bidders",
    "first-price, retargeting",
    "first-price, common-value",
    "first-price, flat-bidders"
  })
  void aPlanThatAnotherProgramWroteGivesItsFiguresAndSoDoesItsReplay(
      String auction, String adUnit) {
    JsonNode plan = Cli.json(CASES.resolve("markets.plan.json")).path(auction).path(adUnit);
    JsonNode found = replay(Cli.write(Cli.scratch().resolve("plan.json"), plan.toString()));
    assertAlike(found, plan);
    assertAlike(replay(Cli.write(Cli.scratch().resolve("summary.json"), found.toString())), plan);
  }

  @Test
  void aPlansSheetGetsTheFloorsAndStepsOfItsPlan() {
    Path out = Cli.scratch();
    Object[] settings = {
      "input.auction=second-price", "ad-units.include=retargeting", "terms.max-buyers=2"
    };
    JsonNode plan =
        Cli.run("plan", "--input", CASES.resolve("markets.csv"), "--output", out, settings)
            .summary(out);
    assertThat(plan.path("offers")).isNotEmpty();
    StringBuilder sheet =
        new StringBuilder("advertiser,ad_unit,priority,price,min_share,status,turn\n");
    plan.path("offers")
        .forEach(
            offer ->
                offer
                    .path("lines")
                    .forEach(
                        line ->
                            sheet
                                .append(
                                    String.join(
                                        ",",
                                        offer.path("advertiser").asText(),
                                        "retargeting",
                                        line.path("priority").asText(),
                                        line.path("price").asText(),
                                        line.path("min_share").asText(),
                                        "sent",
                                        offer.path("turn").asText()))
                                .append('\n')));
    assertAlike(
        replay(Cli.write(Cli.scratch().resolve("offers.csv"), sheet.toString()), settings), plan);
  }
}
