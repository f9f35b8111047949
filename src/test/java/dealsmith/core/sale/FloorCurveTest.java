package dealsmith.core.sale;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FloorCurveTest {
  @Property(tries = 300, seed = "32")
  void aBuyersBestFloorIsTheLowestThatEarnsMostGivenTheOthers(
      @ForAll long seed, @ForAll boolean firstPrice) {
    Random random = new Random(seed);
    double[][] bids =
        Markets.draw(
            12, () -> random.ints(4, -3, 9).mapToDouble(bid -> Math.max(0, bid)).toArray());
    double[] shading = {firstPrice ? 0.5 : 0, 0, firstPrice ? 0.2 : 0, firstPrice ? 0.2 : 0};
    double[] logged = random.ints(12, 0, 4).asDoubleStream().toArray();
    double[] floors = random.ints(3, 0, 6).asDoubleStream().toArray();
    // The last two buyers are outside the top, and share the floor of number 2.
    int buyer = random.nextInt(3);
    AuctionBlock block = Markets.block(bids, logged, 2);
    Auction auction =
        new Auction(firstPrice ? Bidders.firstPrice(shading) : Bidders.SECOND_PRICE, floors, true);

    FloorCurve.Point found =
        FloorCurve.of(block, new Inventory(block).weights(), auction, buyer, PriceStep.of(0.5))
            .best();

    double best = 0;
    double most = -1;
    for (double floor = 0; floor < 18; floor += 0.5) {
      double[] each = auction.with(buyer, floor).floors();
      double revenue =
          new NaiveSale(
                  bids,
                  List.of(),
                  new NaiveSale.Rules(
                      firstPrice,
                      shading,
                      new double[] {each[0], each[1], each[2], each[2]},
                      logged,
                      true))
              .revenue();
      best = revenue > most + 1e-9 ? floor : best;
      most = Math.max(most, revenue);
    }
    assertThat(found.floor()).isEqualTo(best);
  }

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
        Auction.today(3, firstPrice ? Bidders.firstPrice(shading) : Bidders.SECOND_PRICE);
    FloorCurve.Point found =
        Markets.halved(bids)
            .await(market -> FloorCurve.openFloor(market, List.of(), today, PriceStep.of(step)));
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
