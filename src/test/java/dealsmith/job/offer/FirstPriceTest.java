package dealsmith.job.offer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import dealsmith.testing.Markets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** First-price figures, on logs small enough to work out by hand. */
class FirstPriceTest {
  private static JsonNode run(String command, double[][] bids, Object... more) {
    Path output = Cli.scratch();
    return Cli.run(
            command,
            "--input",
            new Logs().unit("u", bids).write(),
            "--output",
            output,
            "input.auction=first-price",
            more)
        .summary(output);
  }

  @Test
  void aFloorLiftsTheBidsWhoseValueReachesIt() {
    // The values are 10, 4, 4 and 1. A floor of 4 earns 5 + 4 + 4, against 9.5 today. At a shading
    // of
    // 0.45 or less it loses both bids of 2, and earns 5.
    JsonNode summary =
        run(
            "offer",
            new double[][] {{5}, {2}, {2}, {0.5}},
            "input.bid-shading=0.5",
            "terms.exclude=A");
    Answers.assertHolds(
        summary,
        """
        {'offers': [], 'ad_units': [{'proposal': {'today': 0.0095, 'revenue': 0.013, 'open_floor': 4, 'floors': {'revenue': 0.013}}}],
         'gain_by_shading': [{'shading': 0, 'gain': -0.0045}, {'shading': 0.2, 'gain': -0.0045},
                             {'shading': 0.45, 'gain': -0.0045}, {'shading': 0.5, 'gain': 0.0035, 'declines': []}],
         'first_price': {'low_case_gain': 0.0035, 'loses_below_shading': 0.5}}
        """);
    // The deviations are 1.635 today and 1.920 with the floor, so 46% is held back. The gain is
    // 0.875
    // an auction: 7.849 x (2.672 / 0.46 + 3.688 / 0.54) / 0.875^2 = 129.6.
    Answers.assertHolds(
        summary.path("experiment"),
        "{'control_share': 0.46, 'auctions': 130, 'logs': 32.5, 'gain': 0.0035}");
  }

  @Test
  void inTheLowCaseThoseWhoStayPayTheSecondBid() {
    // A takes the first at 9, and keeps 1 of 10; by declining it would keep 5. B pays 6 for the
    // second and 1 for the third, with no floor; in the low case it pays C's 4, and nothing.
    Path log = new Logs().unit("u", new double[][] {{5, 0, 0}, {0, 6, 4}, {0, 1, 0}}).write();
    Path deals =
        Cli.write(
            Cli.scratch().resolve("deals.csv"),
            "ad_unit,priority,advertiser,price,min_share\nu,1,A,9,0\n");
    Path output = Cli.scratch();
    Answers.assertHolds(
        Cli.run(
                "replay",
                "--input",
                log,
                "--output",
                output,
                "--deals",
                deals,
                "input.auction=first-price",
                "input.bid-shading=0.5")
            .summary(output),
        """
        {'ad_units': [{'proposal': {'today': 0.012, 'gain': 0.004,
                       'advertisers': [{'advertiser': 'A', 'surplus': 0.001, 'surplus_if_declines': 0.005}, {}, {}]}}],
         'first_price': {'low_case_gain': 0.001}, 'gain_by_shading': [{}, {}, {}, {'gain': 0, 'declines': ['A']}]}
        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"offer", "evaluate"})
  void withNoShadingItShowsWhatOtherShadingsWouldGain(String command) {
    double[][] bids = Markets.lognormal(300, 4, 5);
    JsonNode none = run(command, bids, "held-out.enabled=false");
    assertThat(none.at("/ad_units/0/proposal/gain").asDouble()).isZero();
    assertThat(none.at("/first_price/designed_at").findValuesAsText("shading"))
        .containsExactly("0.2", "0.45");
    JsonNode shaded =
        run(command, bids, "held-out.enabled=false", "input.bid-shading=0.45")
            .at("/ad_units/0/proposal");
    assertThat(none.at("/first_price/designed_at/1/gain").asDouble())
        .isPositive()
        .isCloseTo(shaded.path("gain").asDouble(), within(1e-9));
    assertThat(none.at("/first_price/designed_at/1/floor_alone_gain").asDouble())
        .isPositive()
        .isCloseTo(shaded.at("/floor_alone/gain").asDouble(), within(1e-9));
  }
}
