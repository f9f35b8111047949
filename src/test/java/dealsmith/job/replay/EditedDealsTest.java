package dealsmith.job.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Five auctions, on which A is to buy three of five at 6.4, and B the other two at 2. */
class EditedDealsTest {
  private static final Path DESIGNED = Cli.scratch();
  private static final Path LOG =
      Cli.write(
          Cli.scratch().resolve("log.csv"),
          """
          auction_id,ad_unit,advertiser,bid
          1,u,A,10
          1,u,B,4
          2,u,A,8
          2,u,B,9
          3,u,A,1
          3,u,B,3
          4,u,B,2
          5,u,A,6
          """);

  @TempDir Path output;

  @BeforeAll
  static void evaluate() {
    Cli.run(
            "evaluate",
            "--input",
            LOG,
            "--output",
            DESIGNED,
            "mechanisms=aag",
            "tiers=1",
            "held-out.enabled=false")
        .succeeds();
  }

  private Cli replay(String name, String text) {
    return Cli.run(
        "replay",
        "--input",
        LOG,
        "--output",
        output,
        "--deals",
        Cli.write(Cli.scratch().resolve(name), text));
  }

  private Cli summaryWith(Consumer<ArrayNode> edit) {
    JsonNode summary = Cli.json(DESIGNED.resolve("summary.json"));
    edit.accept((ArrayNode) summary.at("/ad_units/0/proposal/deals"));
    return replay("edited.json", summary.toString());
  }

  private Cli firstDealWith(String field, double value) {
    return summaryWith(deals -> ((ObjectNode) deals.get(0)).put(field, value));
  }

  private Cli sheetWith(String old, String edited) throws IOException {
    String text = Files.readString(DESIGNED.resolve("deals.csv"));
    assertThat(text).contains(old);
    return replay("deals.csv", text.replace(old, edited));
  }

  private void assertEarns(Cli run, double cpms) {
    assertThat(run.summary(output).at("/ad_units/0/proposal/revenue").asDouble())
        .isCloseTo(cpms / 1000, within(1e-12));
  }

  @Test
  void anEditedPriorityReordersTheDeals() throws IOException {
    // B goes first, and must buy all five at 2.
    assertEarns(summaryWith(deals -> ((ObjectNode) deals.get(0)).put("priority", 3)), 10);
    assertEarns(sheetWith("proposal,1,A", "proposal,3,A"), 10);
    summaryWith(deals -> ((ObjectNode) deals.get(0)).put("priority", 2))
        .fails(3, "priority of B is 2");
    summaryWith(deals -> deals.add(deals.remove(0))).fails(3, "edited.json", "kept its priority");
    sheetWith("proposal,1,A", "proposal,2,A").fails(3, "deals.csv, row 3: priority is '2'");
  }

  @Test
  void anEditedPriceOrShareTakesEffect() throws IOException {
    assertEarns(firstDealWith("price", 7), 3 * 7 + 2 * 2);
    Cli run = firstDealWith("min_share", 0.8);
    assertEarns(run, 4 * 6.4 + 2);
    assertThat(run.err()).contains("replayed with min_share 0.8");
    assertEarns(sheetWith("A,6.4,0.6,", "A,7,80%,"), 4 * 7 + 2);
  }

  @Test
  void anEditedMinimumIsRefusedByName() throws IOException {
    firstDealWith("min_impressions", 4)
        .fails(3, "edited.json", "min_impressions is 4", "Edit min_share");
    firstDealWith("min_spend", 0.03).fails(3, "min_spend is 0.03");
    sheetWith("A,6.4,0.6,3,", "A,6.4,0.6,4,").fails(3, "deals.csv, row 2: min_impressions is 4");
    sheetWith("A,6.4,0.6,3,0.0192", "A,6.4,0.6,3,0.03").fails(3, "row 2: min_spend is 0.03");
    // Rounded by the cell's format, not edited.
    assertEarns(sheetWith("A,6.4,0.6,3,0.0192", "A,6.40,60%,3,0.02"), 23.2);
  }

  @Test
  void theTermsAloneAreEnoughAndTheRestIsChecked() throws IOException {
    assertEarns(
        replay(
            "mine.csv",
            String.join(
                "\r\n",
                "\uFEFFPrice;Min share;Advertiser;Ad unit;Priority",
                "2,00;100 %;B;u;2",
                "6,40;60 %;A;u;1",
                "")),
        23.2);
    sheetWith("u,proposal,1", "u,proposol,1").fails(3, "row 2: mechanism is 'proposol'");
    sheetWith("USD", "EUR").fails(3, "priced in EUR");
    Cli.run(
            "replay",
            "--input",
            LOG,
            "--output",
            DESIGNED,
            "--deals",
            DESIGNED.resolve("deals.csv"))
        .fails(2, "would replace");
  }

  @Test
  void aSheetIsReplayedOnADayWithoutOneOfItsBuyersOrAdUnits() {
    String sheet =
        """
        advertiser,ad_unit,priority,price,min_share,status
        Y,u,1,5,0.2,signed
        A,u,2,1,1,offered
        Z,u,3,1,1,declined
        A,quiet,1,1,1,offered
        """;
    Cli run = replay("offers.csv", sheet);
    // Y owes one impression at 5, and gets no value. A buys the other four at 1.
    assertEarns(run, 5 + 4);
    Answers.assertHolds(
        run.summary(output),
        "{'ad_units': [{'vanished': ['Y'], 'proposal': {'safe_revenue': 0.004}}, {'ad_unit':"
            + " 'quiet', 'auctions': 0}]}");
    assertThat(run.err())
        .contains("row 2: advertiser is Y", "row 4: advertiser is Z", "row 5: ad_unit is quiet");
    replay("offers.csv", sheet.replace(",u,", ",U,")).fails(3, "row 2: ad_unit is U");

    Path file = Cli.write(Cli.scratch().resolve("offers.csv"), sheet);
    Cli.run("offer", "--input", LOG, "--output", output, "--deals", file)
        .fails(3, "row 2: advertiser is Y");
    Cli.write(file, sheet.replace("signed", "declined"));
    assertThat(
            Cli.run("offer", "--input", LOG, "--output", output, "--deals", file).succeeds().err())
        .contains("row 2: advertiser is Y");
    Cli.write(file, sheet.replace(",5,", ",€5,"));
    Cli.run("offer", "--input", LOG, "--output", output, "--deals", file)
        .fails(3, "priced in €", "is in USD");
  }

  @Test
  void namesThatWereStoredWithADecimalPointStillMatch(@TempDir Path folder) {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            "auction_id,ad_unit,advertiser,bid\n1,7.0,13.0,5\n1,7.0,14.0,1\n");
    Path stored =
        Cli.write(
            folder.resolve("summary.json"),
            """
            {"format_version": 1, "ad_units": [{"ad_unit": "7.0", "advertisers": ["13.0", "14.0"],
             "mechanisms": {"personal-reserve": {"reserves": {"13.0": 4, "14.0": 0}}},
             "proposal": {"deals": [{"advertiser": "13.0", "price": 3, "min_share": 1}]}}]}
            """);
    Answers.assertHolds(
        Cli.run("replay", "--input", log, "--output", folder.resolve("out"), "--deals", stored)
            .summary(folder.resolve("out")),
        "{'ad_units': [{'ad_unit': '7', 'vanished': [], 'mechanisms': {'personal-reserve':"
            + " {'revenue_share': 0.8}}, 'proposal': {'safe_revenue': 0.003}}]}");
    Answers.assertHolds(
        Cli.evaluate(log, "ad-units.include=7.0", "terms.exclude=13.0,14.0"),
        "{'ad_units': [{'ad_unit': '7', 'proposal': {'deals': []}}]}");
  }
}
