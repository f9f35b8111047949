package dealsmith.io.output;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.output.report.NightReport;
import dealsmith.result.Summary;
import dealsmith.testing.Cli;
import dealsmith.testing.HandSummary;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  /** What is printed, which must fit one screen, with its lines and columns run together. */
  static String screen(HandSummary hand) {
    Summary summary = hand.summary();
    return oneScreen(ConsoleReport.of(summary, false, "out", ResultFiles.of(summary).keySet()));
  }

  private static String oneScreen(String text) {
    assertThat(text.lines()).as(text).hasSizeLessThanOrEqualTo(30);
    assertThat(text.lines().filter(line -> !line.contains("scratch")))
        .allMatch(line -> line.length() <= 100);
    return text.strip().replaceAll("\\s+", " ");
  }

  @Test
  void offersSayWhatToOfferWhomAndWhatItGains() {
    assertThat(screen(new HandSummary()))
        .startsWith(
            "Make 1 offer beside the 1 signed. Over this log that would have earned USD 460.00 more"
                + " than today's auction (+30.7%).")
        .contains(
            "USD 441.00 (95% interval 402.00 to 483.00)",
            "gives USD 120.00 of the gain with no deal. The offers add USD 340.00.",
            "largest buyer, Acme, declines, the gain is USD 193.00",
            "does better by declining: Birch.",
            "Acme 2.70 / 30.0% 2.10 / 25.0% 858.00 Birch 1.50 / 25.0% - 300.00 fails open floor"
                + " 0.65 0.35",
            "out/report.html",
            "out/offers.csv",
            "out/term-sheets/")
        .doesNotContain("Cedar", "assumed");
  }

  @Test
  void betterFloorsComeFirstEvenOnTheFullestScreen() {
    assertThat(
            screen(
                new HandSummary()
                    .firstPrice()
                    .named("/offers/0/advertiser", "x".repeat(300))
                    .with("/ad_units/0/proposal/floors/gain", "570")))
        .startsWith(
            "This is a what-if: how far buyers bid under their values was set at 30%, not measured."
                + " Measure it before anything is signed")
        .contains(
            "What-if: Try floors per buyer first. With no deals, they would have earned USD 600.00"
                + " more than today's auction (+40.0%). The 2 offers would gain only USD 460.00"
                + " (+30.7%).")
        .contains(
            "assumed to be 30% below values: below a shading of 17% these offers lose money",
            "(the low case), the gain is USD 210.00",
            "holds 30% of traffic back",
            "600,000 auctions (0.4 times this log)");
  }

  @Test
  void anExperimentHasASensibleLengthOrIsNotOffered() {
    HandSummary hand = new HandSummary().firstPrice();
    assertThat(screen(hand.with("/experiment/auctions", "60")))
        .contains("per auction after a week.");
    assertThat(
            screen(
                hand.with("/experiment/auctions", "37861797255").with("/experiment/logs", "25000")))
        .contains("not worth running")
        .doesNotContain("37,861", "prebid-floors-experiment.json");
  }

  @Test
  void aLossAtTheShadingInUseIsCalledThat() {
    HandSummary hand = new HandSummary().firstPrice().with("/gain_by_shading/2/gain", "-5");
    for (String below : List.of("1", "0.4")) {
      assertThat(screen(hand.with("/first_price/loses_below_shading", below)))
          .contains("even at that shading these offers lose money")
          .doesNotContain("below a shading");
    }
  }

  @Test
  void noGainIsPromisedFromBuyersThatWouldDecline() {
    HandSummary hand =
        new HandSummary().named("/offers/1/status", "offered").with("/offers/1/surplus", "21");
    assertThat(screen(hand)).contains("(+30.7%), but 1 of 2 buyers would do better by declining.");
    hand.with("/offers/0/surplus", "100");
    assertThat(screen(hand)).startsWith("Try floors per buyer first.").doesNotContain("30.7%");
    assertThat(screen(hand.with("/ad_units/0/proposal/floors", "null")))
        .startsWith("No buyer would sign the 2 offers. All 2 buyers do better by declining")
        .doesNotContain("30.7%");
    assertThat(screen(hand.named("/run/command", "replay")))
        .contains("do not count on a gain")
        .doesNotContain("30.7%");
    hand =
        new HandSummary()
            .with("/offers", "null")
            .with("/ad_units/0/proposal/advertisers/0/surplus", "0")
            .with("/ad_units/0/proposal/advertisers/1/surplus", "0");
    assertThat(screen(hand)).startsWith("No buyer would sign the 3 deals on 2 ad units.");
  }

  @Test
  void theOffersRivalsAreNamed() {
    assertThat(screen(new HandSummary().with("/offers/1/gain_if_declines", "461")))
        .contains(
            "Floors per buyer, with no deal, would gain USD 180.00.",
            "provided that the others still sign: Birch.");
  }

  @Test
  void noOfferIsAnAnswer() {
    HandSummary hand = new HandSummary().with("/offers", "[]");
    assertThat(screen(hand))
        .startsWith("Set floors, and make no offer.")
        .contains("home 0.65 1,000 +400.00 +40.0%")
        .doesNotContain("term-sheets");
    for (String unit : List.of("/ad_units/0/proposal", "/ad_units/1/proposal")) {
      hand.with(unit + "/gain", "0").with(unit + "/floors/gain", "0");
    }
    hand.named("/input/auction", "first-price")
        .with(
            "/first_price",
            "{'shading': 0, 'designed_at': [{'shading': 0.2, 'gain': 70, 'floor_alone_gain':"
                + " 30}]}");
    assertThat(screen(hand))
        .startsWith("Keep the auction.")
        .contains(
            "beats the USD 1,500",
            "already collects every highest value",
            "USD 70.00 at 20% (floors alone 30.00)");
  }

  @Test
  void aReplaySaysForEachBuyerWhetherSigningPays() {
    assertThat(
            screen(
                new HandSummary().named("/run/command", "replay").with("/offers/1/surplus", "21")))
        .contains(
            "Acme offered 858.00 377.00 172.00 124.00 signing",
            "Birch signed 300.00 20.00 21.00 28.00 DECLINING",
            "Cedar declined")
        .doesNotContain("report.html");
  }

  @Test
  void aNightSaysSoTooWithEachDelivery() {
    assertThat(
            NightTables.of(requireNonNull(NightReport.of(new HandSummary().night().summary())))
                .replaceAll("\\s+", " "))
        .contains("Birch 300.00 21.00 28.00 DECLINING", "Birch home 250,000 175,000 143%");
  }

  @Test
  void everyAnswerSetsTodayBesideTheLog() {
    assertThat(screen(new HandSummary()))
        .contains(
            "The auction earned USD 1,500 over this log; the log has no payments to check"
                + " against.");
    HandSummary evaluate = new HandSummary().withPayments().with("/offers", "null");
    HandSummary replay = new HandSummary().withPayments().named("/run/command", "replay");
    for (HandSummary hand : List.of(new HandSummary().withPayments(), evaluate, replay)) {
      // Acme pays 600 + 300 for 500,000 impressions.
      assertThat(screen(hand))
          .contains(
              "The auction earned USD 1,500 over this log; the log agrees.",
              "Acme 900.00 (1.80), Birch 400.00 (0.80), Cedar 200.00 (1.25).",
              "existing deals took 20,000 impressions over this log, for USD 70.00; your own"
                  + " campaigns took 900 impressions",
              "Acme already has a deal on home, at a CPM of 3.50.");
    }
    assertThat(
            ConsoleReport.of(replay.with("/offers", "null").summary(), true, "out", Set.of())
                .replaceAll("\\s+", " "))
        .contains(
            "the log agrees", "Acme 900.00 500,000 1.80", "House home your own campaigns 0 900 -");
  }

  @Test
  void aDifferenceFromTheLogIsToldFromSamplingNoise() {
    HandSummary hand = new HandSummary().withPayments();
    assertThat(screen(hand.with("/ad_units/0/observed/revenue", "1010")))
        .contains("the log agrees (USD 1,510).");
    assertThat(screen(hand.with("/ad_units/0/observed/revenue", "880")))
        .contains("going by a sample; the log says 1,380, and agrees on the auctions compared.");
    assertThat(screen(hand.with("/ad_units/0/observed/check/logged", "880")))
        .contains(
            "By its bids the auction earned USD 1,500 over this log, but the log says 1,380"
                + " (-8.0%).");
    assertThat(
            screen(
                hand.with("/ad_units/1/observed/revenue", "620")
                    .with("/ad_units/1/observed/check/logged", "620")))
        .contains("agrees in total, but not on home, articles.");
  }

  @Test
  void namesThatDifferOnlyInTheMiddleStayApart() {
    HandSummary hand = new HandSummary();
    for (int unit = 0; unit < 2; unit++) {
      hand.named(
          "/ad_units/" + unit + "/ad_unit",
          "/21775744923/example/" + List.of("sport", "money").get(unit) + "/desktop/leaderboard");
    }
    assertThat(screen(hand)).containsSubsequence("buyer", "/sport", "/money", "revenue");
  }

  @Test
  void aBuyerWeighsAllItsDealsTogether() {
    // Acme loses 12 on the articles and gains 60 at home.
    HandSummary hand = new HandSummary().with("/offers", "null");
    assertThat(screen(hand))
        .contains("assumes that every buyer signs, and 0 of 2 buyers would rather not", "`offer`");
    assertThat(screen(hand.with("/ad_units/1/proposal/advertisers/0/surplus_if_declines", "83")))
        .contains("1 of 2 buyers would rather not");
  }

  @Test
  void offerNamesEveryBuyerOnOneScreenAndGivesEachASheet() {
    Path output = Cli.scratch();
    Cli run =
        Cli.run("offer", "--input", "sample-data", "--output", output, "sample.min-auctions=500");
    JsonNode offers = run.summary(output).path("offers");
    assertThat(offers).isNotEmpty();
    assertThat(output.resolve("term-sheets").toFile().list()).hasSize(offers.size());
    for (JsonNode offer : offers) {
      assertThat(oneScreen(run.out()))
          .containsSubsequence(
              offer.path("advertiser").asText(),
              String.format(Locale.ROOT, "%.2f /", offer.at("/lines/0/price").asDouble()));
    }
  }

  @Test
  void evaluateKeepsTheRestBehindAFlag() {
    Object[] evaluate = {
      "evaluate", "--input", "sample-data", "--output", Cli.scratch(), "sample.min-auctions=500"
    };
    assertThat(oneScreen(Cli.run(evaluate).succeeds().out()))
        .startsWith("Offer ")
        .contains("A second-price auction was assumed", "Table 1")
        .doesNotContain("deals of the proposal");
    assertThat(Cli.run(evaluate, "--details", "input.auction=second-price").succeeds().out())
        .containsSubsequence("Offer ", "Table 1", "Held out", "deals of the proposal")
        .doesNotContain("was assumed");
  }
}
