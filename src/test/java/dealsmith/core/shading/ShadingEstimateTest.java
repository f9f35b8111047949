package dealsmith.core.shading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.testing.Markets;
import dealsmith.testing.ShadedMarket;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShadingEstimateTest {
  private static final int AUCTIONS = 30_000;

  private static ShadingEstimate.Unit unit(Market market, double rate) {
    List<String> names =
        IntStream.range(0, market.buyers()).mapToObj(i -> Character.toString('A' + i)).toList();
    return new ShadingEstimate.Unit(Roster.of(names), rate, market.await(CloseWins::of));
  }

  private static ShadingEstimate estimate(ShadingEstimate.Unit... units) {
    return ShadingEstimate.of(List.of(units)).orElseThrow();
  }

  private static ShadingEstimate estimate(double[][] bids, int top) {
    return estimate(unit(Market.inMemory(List.of(Markets.block(bids, top))), 1));
  }

  @Test
  void followsTheFormulaByHand() {
    // A: U = 10 + 20 + 4 + 19, D = 10, and wins 10 + 20 + 4 / 2. B: U = 19 + 4 + 20 + 6, D = 6, and
    // wins 4 / 2 + 20 + 6.
    double[][] bids = {{10, 5}, {20, 19}, {4, 4}, {19, 20}, {0, 6}, {0, 0}};
    double a = 1 - 43 / (1.1 * 53 - 0.9 * 10);
    double b = 1 - 43 / (1.1 * 49 - 0.9 * 6);
    for (Market market : List.of(Markets.of(bids), Markets.halved(bids))) {
      ShadingEstimate found = estimate(unit(market, 1));
      assertThat(found.byBuyer().get("A")).isCloseTo(a, within(1e-12));
      assertThat(found.byBuyer().get("B")).isCloseTo(b, within(1e-12));
      assertThat(found.overall()).isCloseTo(1 - 60 / (32 / (1 - a) + 28 / (1 - b)), within(1e-12));
    }
  }

  @Test
  void aRaisedBidThatOnlyTiesWinsNothingAndAnUnbeatenBuyerIsCapped() {
    // In floating point, 1.1 * 3 is above 3.3.
    ShadingEstimate found = estimate(new double[][] {{3.3, 3}, {9, 1}, {500, 1}}, 2);
    assertThat(found.byBuyer()).containsExactly(Map.entry("A", 0.95));
    assertThat(found.overall()).isCloseTo(0.95, within(1e-12));
  }

  @Test
  void adUnitsCountByTheirSizeInTheLogNotInTheSample() {
    double[][] close = {{10, 9.5}, {9.5, 10}};
    double[][] clear = {{10, 1}, {1, 10}};
    // Each buyer: U = 4 * 19.5 + 10, D = 10.
    assertThat(estimate(unit(Markets.of(close), 0.25), unit(Markets.of(clear), 1)).overall())
        .isCloseTo(1 - 78 / (1.1 * 88 - 0.9 * 10), within(1e-12));
  }

  @Test
  void thereIsNoneWithoutBids() {
    assertThat(ShadingEstimate.of(List.of(unit(Markets.of(new double[][] {{0, 0}}), 1)))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"10, 0.2", "8, 0.4", "5, 0.55", "4, 0.9", "3, 1.2"})
  void findsAFixedFactorWithinFivePointsEvenWithMostBuyersPooled(int buyers, double spread) {
    ShadedMarket market = ShadedMarket.of(AUCTIONS, buyers, spread, 1, 1);
    ShadingEstimate found = estimate(market.bids(), buyers);

    assertThat(found.overall()).isCloseTo(market.shading(), within(0.05));
    assertThat(estimate(market.bids(), 1).overall()).isCloseTo(market.shading(), within(0.05));
  }

  @ParameterizedTest
  @CsvSource({
    "10, 0.2, 0.005",
    "8, 0.4, -0.04",
    "5, 0.55, -0.06",
    "4, 0.9, -0.10",
    "3, 1.2, -0.10"
  })
  void errsAsDocumentedWhereBuyersLearnABidForEachValue(int buyers, double spread, double error) {
    ShadedMarket market = ShadedMarket.of(AUCTIONS, buyers, spread, 20, 1);
    assertThat(estimate(market.bids(), buyers).overall() - market.shading())
        .isCloseTo(error, within(0.005));
  }
}
