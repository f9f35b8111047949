package dealsmith.core.design.offer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.PriceStep;
import dealsmith.testing.Answers;
import dealsmith.testing.Cases;
import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import dealsmith.testing.Markets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answers come from a separate implementation, with a plain search. */
class KnownOffersTest {
  private static final List<String> BUYERS =
      IntStream.range(0, 12).mapToObj(column -> Offers.buyer(column)).toList();

  @ParameterizedTest
  @CsvSource({
    "retargeting, 0",
    "common-value, 0",
    "flat-bidders, 0",
    "retargeting, 0.3",
    "common-value, 0.3",
    "flat-bidders, 0.3"
  })
  void replayGivesTheFiguresAndTheSearchEarnsAsMuch(String unit, double shading) {
    JsonNode known =
        Cli.json(Answers.CASES.resolve("markets.offers.json"))
            .path(shading > 0 ? "first-price, shading 0.3" : "second-price")
            .path(unit);
    Bidders rule = Offers.rule(shading);
    double[][] bids = Cases.bids("markets", unit, BUYERS);
    List<Scenario> bare = Markets.scenarios(List.<double[][]>of(bids), 3, rule);
    List<Deal> deals =
        Logs.lines(known.path("deals")).stream()
            .map(deal -> new Deal(deal.buyer(), deal.price(), deal.share()))
            .toList();
    Scenario floored =
        Offers.await(
            bare,
            bare.get(0)
                .with(new UnitPolicy(deals, bare.get(0).today()))
                .withBestFloor(PriceStep.of(0.01)));
    assertThat(floored.auction().floors()[0]).isEqualTo(known.path("open_floor").asDouble());

    Evaluation replayed = Offers.await(bare, Evaluation.of(List.of(floored)));
    assertMoney(replayed.today(), known.path("today"));
    assertMoney(replayed.revenue(), known.path("revenue"));
    for (String holder : replayed.holders()) {
      JsonNode figures = known.path("holders").path(holder);
      Evaluation.Standing standing = replayed.of(holder);
      assertMoney(standing.payment(), figures.path("payment"));
      assertMoney(standing.surplus(), figures.path("surplus"));
      assertMoney(standing.surplusIfDeclines(), figures.path("surplus_if_declines"));
      assertMoney(standing.revenueIfDeclines(), figures.path("revenue_if_declines"));
    }
    assertMoney(
        Offers.await(
                bare,
                bare.get(0)
                    .withBestFloor(PriceStep.of(0.01))
                    .then(alone -> Evaluation.of(List.of(alone))))
            .revenue(),
        known.path("floor_alone_revenue"));

    Evaluation found =
        Offers.design(Markets.scenarios(List.<double[][]>of(bids), 1, rule), Offers.terms(5));
    assertThat(found.revenue() / 1000).isGreaterThan(known.path("revenue").asDouble() - 1e-9);
    assertThat(found.holders()).hasSizeLessThanOrEqualTo(5);
  }

  @Test
  void fiveBuyersGainNoLessThanThree() {
    Bidders rule = Offers.rule(0);
    List<double[][]> units =
        Stream.of("u0", "u1")
            .map(unit -> Cases.bids("four-buyers", unit, List.of("b0", "b1", "b2", "b3")))
            .toList();
    double three = Offers.design(Markets.scenarios(units, 1, rule), Offers.terms(3)).gain();
    assertThat(three / 1000).isGreaterThan(0.2985);
    assertThat(Offers.design(Markets.scenarios(units, 1, rule), Offers.terms(5)).gain())
        .isGreaterThanOrEqualTo(three);
  }

  private static void assertMoney(double cpms, JsonNode known) {
    assertThat(cpms / 1000).isCloseTo(known.asDouble(), within(1e-9));
  }
}
