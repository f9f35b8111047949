package dealsmith.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Json;
import dealsmith.testing.Answers;
import dealsmith.testing.Duck;
import dealsmith.testing.HandPlans;
import dealsmith.testing.HandSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@link HandPlans} says what the floors are. */
class PlanFilesTest {
  private static final String PREBID = "prebid/prebid-floors.json";
  private static final String EXPERIMENT = "prebid/prebid-floors-experiment.json";
  private static final String RULES = "ad-manager/pricing-rules.csv";
  private static final String DEALS = "ad-manager/preferred-deals.csv";
  private static final String XANDR = "xandr/xandr-floors.json";

  private HandSummary hand = HandPlans.plan();

  private Set<String> names() {
    return ResultFiles.of(hand.summary()).keySet();
  }

  private String text(String name) {
    return new String(ResultFiles.of(hand.summary()).get(name), UTF_8).replace("\uFEFF", "");
  }

  private List<String> rows(String name) {
    return text(name).lines().toList();
  }

  private JsonNode json(String name) throws IOException {
    return Json.MAPPER.readTree(text(name));
  }

  private String rules(String name, int group) throws IOException {
    return json(name).at("/modelGroups/" + group + "/values").toString().replace("\"", "");
  }

  private void target(String server) {
    hand.with("/settings/floors", "{'target': '" + server + "'}");
  }

  private List<String> warnings() {
    return new Report(hand.summary()).fileWarnings();
  }

  /** The files in the servers' folders that hold floors. */
  private List<String> floorFiles() {
    return names().stream()
        .filter(name -> name.matches("(?!tables/).*/.*(floors|rules).*"))
        .toList();
  }

  @Test
  void theSheetAndTheTableHoldTheFloorsForNow(@TempDir Path folder) {
    assertThat(rows("floors.csv"))
        .containsExactly(
            "ad_unit,advertiser,floor,gain,currency",
            "home,,0.4,48,USD",
            "home,Acme,1.5,90,USD",
            "home,Birch,0.25,12,USD",
            "articles,Cedar,0.7,30,USD");
    assertThat(
            Duck.rows(
                "SELECT count(*), count(advertiser), sum(gain) FROM '"
                    + hand.publish(folder)
                    + "/tables/floors.parquet'"))
        .containsExactly(List.of("4", "3", "180.0"));
  }

  @Test
  void onlyTheTargetsFilesAreWritten() {
    assertThat(names())
        .filteredOn(name -> !name.startsWith("tables/") && !name.startsWith("term-sheets/"))
        .containsExactlyInAnyOrder(
            "summary.json",
            "report.html",
            "floors.csv",
            "offers.csv",
            "prebid/README.txt",
            PREBID,
            "prebid/prebid-page-code.js",
            "prebid/openrtb-deals.json",
            "ad-manager/README.txt",
            RULES,
            DEALS,
            "xandr/README.txt",
            XANDR,
            "xandr/xandr-deals.json");
    assertThat(floorFiles()).containsExactly(PREBID, RULES, XANDR);
    assertThat(text("xandr/README.txt"))
        .contains("xandr-floors.json", "with --deals")
        .doesNotContain("EXPERIMENT");
    target("xandr");
    assertThat(names())
        .contains(XANDR)
        .noneMatch(name -> name.startsWith("prebid") || name.startsWith("ad-manager"));
    hand.named("/run/command", "replay");
    assertThat(names())
        .contains("report.html", "floors.csv")
        .noneMatch(name -> name.matches("(xandr|term-sheets)/.*"));
  }

  @Test
  void everyFileIsPublishedAndAnotherTargetsAreRemoved(@TempDir Path folder) {
    hand.publish(folder);
    assertThat(names()).allSatisfy(name -> assertThat(folder.resolve(name)).isRegularFile());
    target("xandr");
    hand.publish(folder);
    assertThat(folder.resolve(RULES)).doesNotExist();
    assertThat(folder.resolve("prebid/README.txt")).doesNotExist();
  }

  @Test
  void theOffersSheetHasTurnsIdsAndShadings() {
    hand = HandPlans.experiment().named("/offers/1/lines/0/deal_id", "PD-7");
    assertThat(rows("offers.csv").get(0))
        .endsWith(",deal_id,offered_price,offered_min_share,turn,buyer_shading");
    assertThat(rows("offers.csv").get(1)).endsWith(",2.16,0.3,1,\"{\"\"Acme\"\":0.3}\"");
    for (String file :
        List.of("offers.csv", DEALS, "prebid/openrtb-deals.json", "xandr/xandr-deals.json")) {
      assertThat(text(file)).contains("PD-7");
    }
  }

  @Test
  void aBuyersFloorHoldsInPrebidButNeverUnderTheLoggedOne() throws IOException {
    hand.with("/input/logged_floors", "[{'ad_unit': 'home', 'lowest': 0.3, 'highest': 0.3}]");
    assertThat(rules(PREBID, 0))
        .isEqualTo(
            "{home|*:0.4,home|Acme:1.5,home|Birch:0.3,article/top|*:0.0,article/top|Cedar:0.7,article/end|*:0.0,article/end|Cedar:0.7}");
    assertThat(json(XANDR).findValuesAsText("hard_floor"))
        .containsExactly("0.4", "1.5", "0.3", "0.7");
    assertThat(warnings()).isEmpty();
  }

  @Test
  void prebidServerGetsItsOwnFieldsAndWords() throws IOException {
    hand = HandPlans.segments();
    target("prebid-server-java");
    assertThat(json(PREBID).at("/modelGroups/0/schema/fields"))
        .hasToString("[\"adUnitCode\",\"country\",\"deviceType\",\"bidder\"]");
    assertThat(rules(PREBID, 0))
        .contains(
            "home|USA|phone|*:0.4",
            "home|USA|phone|Acme:1.5",
            "home|*|*|Cedar:0.7",
            "home|DEU|tablet|*:0.1");
    assertThat(names()).doesNotContain("prebid/prebid-page-code.js");
    assertThat(warnings()).isEmpty();

    target("prebid-server-go");
    assertThat(rules(PREBID, 0))
        .isEqualTo("{home|*|*:0.0,home|USA|phone:0.25,home|DEU|tablet:0.1}");
    assertThat(warnings()).singleElement().asString().contains("no floors per buyer");
  }

  @Test
  void aSegmentThatTheServerCannotSeeGetsTheLowerFloor() throws IOException {
    hand =
        HandPlans.segments()
            .with("/ad_units/0/segment/values", "{'browser': 'safari'}")
            .with("/input/logged_floors", "[]");
    target("prebid-server-java");
    assertThat(rules(PREBID, 0)).isEqualTo("{home|*:0.0,home|Cedar:0.4}");
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("cannot tell apart every segment of home");
  }

  @Test
  void aServersLimitsAreNamed() {
    hand.with(
        "/ad_units/1/members",
        IntStream.range(0, 1001)
            .mapToObj(i -> "'" + "x".repeat(100) + i + "'")
            .collect(Collectors.joining(",", "[", "]")));
    target("prebid-server-go");
    assertThat(String.join("\n", warnings())).contains("over 1,000 rules", "over 100 KB");
    hand.with(
            "/ad_units/1/proposal/floors/reserves",
            IntStream.range(0, 198)
                .mapToObj(i -> "'b" + i + "': 1")
                .collect(Collectors.joining(",", "{", "}")))
        .with("/ad_units/0/proposal/deals/1/price", "3");
    target("ad-manager");
    assertThat(String.join("\n", warnings())).contains("has 201 rules", "terms.price-order");
  }

  @Test
  void adManagersRuleForEveryoneLeavesOutLowerFloors() {
    assertThat(rows(RULES))
        .containsExactly(
            "name,ad_units,targeting,advertiser,except_advertisers,floor,currency",
            "Dealsmith home,home,,,Birch,0.4,USD",
            "Dealsmith home for Acme,home,,Acme,,1.5,USD",
            "Dealsmith home for Birch,home,,Birch,,0.25,USD",
            "Dealsmith articles for Cedar,\"article/top; article/end\",,Cedar,,0.7,USD");
  }

  @Test
  void adManagersMinimumIsForTheDealsPeriod() throws IOException {
    // Birch takes at least 175,000 impressions in the log's ten days.
    assertThat(rows(DEALS).get(1)).contains("Birch,signed,", ",1.5,USD,525000,30 days,");
    hand.with(
        "/settings/term-sheet",
        "{'publisher': '', 'start': '2026-02-01', 'end': '2026-02-28', 'remedy': '', 'notice':"
            + " ''}");
    assertThat(rows(DEALS).get(1)).contains("2026-02-01,2026-02-28,1.5,USD,490000,start to end,");
    hand.with("/steps", "null");
    assertThat(
            json("ad-manager-deals.json")
                .at("/requests/1/body/estimatedMinimumImpressions")
                .asInt())
        .isEqualTo(490_000);
  }

  @Test
  void xandrsRulesAreNetAndABuyersComesFirst() throws IOException {
    hand.named("/settings/input/preset", "xandr")
        .with("/ad_units/0/proposal/floors/reserves", "{'77': 0.25}");
    Answers.assertHolds(
        json(XANDR),
        """
        {'requests': [
          {'ad_units': ['home'], 'body': {'ym-floor': {'hard_floor': 0.4, 'priority': 6, 'default_calculation_type': 'net'}}},
          {'body': {'ym-floor': {'hard_floor': 0.25, 'priority': 7, 'members': [{'id': 77}]}}},
          {'fill_in': ['ym-floor.ym_profile_id', 'ym-floor.profile_id', 'ym-floor.members[0].id']}]}
        """);
    hand.named("/input/currency", "EUR")
        .with("/input/logged_floors", "[{'ad_unit': 'home', 'lowest': 0, 'highest': 2}]");
    assertThat(String.join("\n", warnings())).contains("vary within home", "floors in EUR");
  }

  @Test
  void everyFileCarriesItsSegmentAndTheFilter() {
    hand = HandPlans.segments().named("/input/narrowed_to", "site = 'news'");
    assertThat(names())
        .filteredOn(name -> name.matches(".*\\.csv|xandr/.*json|.*openrtb.*|term-sheets/acme.*"))
        .hasSize(8)
        .allSatisfy(
            name ->
                assertThat(text(name).replace("&#39;", "'").replace("&#x3D;", "="))
                    .contains(
                        "except where country is US and device is mobile; or country is DE and"
                            + " device is tablet",
                        "site = 'news'"));
    assertThat(text(PREBID)).contains("site = 'news'");
    assertThat(text("prebid/README.txt")).contains("site = 'news'");
  }

  @Test
  void anExperimentIsTheOnlyFileToLoad() throws IOException {
    hand = HandPlans.experiment();
    assertThat(names()).doesNotContain(PREBID);
    assertThat(floorFiles()).containsExactly(EXPERIMENT, RULES, XANDR);
    assertThat(json(EXPERIMENT).findValuesAsText("modelVersion"))
        .containsExactly("control", "plan", "probe-1");
    assertThat(json(EXPERIMENT).findValuesAsText("modelWeight")).containsExactly("10", "85", "5");
    assertThat(rules(EXPERIMENT, 0)).isEqualTo("{home:0.2,article/top:0.0,article/end:0.0}");
    assertThat(rows(RULES))
        .hasSize(4)
        .contains("Dealsmith probe-1 home,probe-1,0.05,home,,,,2,USD");
    assertThat(json(XANDR).findValuesAsText("arm")).containsExactly("plan", "plan", "probe-1");
    assertThat(text("ad-manager/README.txt"))
        .contains("control: 10%", "dealsmith_arm", "unconfirmed");
  }

  @Test
  void todaysGroupsShareEachArmUnderItsName() throws IOException {
    hand =
        HandPlans.experiment()
            .named(
                "/input/current_floors",
                """
                {"modelGroups": [{"modelWeight": 3, "modelVersion": "a", "default": 0.2},
                                 {"modelWeight": 2, "modelVersion": "b", "default": 0.3}]}
                """);
    assertThat(json(EXPERIMENT).findValuesAsText("modelWeight"))
        .containsExactly("6", "4", "51", "34", "3", "2");
    assertThat(json(EXPERIMENT).findValuesAsText("modelVersion"))
        .containsOnly("control", "plan", "probe-1");
  }

  @Test
  void anExperimentOfOursAsTheCurrentFileStandsForItsControl() throws IOException {
    hand = HandPlans.experiment();
    hand.named("/input/current_floors", text(EXPERIMENT));
    assertThat(json(EXPERIMENT).findValuesAsText("modelWeight")).containsExactly("10", "85", "5");
    assertThat(rules(EXPERIMENT, 0)).isEqualTo("{home:0.2,article/top:0.0,article/end:0.0}");
  }

  @Test
  void sharesFinerThanAPointAreKeptOrNamed() throws IOException {
    hand =
        HandPlans.experiment()
            .with("/experiment/next/arms/1/share", "0.875")
            .with("/experiment/next/arms/2/share", "0.025");
    assertThat(json(EXPERIMENT).findValuesAsText("modelWeight"))
        .containsExactly("100", "875", "25");
    target("prebid-server-java");
    assertThat(json(EXPERIMENT).findValuesAsText("modelWeight")).containsExactly("10", "88", "2");
    assertThat(String.join("\n", warnings())).contains("whole points", "for each bidder");
  }

  @Test
  void noExperimentIsWrittenThatWouldLoseTodaysFloorsOrNeverEnd() {
    hand =
        HandPlans.experiment()
            .with("/input/logged_floors", "[{'ad_unit': 'home', 'lowest': 0.2, 'highest': 3}]");
    assertThat(names()).doesNotContain(PREBID, EXPERIMENT);
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("floors.current", "no experiment file");

    hand =
        HandPlans.experiment()
            .with("/experiment/next/promised", "null")
            .with("/experiment/next/days", "31")
            .with("/offers", "[]")
            .with("/steps", "[{'gain': 0}]");
    for (String unit : List.of("/ad_units/0", "/ad_units/1")) {
      hand.with(unit + "/proposal/floors", "null").with(unit + "/proposal/deals", "[]");
    }
    assertThat(names()).noneMatch(name -> name.matches("(prebid|xandr|ad-manager)/.*"));
  }
}
