package dealsmith.core.sale;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FloorCurveTest {
  /** A coarse step has more auctions than steps, and a fine one fewer. */
  @Property(tries = 40, seed = "14")
  void itIsTheLowestOfTheStepsThatEarnMost(
      @ForAll long seed, @ForAll boolean firstPrice, @ForAll boolean coarse) {
    Random random = new Random(seed);
    double[][] bids =
        Markets.draw(
            60, () -> random.ints(3, -3, 9).mapToDouble(bid -> Math.max(0, bid)).toArray());
    double step = coarse ? 2 : 0.125;
    double shading = firstPrice ? 0.4 : 0;
    Auction today =
        Auction.today(3, firstPrice ? new Bidders.FirstPrice(shading) : Bidders.secondPrice());
    FloorCurve found =
        Markets.halved(bids)
            .await(market -> FloorCurve.after(market, List.of(), today, PriceStep.of(step)));
    assertThat(found.auctions()).isEqualTo(60);
    for (double floor = 0; floor < 16; floor += step) {
      double revenue =
          new NaiveSale(bids, List.of(), NaiveSale.Rules.of(bids, firstPrice, shading, floor))
              .revenue();
      assertThat(revenue).isLessThan(found.revenue() + (floor < found.floor() ? -1e-9 : 1e-9));
      assertThat(floor != found.floor() || revenue > found.revenue() - 1e-9).isTrue();
    }
    assertThat(found.floor() % step).isZero();
  }
}
