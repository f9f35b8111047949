package dealsmith.core.sale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SaleTest {
  private static final Market MARKET =
      Markets.of(new double[][] {{10, 4}, {8, 9}, {1, 3}, {0, 2}, {6, 0}});

  @ParameterizedTest
  @CsvSource({
    // price, minimum, impressions, value
    "5, 0.2, 3, 24", // buys past the minimum what is worth more than the price
    "6, 0.2, 2, 18", // but not what is worth just the price
    "6, 0, 3, 24", // unless it has no minimum
    "9, 0.5, 2.5, 21", // a minimum splits a tie
    "9, 0.9, 4.5, 25", // and goes down to impressions worth nothing
    "11, 0, 0, 0"
  })
  void aBuyerRespondsToPriceAndMinimum(
      double price, double minimum, double impressions, double value) {
    Ledger outcome = Markets.replay(MARKET, UnitPolicy.of(List.of(new Deal(0, price, minimum))));
    assertThat(outcome.purchases().get(0).impressions()).isCloseTo(impressions, within(1e-12));
    assertThat(outcome.welfare()).isCloseTo(value, within(1e-12));
    assertThat(outcome.revenue()).isCloseTo(price * impressions, within(1e-12));
    assertThat(outcome.safeRevenue())
        .isCloseTo(Math.min(value, price * impressions), within(1e-12));
  }

  @Property(tries = 500, seed = "31")
  void anyPolicySellsAsTheNaiveSimulatorDoes(
      @ForAll long seed, @ForAll boolean firstPrice, @ForAll boolean keepsLogged) {
    Random random = new Random(seed);
    double[][] bids = Markets.small(seed);
    int buyers = bids[0].length;
    double[] shading =
        random.ints(buyers, 0, 4).mapToDouble(n -> firstPrice ? 0.25 * n : 0).toArray();
    double[] floors = random.ints(buyers + 1, 0, 9).mapToDouble(n -> 0.75 * n).toArray();
    double[] logged = random.ints(bids.length, 0, 4).asDoubleStream().toArray();
    List<Deal> deals =
        random
            .ints(random.nextInt(3), 0, buyers)
            .mapToObj(buyer -> new Deal(buyer, 1 + random.nextInt(5), 0.2 * random.nextInt(4)))
            .toList();
    Auction auction =
        new Auction(
            firstPrice ? Bidders.firstPrice(shading) : Bidders.SECOND_PRICE, floors, keepsLogged);

    Ledger sold =
        Markets.replay(
            Market.inMemory(List.of(Markets.block(bids, logged, buyers))),
            new UnitPolicy(deals, auction));

    NaiveSale naive =
        new NaiveSale(
            bids,
            deals.stream()
                .map(deal -> new NaiveSale.Line(deal.buyer(), deal.price(), deal.minShare()))
                .toList(),
            new NaiveSale.Rules(firstPrice, shading, floors, logged, keepsLogged));
    assertThat(sold.revenue()).isCloseTo(naive.revenue(), within(1e-9));
    assertThat(sold.safeRevenue()).isCloseTo(naive.safeRevenue(), within(1e-9));
    for (int buyer = 0; buyer < buyers; buyer++) {
      assertThat(sold.surplus(buyer)).isCloseTo(naive.surplus(buyer), within(1e-9));
    }
  }

  @Test
  void safeRevenueCapsEachBuyerOverAllItsDeals() {
    // A pays 12 for 10 and then 10 for 14. B pays 8 for 5.
    Ledger outcome =
        Markets.replay(
            MARKET,
            UnitPolicy.of(List.of(new Deal(0, 12, 0.2), new Deal(0, 5, 0), new Deal(1, 4, 1))));
    assertThat(outcome.revenue()).isCloseTo(30, within(1e-12));
    assertThat(outcome.safeRevenue()).isCloseTo(27, within(1e-12));
  }
}
