package dealsmith.job.offer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.Dealsmith;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The offer command, from a log to a negotiation and back. */
class OfferJobTest {
  private static final List<double[][]> UNITS =
      List.of(Markets.lognormal(400, 6, 1), Markets.lognormal(300, 6, 2));
  private static final Path LOG =
      new Logs().unit("0", UNITS.get(0)).unit("1", UNITS.get(1)).write();
  private static final String HEADER = "advertiser,ad_unit,priority,price,min_share,status\n";

  private static Path run(String command, Object... more) {
    Path output = Cli.scratch();
    Cli.run(command, "--input", LOG, "--output", output, more).succeeds();
    return output;
  }

  private static JsonNode summary(Path output) {
    return Cli.json(output.resolve("summary.json"));
  }

  /** A figure of a summary's proposal over some bids, by the naive simulator, in money. */
  private static double naive(
      JsonNode summary,
      Function<Integer, double[][]> bids,
      int declining,
      ToDoubleFunction<NaiveSale> figure) {
    double total = 0;
    for (JsonNode unit : summary.path("ad_units")) {
      double[][] table = bids.apply(unit.path("ad_unit").asInt());
      NaiveSale.Rules rules =
          NaiveSale.Rules.of(
              table,
              summary.at("/input/auction").asText().equals("first-price"),
              summary.at("/settings/input/bid-shading").asDouble(),
              unit.at("/proposal/open_floor").asDouble());
      total +=
          figure.applyAsDouble(
                  new NaiveSale(
                      table,
                      Logs.lines(unit.at("/proposal/deals")).stream()
                          .filter(line -> line.buyer() != declining)
                          .toList(),
                      rules))
              / 1000;
    }
    return total;
  }

  private static void assertFigures(
      JsonNode summary, JsonNode offers, Function<Integer, double[][]> bids) {
    for (JsonNode offer : offers) {
      int buyer = Logs.buyer(offer);
      assertThat(offer.path("payment").asDouble())
          .isCloseTo(naive(summary, bids, -1, sale -> sale.paid[buyer]), within(1e-9));
      assertThat(offer.path("surplus").asDouble())
          .isCloseTo(naive(summary, bids, -1, sale -> sale.surplus(buyer)), within(1e-9));
      assertThat(offer.path("surplus_if_declines").asDouble())
          .isCloseTo(naive(summary, bids, buyer, sale -> sale.surplus(buyer)), within(1e-9));
    }
  }

  private static double total(JsonNode summary, String pointer) {
    return IntStream.range(0, summary.path("ad_units").size())
        .mapToDouble(u -> summary.at("/ad_units/" + u + pointer).asDouble())
        .sum();
  }

  /** With three in each top, a holder's wins on another ad unit are those of a guest. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "terms.price-order=true",
        "search.max-auctions=100",
        "advertisers.top=3",
        "advertisers.top=3 input.auction=first-price input.bid-shading=0.45"
      })
  void theSummaryHoldsTheFiguresOfAnIndependentReplay(String settings) {
    JsonNode summary =
        summary(
            run(
                "offer",
                settings.split(" ", -1),
                "terms.fee=0.2",
                "terms.max-buyers=4",
                "terms.budgets.A=0.15"));
    JsonNode offers = summary.path("offers");
    assertThat(offers.size()).isBetween(2, 4);
    assertFigures(summary, offers, UNITS::get);
    assertThat(total(summary, "/proposal/revenue"))
        .isCloseTo(naive(summary, UNITS::get, -1, NaiveSale::revenue), within(1e-9))
        .isGreaterThan(total(summary, "/proposal/floor_alone/revenue"));
    double last = Double.MAX_VALUE;
    for (JsonNode offer : offers) {
      double payment = offer.path("payment").asDouble();
      assertThat(payment).isLessThanOrEqualTo(Logs.buyer(offer) == 0 ? Math.min(0.15, last) : last);
      last = payment;
      assertThat(offer.path("surplus").asDouble() - offer.path("surplus_if_declines").asDouble())
          .isGreaterThan(0.05 * payment - 1e-12);
      assertThat(offer.path("gain_if_declines").asDouble())
          .isCloseTo(
              naive(summary, UNITS::get, Logs.buyer(offer), NaiveSale::revenue)
                  - total(summary, "/proposal/today"),
              within(1e-9));
      for (JsonNode line : offer.path("lines")) {
        assertThat(line.path("gross_price").asDouble())
            .isCloseTo(line.path("price").asDouble() / 0.8, within(1e-9));
        assertThat(line.path("walk_away_price").asDouble())
            .isGreaterThan(line.path("price").asDouble());
      }
    }
  }

  @Test
  void heldOutFiguresAreEachBuyersOnTheOtherAuctions() {
    Set<Integer> drawn = Logs.drawn(400, 0.5);
    double[][] held =
        IntStream.range(0, 400)
            .filter(id -> !drawn.contains(id))
            .mapToObj(id -> UNITS.get(0)[id])
            .toArray(double[][]::new);
    JsonNode summary =
        summary(
            run(
                "offer",
                "ad-units.include=0",
                "sample.rate=0.5",
                "sample.min-auctions=0",
                "terms.margin=0"));
    double scale = drawn.size() / 0.5 / held.length;
    List<String> failing = new ArrayList<>();
    for (JsonNode offer : summary.path("offers")) {
      int buyer = Logs.buyer(offer);
      double signing = scale * naive(summary, unit -> held, -1, sale -> sale.surplus(buyer));
      double declining = scale * naive(summary, unit -> held, buyer, sale -> sale.surplus(buyer));
      assertThat(offer.at("/held_out/surplus").asDouble()).isCloseTo(signing, within(1e-9));
      assertThat(offer.at("/held_out/surplus_if_declines").asDouble())
          .isCloseTo(declining, within(1e-9));
      assertThat(offer.at("/held_out/signing_pays").asBoolean()).isEqualTo(signing >= declining);
      if (signing < declining) {
        failing.add(offer.path("advertiser").asText());
      }
    }
    assertThat(summary.path("warnings").toString())
        .contains("declining would beat signing for: " + String.join(", ", failing) + ".");
    assertThat(summary.at("/held_out/gain").asDouble())
        .isCloseTo(
            scale
                * (naive(summary, unit -> held, -1, NaiveSale::safeRevenue)
                    - new NaiveSale(held, List.of(), NaiveSale.Rules.plain(held)).revenue() / 1000),
            within(1e-9));
  }

  @Test
  void theSheetAndTheSummaryReplayToTheSameFigures() {
    Path designed = run("offer", "held-out.enabled=false");
    for (String file : List.of("offers.csv", "summary.json")) {
      JsonNode replayed = summary(run("replay", "--deals", designed.resolve(file)));
      Answers.assertHolds(replayed.path("offers"), summary(designed).path("offers"), 1e-9, file);
      assertThat(replayed.findValues("open_floor"))
          .isEqualTo(summary(designed).findValues("open_floor"));
    }
  }

  @Test
  void aSheetGetsNewFloorsAndASummaryKeepsItsOwn(@TempDir Path output) {
    Path designed =
        run("offer", "ad-units.include=0", "terms.max-buyers=1", "held-out.enabled=false");
    double floor = summary(designed).at("/ad_units/0/proposal/open_floor").asDouble();
    Path dearer =
        new Logs()
            .unit("0", Markets.draw(5, () -> new double[] {50, 50, 50, 50, 50, 50}))
            .unit("0", "lone", new double[][] {{0, 0, 0, 0, 0, 0, 60}, {0, 0, 0, 0, 0, 0, 50}})
            .write();
    Function<String, Double> replayedFloor =
        file ->
            Cli.run(
                    "replay",
                    "--input",
                    dearer,
                    "--output",
                    output,
                    "--deals",
                    designed.resolve(file))
                .summary(output)
                .at("/ad_units/0/proposal/open_floor")
                .asDouble();
    assertThat(replayedFloor.apply("summary.json")).isEqualTo(floor).isLessThan(10);
    assertThat(replayedFloor.apply("offers.csv")).isEqualTo(50);
  }

  @Test
  void aRedesignKeepsWhatIsSignedAndPassesOverWhoDeclined() throws IOException {
    Path first = run("offer", "held-out.enabled=false", "terms.max-buyers=4");
    JsonNode offers = summary(first).path("offers");
    String signer = offers.at("/0/advertiser").asText();
    String decliner = offers.at("/1/advertiser").asText();
    String sheet =
        Files.readString(first.resolve("offers.csv"))
            .replaceAll("(?m)^(" + signer + ",.*),offered,", "$1,Signed,")
            .replaceAll("(?m)^(" + decliner + ",.*),offered,", "$1,declined,");
    Path second =
        run(
            "offer",
            "--deals",
            Cli.write(Cli.scratch().resolve("offers.csv"), sheet),
            "terms.max-buyers=4");
    JsonNode summary = summary(second);
    assertFigures(summary, summary.path("offers"), UNITS::get);
    assertThat(summary.path("offers").findValuesAsText("status"))
        .containsExactlyInAnyOrder("signed", "offered", "offered", "offered", "declined");
    for (JsonNode offer : summary.path("offers")) {
      if (offer.path("advertiser").asText().equals(signer)) {
        assertThat(offer.findValues("price")).isEqualTo(offers.get(0).findValues("price"));
        assertThat(offer.findValues("min_share")).isEqualTo(offers.get(0).findValues("min_share"));
        assertThat(offer.path("surplus").asDouble())
            .isGreaterThan(offer.path("surplus_if_declines").asDouble() - 1e-9);
      }
    }
    assertThat(summary.findValues("deals").toString()).doesNotContain('"' + decliner + '"');
    assertThat(second.resolve("offers.csv"))
        .content()
        .containsPattern("(?m)^" + decliner + ",.*,declined,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "B,0,2,1,0.1,maybe | status",
        "B,0,2,dear,0.1,signed | price",
        "B,0,2,1,1.5,signed | min_share",
        "B,0,1,1,0.1,signed | priority",
        "A,1,1,1,0.1,declined | one status"
      })
  void aBadRowIsRefusedWithItsNumber(String row, String words) {
    Path sheet =
        Cli.write(
            Cli.scratch().resolve("offers.csv"), HEADER + "A,0,1,2,0.1,signed\n" + row + "\n");
    for (String command : List.of("offer", "replay")) {
      Cli.run(command, "--input", LOG, "--output", Cli.scratch(), "--deals", sheet)
          .fails(3, "offers.csv, row 3", words);
    }
  }

  @Test
  void aPackageIsOfferedAtOnePrice() {
    Path output = run("offer", "ad-units.packages.both=0,1", "held-out.enabled=false");
    JsonNode summary = summary(output);
    double[][] both = UNITS.stream().flatMap(Arrays::stream).toArray(double[][]::new);
    Answers.assertHolds(
        summary, "{'ad_units': [{'ad_unit': 'both', 'members': ['0', '1'], 'auctions': 700}]}");
    assertThat(summary.path("offers"))
        .isNotEmpty()
        .allMatch(offer -> offer.path("lines").size() == 1);
    assertFigures(summary, summary.path("offers"), unit -> both);
    assertThat(
            Answers.fields(
                Cli.json(output.resolve("prebid-floors.json")).at("/modelGroups/0/values")))
        .containsExactlyInAnyOrder("0", "1");
  }

  @Test
  void aSheetRemembersWhatItsPricesAssume() throws IOException {
    Path designed =
        run(
            "offer",
            "input.auction=first-price",
            "input.bid-shading=0.5",
            "terms.fee=0.2",
            "held-out.enabled=false");
    Answers.assertHolds(
        summary(run("replay", "--deals", designed.resolve("offers.csv"))).path("offers"),
        summary(designed).path("offers"),
        1e-9,
        "replay");
    JsonNode again =
        summary(run("offer", "--deals", designed.resolve("offers.csv"), "held-out.enabled=false"))
            .path("offers");
    // The sheet's deal ids are all that a design from it adds.
    again.findParents("deal_id").forEach(line -> ((ObjectNode) line).remove("deal_id"));
    assertThat(again).isNotEmpty().isEqualTo(summary(designed).path("offers"));

    String sheet = Files.readString(designed.resolve("offers.csv"));
    Path gross =
        Cli.write(
            Cli.scratch().resolve("offers.csv"),
            sheet.replaceFirst(",offered,[0-9.]+,", ",offered,77,"));
    Cli.run("replay", "--input", LOG, "--output", Cli.scratch(), "--deals", gross)
        .fails(3, "row 2", "gross_price", "column price");
    Path net =
        Cli.write(
            Cli.scratch().resolve("offers.csv"),
            sheet.replaceFirst("[0-9.]+(,[0-9.]+,offered,)", "77$1"));
    assertThat(summary(run("replay", "--deals", net)).path("offers").findValuesAsText("price"))
        .contains("77.0");
  }

  @Test
  void signedLinesThatBreakTheTermsStandAndAreNamed() {
    Path sheet =
        Cli.write(
            Cli.scratch().resolve("offers.csv"),
            HEADER + "A,0,1,2,0.1,signed\nB,0,2,50,0.9,signed\n");
    JsonNode summary =
        summary(
            run(
                "offer",
                "--deals",
                sheet,
                "terms.max-buyers=1",
                "terms.price-order=true",
                "terms.budgets.B=1",
                "terms.price-step=0.5"));
    assertThat(summary.path("offers")).hasSize(2).noneMatch(offer -> offer.has("held_out"));
    assertThat(summary.path("warnings").toString())
        .contains(
            "less than declining would, for: B.",
            "terms.budgets allows, for: B.",
            "terms.max-buyers allows: B, A.",
            "terms.price-order asks, in: 0.",
            "tests the signed lines of: B, A.",
            "terms.price-step is 0.5");
    // New lines ahead of B would spare it some of its loss, and lose the publisher as much.
    assertThat(
            total(
                summary(run("offer", "--deals", sheet, "held-out.enabled=false")),
                "/proposal/revenue"))
        .isGreaterThanOrEqualTo(total(summary, "/proposal/revenue"));
  }

  @Test
  void anEditToASummarysOfferIsRefused() {
    ObjectNode edited = (ObjectNode) summary(run("offer", "held-out.enabled=false"));
    ((ObjectNode) edited.at("/offers/0/lines/0")).put("price", 99);
    Cli.run(
            "replay",
            "--input",
            LOG,
            "--output",
            Cli.scratch(),
            "--deals",
            Cli.write(Cli.scratch().resolve("summary.json"), edited.toString()))
        .fails(3, "price", "offers.csv");
  }

  @Test
  void evaluateAndTheLibraryGiveTheSameOffers(@TempDir Path output) {
    JsonNode offers = summary(run("offer")).path("offers");
    JsonNode evaluated =
        summary(
            run(
                "evaluate",
                "terms.pricing=walk-away",
                "terms.max-buyers=5",
                "tiers=1",
                "terms.price-step=0.01",
                "mechanisms=aag"));
    Answers.assertHolds(evaluated.path("offers"), offers, 1e-9, "evaluate");
    Dealsmith.write(
        Dealsmith.offer(Cli.spark().read().option("header", true).csv(LOG.toString())),
        Cli.spark(),
        output.toString());
    Answers.assertHolds(summary(output).path("offers"), offers, 1e-9, "library");
  }

  @Test
  void aNightReportsWhetherPinnedOffersStillPay(@TempDir Path folder) {
    double[][] tuesday = Markets.lognormal(400, 6, 3);
    new Logs().unit("0", UNITS.get(0)).write(folder.resolve("log/date=2026-01-05/bids.csv"));
    new Logs().unit("0", tuesday).write(folder.resolve("log/date=2026-01-06/bids.csv"));
    JsonNode pinned =
        Cli.run(
                "offer",
                "--input",
                folder.resolve("log/date=2026-01-05"),
                "--output",
                folder.resolve("pin"))
            .summary(folder.resolve("pin"));
    JsonNode night =
        Cli.run(
                "nightly",
                "--input",
                folder.resolve("log"),
                "--output",
                folder.resolve("out"),
                "mechanisms=aag",
                "nightly.pinned=" + folder.resolve("pin/summary.json"))
            .summary(folder.resolve("out/date=2026-01-06"))
            .path("night");
    assertThat(night.path("offers")).hasSameSizeAs(pinned.path("offers")).isNotEmpty();
    assertFigures(pinned, night.path("offers"), unit -> tuesday);
    assertThat(night.at("/deliveries/0/delivered/revenue").asDouble())
        .isCloseTo(naive(pinned, unit -> tuesday, -1, NaiveSale::revenue), within(1e-9));
  }
}
