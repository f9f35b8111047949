package dealsmith.job.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The money, on cases small enough to work out by hand. */
class ProposalTest {
  // Today's second prices: 4 + 8 + 1 + 0 + 0.5 = 13.5. Highest bids: 10 + 9 + 3 + 2 + 6 = 30.
  private static final Path LOG =
      Cli.write(
          Cli.scratch().resolve("log.csv"),
          """
          auction_id,ad_unit,advertiser,bid,reserve
          1,u,A,10,5
          1,u,B,4,5
          2,u,A,8,5
          2,u,B,9,5
          3,u,A,1,5
          3,u,B,3,5
          4,u,B,2,5
          5,u,A,6,5
          5,u,C,0.5,5
          """);

  private static JsonNode proposal(Object... settings) {
    return Cli.evaluate(
            LOG,
            "advertisers.top=2",
            "mechanisms=aag",
            "held-out.enabled=false",
            "tiers=1",
            settings)
        .at("/ad_units/0/proposal");
  }

  @Test
  void dealsWithMinimums() {
    // A takes 10, 8 and 6 at 0.8 x 8; B takes 3 and 2 at 0.8 x 2.5. Without minimums A buys two at
    // 6.4, B both, and nobody bids against C. Floors of 6 for A and 2 or 3 for B earn 6 + 8 + 2 + 2
    // + 6.
    JsonNode proposal = proposal();
    Answers.assertHolds(
        proposal,
        """
        {'today': 0.0135, 'revenue': 0.0232, 'gain': 0.0097, 'revenue_without_minimums': 0.0168, 'floors': {'revenue': 0.024},
         'deals': [{'advertiser': 'A', 'price': 6.4, 'min_share': 0.6, 'min_impressions': 3, 'min_spend': 0.0192},
                   {'advertiser': 'B', 'price': 2, 'min_share': 1, 'min_impressions': 2, 'min_spend': 0.004}],
         'advertisers': [{'advertiser': 'A', 'surplus_today': 0.0115, 'surplus': 0.0048},
                         {'advertiser': 'B', 'surplus_today': 0.005, 'surplus': 0.001}]}\
        """);
    // The deals are worth 29, and earn 13.5 when buyers keep 1 - 13.5 / 29.
    assertThat(proposal.path("break_even_buyer_share").asDouble())
        .isCloseTo(1 - 13.5 / 29, within(1e-4));
  }

  @Test
  void plainFixedPrices() {
    // B buys one at 9, then A two at 6; or A three at 6 and B two at 2, which is 22.
    Answers.assertHolds(
        proposal("terms.minimum-purchase=false"),
        "{'revenue': 0.022, 'deals': [{'advertiser': 'A', 'price': 6, 'min_share': 0},"
            + " {'advertiser': 'B', 'price': 2}]}");
  }

  @Test
  void anExcludedAdvertiserStaysInTheAuction() {
    // A takes 10, 8, 6 and 1 for 0.8 x 25. B wins the last with no rival, and pays nothing.
    Answers.assertHolds(
        proposal("terms.exclude=B"),
        "{'revenue': 0.02, 'auctioned': 1, 'deals': [{'advertiser': 'A'}]}");
  }

  @Test
  void todayUsesTheLoggedFloor() {
    Answers.assertHolds(proposal("input.columns.floor=reserve"), "{'today': 0.018}"); // 5 + 8 + 5
  }

  @Test
  void floorsAloneMayLieOnTopOfTheLoggedOnes() {
    // The logged floors earn 9 + 1 + 1. One new floor earns 4 x 3 alone, and 9 + 4 + 4 on top.
    Path log =
        Cli.write(
            Cli.scratch().resolve("log.csv"),
            "auction_id,ad_unit,advertiser,bid,floor\n1,u,A,10,9\n2,u,A,4,1\n3,u,A,4,1\n");
    Answers.assertHolds(
        Cli.evaluate(log).at("/ad_units/0/proposal"),
        "{'today': 0.011, 'floors': {'revenue': 0.017, 'reserves': {'A': 4}, 'keeps_logged_floors':"
            + " true}}");
  }

  @Test
  void keepingTheAuctionSaysWhatWasTried(@TempDir Path output) {
    // Two equal bids already earn all the value.
    Path log = new Logs().unit("u", new double[][] {{2, 2}, {3, 3}}).write();
    assertThat(Cli.run("evaluate", "--input", log, "--output", output).succeeds().out())
        .contains("The search found no deals under these terms that beat the USD 0.005");
    assertThat(output.resolve("report.html"))
        .content()
        .contains("The search found no deals that pay, at this buyer share or at 0%.");
    // At a share of 0.53 the deals earn 0.47 x 29, which is above today's 13.5.
    Cli.run(
            "evaluate",
            "--input",
            LOG,
            "--output",
            output,
            "advertisers.top=2",
            "tiers=1",
            "terms.buyer-share=0.9")
        .succeeds();
    assertThat(output.resolve("report.html"))
        .content()
        .contains("Designed again at a buyer share of 53%, deals begin to pay.");
  }

  @Test
  void aFirstPriceAuctionIsKeptUntilBidsAreShadedEnough() {
    // Deals with both earn 0.8 x 29 / (1 - shading), which passes 30 at a shading of 0.2267.
    Answers.assertHolds(
        proposal("input.auction=first-price"),
        "{'today': 0.03, 'revenue': 0.03, 'deals': [], 'break_even_shading': 0.23}");
    Answers.assertHolds(
        proposal("input.auction=first-price", "input.bid-shading=0.5"),
        "{'today': 0.03, 'revenue': 0.0464}");
  }

  @Test
  void moneyIsScaledUpForUpstreamSampling() {
    Answers.assertHolds(
        proposal("input.upstream-rate=0.01"),
        "{'today': 1.35, 'revenue': 2.32, 'impressions': 500}");
  }
}
