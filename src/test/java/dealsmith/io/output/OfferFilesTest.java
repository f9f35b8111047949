package dealsmith.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.output.export.ResultTables;
import dealsmith.io.text.Json;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Duck;
import dealsmith.testing.HandSummary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OfferFilesTest {
  @TempDir Path folder;

  private String text(String page) throws IOException {
    return Files.readString(folder.resolve(page))
        .replaceAll("(?s)<style>.*</style>|<[^>]*>", " ")
        .replaceAll("\\s+", " ");
  }

  private List<String> sheets() {
    return Stream.of(folder.resolve("term-sheets").toFile().list()).sorted().toList();
  }

  private JsonNode json(String file, String pointer) {
    return Cli.json(folder.resolve(file)).at(pointer);
  }

  private static void assertHolds(JsonNode actual, String expected) throws IOException {
    Answers.assertHolds(actual, Json.MAPPER.readTree(expected.replace('\'', '"')), 1e-9, "");
  }

  @Test
  void theSheetHasEveryLineAndNoFormula() throws IOException {
    new HandSummary()
        .named("/run/command", "replay")
        .named("/offers/2/advertiser", "=1+1")
        .publish(folder);
    List<String> rows = Files.readAllLines(folder.resolve("offers.csv"));
    assertThat(rows).hasSize(5);
    assertThat(rows.get(0)).startsWith("\uFEFFadvertiser,ad_unit,priority,price,min_share,status,");
    assertThat(rows.get(3))
        .isEqualTo(
            "Birch,home,2,1.2,0.25,signed,1.5,0.924,,175000,250000,300,344,44,28,20,391,true,false,USD,second-price,,0.2,210,700000,ds-d1220de76ef53e70-1,1.2,0.25");
    assertThat(rows.get(4)).startsWith("'=1+1,articles,2,0.88,0.1,declined,");
    assertThat(
            Duck.rows(
                "SELECT advertiser, sum(payment), count(walk_away_price) FROM '"
                    + folder
                    + "/tables/offers.parquet' GROUP BY 1 ORDER BY 2"))
        .containsExactly(
            List.of("=1+1", "0.0", "0"),
            List.of("Birch", "300.0", "0"),
            List.of("Acme", "858.0", "2"));
    assertThat(folder.resolve("term-sheets")).doesNotExist();
  }

  @Test
  void theHistoryKeepsDesignedAndReplayedOffersApart() throws IOException {
    Map<String, byte[]> history =
        ResultTables.history(List.of(new HandSummary().night().summary()));
    for (Map.Entry<String, String> table :
        Map.of("offers", "true", "offer-deliveries", "false").entrySet()) {
      Path file =
          Files.write(
              folder.resolve(table.getKey() + ".parquet"),
              history.get("history/" + table.getKey() + ".parquet"));
      assertThat(
              Duck.rows("SELECT date, signing_pays FROM '" + file + "' WHERE advertiser = 'Birch'"))
          .containsExactly(List.of("2026-01-06", table.getValue()));
    }
  }

  @Test
  void anyNameGetsItsOwnSafeFileWhichARerunRemoves() {
    List<String> names = new ArrayList<>(OutputsTest.NAMES);
    names.addAll(
        List.of(
            "acme",
            "ACME",
            "acme ",
            "acm\u00e9",
            "con",
            "..",
            "-",
            "17",
            "x".repeat(300),
            "x".repeat(301)));
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      new HandSummary()
          .named("/offers/0/advertiser", name)
          .named("/offers/1/status", "declined")
          .publish(folder);
      assertThat(sheets()).singleElement().asString().matches("[a-z0-9][a-z0-9-]{0,60}\\.html");
      assertThat(folder.resolve("term-sheets").resolve(sheets().get(0)))
          .content(UTF_8)
          .doesNotContain("<img");
      seen.addAll(sheets());
    }
    assertThat(seen)
        .hasSameSizeAs(names)
        .contains("acme.html", "17.html")
        .doesNotContain("con.html");
    Cli.write(folder.resolve("term-sheets/mine.html"), "mine");
    new HandSummary().with("/offers", "[]").publish(folder);
    assertThat(sheets()).containsExactly("mine.html");
  }

  @Test
  void dealsAreBookedGross() throws IOException {
    for (HandSummary hand : List.of(new HandSummary(), new HandSummary().with("/offers", "null"))) {
      hand.publish(folder);
      assertHolds(
          json("openrtb-deals.json", "/ad_units/0/deals/1"),
          "{'bidfloor': 1.5, 'ext': {'min_spend': 262.5}}");
      assertHolds(
          json("xandr-deals.json", "/requests/1/body/deal"),
          "{'ask_price': 1.5, 'priority': 19, 'active': false, 'type': {'id': 2}, 'auction_type':"
              + " {'id': 3}}");
      assertHolds(
          json("ad-manager-deals.json", "/requests/1/body"),
          "{'lineItemType': 'PREFERRED_DEAL', 'goal': {'goalType': 'NONE'}, 'deliveryRateType':"
              + " 'FRONTLOADED', 'estimatedMinimumImpressions': 175000, 'netRate': {'microAmount':"
              + " 1500000}}");
      for (String file : List.of("xandr-deals.json", "ad-manager-deals.json")) {
        assertThat(json(file, "/notes/0").asText()).contains("never tried on a live account");
        assertThat(json(file, "/requests/2/ad_units"))
            .hasToString("[\"article/top\",\"article/end\"]");
      }
    }
  }

  @Test
  void requestsSayWhatOnlyThePublisherKnows() {
    new HandSummary().night().publish(folder);
    assertThat(
            json(
                    "ad-manager-deals.json",
                    "/requests/0/body/targeting/requestPlatformTargeting/targetedRequestPlatforms/0")
                .asText())
        .isEqualTo("BROWSER");
    assertThat(json("ad-manager-deals.json", "/requests/0/fill_in").toString())
        .contains("estimatedMinimumImpressions");
    assertThat(json("ad-manager-deals.json", "/notes").toString())
        .contains("period of the log, which is 1 day");
    assertThat(json("xandr-deals.json", "/notes").toString()).contains("legacy");
  }

  @Test
  void everyDeliverableSaysWhatTheLogWasNarrowedTo() throws IOException {
    new HandSummary()
        .firstPrice()
        .named(
            "/input/narrowed_to",
            "zone = 'A AND B' AND advertiser <> 'Elm' and seat <> 'Birch' AND size = 2")
        .with("/settings/input/columns", "{'advertiser': 'advertiser'}")
        .publish(folder);
    for (String file :
        List.of(
            "offers.csv",
            "deals.csv",
            "openrtb-deals.json",
            "xandr-deals.json",
            "ad-manager-deals.json",
            "prebid-floors.json",
            "prebid-floors-experiment.json",
            "report.html",
            "term-sheets/" + sheets().get(0))) {
      assertThat(folder.resolve(file)).content(UTF_8).contains("A AND B");
    }
    assertThat(text("term-sheets/" + sheets().get(0))).doesNotContain("Elm", "Birch");
    assertThat(json("xandr-deals.json", "/requests/0/body/deal/description").asText())
        .contains(
            "where zone = 'A AND B' AND [a condition on buyers] and [a condition on buyers] AND"
                + " size = 2.");
  }

  @Test
  void theReportStatesOnlyThePricingRuleThatWasApplied() throws IOException {
    new HandSummary().named("/settings/terms/pricing", "buyer-share").publish(folder);
    assertThat(text("report.html"))
        .contains("The limit is 5 offers. Buyers keep 20.0%", "take every buyer to sign")
        .doesNotContain("A buyer signs if", "terms.margin");
  }

  @Test
  void aNumberIsAVendorsIdOnlyInThatVendorsLog() {
    HandSummary hand =
        new HandSummary()
            .named("/ad_units/0/ad_unit", "55")
            .named("/ad_units/0/proposal/deals/0/advertiser", "77");
    String targeted = "/requests/0/body/targeting/inventoryTargeting/targetedAdUnits";
    hand.named("/settings/input/preset", "xandr").publish(folder);
    assertThat(json("xandr-deals.json", "/requests/0/body/deal/buyer/id").asInt()).isEqualTo(77);
    assertThat(json("ad-manager-deals.json", targeted)).isEmpty();
    assertThat(json("ad-manager-deals.json", "/notes").toString()).doesNotContain("price-order");
    hand.named("/settings/input/preset", "ad-manager")
        .with("/ad_units/0/proposal/deals/1/price", "3")
        .publish(folder);
    assertThat(json("xandr-deals.json", "/requests/0/fill_in").toString())
        .contains("deal.buyer.id");
    assertThat(json("ad-manager-deals.json", targeted + "/0/adUnitId").asText()).isEqualTo("55");
    assertThat(json("ad-manager-deals.json", "/notes").toString()).contains("price-order");
  }

  @Test
  void floorsGoToEachMemberOfAPackage() {
    String alone = "{\"home\":0.9,\"article/top\":0.55,\"article/end\":0.55}";
    HandSummary hand = new HandSummary().firstPrice();
    hand.publish(folder);
    assertThat(json("prebid-floors.json", "/modelGroups/0/values"))
        .hasToString("{\"home\":0.65,\"article/top\":0.35,\"article/end\":0.35}");
    assertThat(json("prebid-floors-experiment.json", "/modelGroups/0/values")).hasToString(alone);
    assertThat(json("prebid-floors-experiment.json", "/modelGroups/1/modelWeight").asInt())
        .isEqualTo(30);
    hand.with("/offers", "null").publish(folder);
    assertThat(json("prebid-floors.json", "/modelGroups/0/values")).hasToString(alone);
  }

  @Test
  void theReportCanBeDecidedOn() throws IOException {
    new HandSummary().firstPrice().night().publish(folder);
    assertThat(text("report.html"))
        .containsSubsequence(
            "Birch 300.00 21.00 28.00 DECLINING",
            "s auction 1,500",
            "one per ad unit 1,620 +120.00 +8.0%",
            "one per buyer 1,680 +180.00 +12.0%",
            "With the offers 1,960 +460.00 +30.7%",
            "If Acme declines 1,693 +193.00 +12.9%",
            "Acme offered \u00b7 2 ad units 858.00 +48.00 +193.00 Holds",
            "20% +45.00 Birch",
            "30%, low case +210.00",
            "home priority 1 2.16 2.70 30.0% 300,000 648.00 1.27 2.32",
            "keeps 205.00 less than today",
            "home 1,000 0.65 +400.00 +388.00 (352.00 to 424.00) 0.90 +100.00",
            "600,000 auctions",
            "5.0% of what it pays",
            "Acme 950.00",
            "The exchange keeps 20.0%")
        .doesNotContain("no budget limit", "Every deal is signed", "Mechanisms compared");
    // The track ends at 1.08 x 2.32, so 1.27 lies at 50.69% and the room of 1.05 takes 41.91%.
    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains("class=\"room\" style=\"left:50.69%;width:41.91%\"");
  }

  @Test
  void noFloorOrMinimumIsRoundedUp() throws IOException {
    new HandSummary()
        .with("/offers/0/lines/0/min_share", "0.2746")
        .with("/ad_units/0/proposal/floors", "{'gain': 570, 'reserves': {'Acme': 2.428571428}}")
        .publish(folder);
    assertThat(text("report.html")).contains("Acme:\u00a02.4285 ", "27.46%");
    assertThat(text("term-sheets/" + sheets().get(0))).contains("27.46%");
  }

  @Test
  void theReportSaysWhereAPriceHasNoRoom() throws IOException {
    Map<String, String> remarks =
        Map.of(
            "walk_away_price=2", "Priced above walk-away",
            "break_even_price=2.2", "Priced below break-even",
            "break_even_price=3", "No room",
            "break_even_price=null", "No price here breaks even");
    for (Map.Entry<String, String> remark : remarks.entrySet()) {
      String[] edit = remark.getKey().split("=", 2);
      new HandSummary().with("/offers/0/lines/0/" + edit[0], edit[1]).publish(folder);
      assertThat(remarks.values())
          .filteredOn(text("report.html")::contains)
          .containsExactly(remark.getValue());
    }
  }
}
