package dealsmith.core.sale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LeadersTest {
  private static final int AUCTIONS = 30;

  /** Three top buyers and two others, whose floors move a few at a time, as in a search. */
  @Property(tries = 150, seed = "24")
  void afterAnyMovesItGivesTheRevenueAndTheCurvesOfTheAuction(
      @ForAll long seed, @ForAll boolean firstPrice, @ForAll boolean floored) {
    Random random = new Random(seed);
    double[][] bids =
        Markets.draw(
            AUCTIONS, () -> random.ints(5, -3, 9).mapToDouble(bid -> Math.max(0, bid)).toArray());
    double[] shading = firstPrice ? new double[] {0.5, 0, 0.25, 0.2, 0.2} : new double[5];
    double[] logged = random.ints(AUCTIONS, 0, floored ? 5 : 1).asDoubleStream().toArray();
    double[] weights = random.ints(AUCTIONS, 0, 3).mapToDouble(halves -> halves / 2.0).toArray();
    ToDoubleFunction<Auction> earns =
        auction -> {
          double[] floors = Arrays.copyOf(auction.floors(), 5);
          floors[4] = floors[3];
          return IntStream.range(0, AUCTIONS)
              .mapToDouble(
                  at ->
                      weights[at]
                          * new NaiveSale(
                                  new double[][] {bids[at]},
                                  List.of(),
                                  new NaiveSale.Rules(
                                      firstPrice, shading, floors, new double[] {logged[at]}, true))
                              .revenue())
              .sum();
        };
    Leaders leaders = new Leaders(Markets.block(bids, logged, 3), weights);
    Auction auction =
        Auction.today(3, firstPrice ? Bidders.firstPrice(shading) : Bidders.SECOND_PRICE);

    for (int move = 0; move < 12; move++) {
      for (int buyer : random.ints(2, 0, 4).toArray()) {
        auction =
            auction.with(buyer, random.nextInt(6) == 0 ? Auction.OUT : random.nextInt(20) / 2.0);
      }
      int buyer = random.nextInt(3);
      double floor = random.nextInt(24) / 2.0;
      // The finer step puts most bids beyond the steps that have a place each.
      PriceStep step = PriceStep.of(random.nextBoolean() ? 0.5 : 0.125);
      assertThat(leaders.curve(auction, buyer, step).revenueAt(floor))
          .isCloseTo(
              earns.applyAsDouble(auction.with(buyer, floor))
                  - earns.applyAsDouble(auction.with(buyer, Auction.OUT)),
              within(1e-9));
      assertThat(leaders.revenue(auction)).isCloseTo(earns.applyAsDouble(auction), within(1e-9));
    }
  }
}
