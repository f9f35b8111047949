package dealsmith.job.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayJobTest {
  private static final Path LOG = Answers.CASES.resolve("markets.csv");
  private static final Path EARLIER = Cli.scratch();
  private static JsonNode designed;

  @BeforeAll
  static void evaluate() {
    designed =
        Cli.run(
                "evaluate",
                "--input",
                LOG,
                "--output",
                EARLIER,
                "sample.min-auctions=1000",
                "sample.seed=5",
                "input.upstream-rate=0.1",
                "held-out.enabled=false")
            .summary(EARLIER);
  }

  private static JsonNode replay(Path summary, Object... settings) {
    Path output = Cli.scratch();
    return Cli.run("replay", "--input", LOG, "--output", output, "--deals", summary, settings)
        .summary(output);
  }

  @Test
  void onItsOwnLogItGivesItsOwnFigures() {
    JsonNode replayed = replay(EARLIER.resolve("summary.json"));
    for (JsonNode unit : designed.path("ad_units")) {
      JsonNode again = Answers.unit(replayed, unit.path("ad_unit").asText());
      unit.path("mechanisms")
          .fieldNames()
          .forEachRemaining(
              id -> {
                JsonNode result =
                    unit.path("mechanisms")
                        .path(id)
                        .<com.fasterxml.jackson.databind.node.ObjectNode>deepCopy()
                        .without("reserve_curve");
                Answers.assertHolds(again.path("mechanisms").path(id), result, 1e-7, id);
                Answers.assertHolds(
                    again.at("/mechanisms/" + id + "/safe_revenue_share"),
                    result.path("revenue_share"),
                    1e-7,
                    id);
              });
      for (String field : List.of("today", "revenue", "deals")) {
        Answers.assertHolds(
            again.path("proposal").path(field), unit.path("proposal").path(field), 1e-7, field);
      }
    }
  }

  @Test
  void itsSheetOfDealsGivesTheSameFigures() {
    JsonNode replayed =
        replay(
            EARLIER.resolve("deals.csv"),
            "sample.min-auctions=1000",
            "sample.seed=5",
            "input.upstream-rate=0.1");
    assertThat(replayed.path("warnings").toString()).doesNotContain("min_impressions");
    for (JsonNode unit : designed.path("ad_units")) {
      JsonNode again = Answers.unit(replayed, unit.path("ad_unit").asText());
      for (String field :
          List.of(
              "/advertisers",
              "/proposal/revenue",
              "/proposal/deals",
              "/mechanisms/aag/revenue_share",
              "/mechanisms/tiered/revenue_share")) {
        Answers.assertHolds(again.at(field), unit.at(field), 1e-7, field);
      }
    }
  }

  @Test
  void vanishedAdvertisersAndAdUnitsAreReported() {
    JsonNode replayed =
        replay(
            EARLIER.resolve("summary.json"),
            "input.filter=advertiser <> 'K' AND ad_unit <> 'retargeting'");
    JsonNode unit = Answers.unit(replayed, "common-value");
    assertThat(unit.path("vanished")).extracting(JsonNode::asText).containsExactly("K");
    assertThat(unit.at("/mechanisms/aag/deals"))
        .filteredOn(deal -> deal.path("advertiser").asText().equals("K"))
        .singleElement()
        .satisfies(
            deal -> {
              assertThat(deal.path("value").asDouble()).isZero();
              assertThat(deal.path("buyer_lost_money").asBoolean()).isTrue();
            });
    assertThat(replayed.path("warnings").toString())
        .contains("K in common-value", "Ad units have vanished from the log: retargeting");
  }

  @Test
  void dealsWrittenByHandAreEnough(@TempDir Path folder) {
    Path signed =
        Cli.write(
            folder.resolve("signed.json"),
            """
            {"format_version": 1, "ad_units": [{"ad_unit": "common-value", "advertisers": ["K"],
              "mechanisms": {"aag": {"deals": [{"advertiser": "K", "price": 2, "min_share": 1}]}}}]}\
            """);
    assertThat(replay(signed).at("/ad_units/0/mechanisms/aag/deals/0/payment").asDouble())
        .isCloseTo(2 * 3000 / 1000.0, within(1e-9));
  }

  @Test
  void aDamagedOrNewerSummaryIsRefused(@TempDir Path folder) throws IOException {
    String text = Files.readString(EARLIER.resolve("summary.json"));
    Map<String, String> damaged =
        Map.of(
            text.substring(0, text.length() / 2),
            "damaged",
            "",
            "format_version",
            "[]",
            "format_version",
            text.replace("\"format_version\" : 1", "\"format_version\" : 2"),
            "newer",
            text.replaceFirst("\"price\" :", "\"cost\" :"),
            "price is missing",
            text.replaceFirst("\"min_share\" : 0", "\"min_share\" : 7"),
            "min_share is 7");
    damaged.forEach(
        (content, words) ->
            Cli.run(
                    "replay",
                    "--input",
                    LOG,
                    "--output",
                    folder.resolve("out"),
                    "--deals",
                    Cli.write(folder.resolve("s.json"), content))
                .fails(3, "s.json", words));
    Cli.run("replay", "--input", LOG, "--output", folder, "--deals", folder.resolve("none.json"))
        .fails(3, "none.json");
    Cli.run(
            "replay",
            "--input",
            LOG,
            "--output",
            EARLIER,
            "--deals",
            EARLIER.resolve("summary.json"))
        .fails(2, "would replace");
  }
}
