package dealsmith.core.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.common.Lists;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.testing.Markets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DraftSimulatorTest {
  /** The search's own count of a plan's revenue is what a replay of its deals gives. */
  @Property(tries = 400, seed = "13")
  void aPlanEarnsWhatItsReplayEarns(
      @ForAll long seed, @ForAll boolean minimums, @ForAll boolean firstPrice) {
    double[][] bids = Markets.small(seed);
    Random random = new Random(seed);
    int top = bids[0].length;
    Bidders rule =
        firstPrice
            ? Bidders.firstPrice(
                random.ints(top, 0, 6).mapToDouble(tenths -> 0.1 * tenths).toArray())
            : Bidders.SECOND_PRICE;
    DealSearch.Rules terms =
        new DealSearch.Rules(
            new Pricing(0.1 * random.nextInt(5), minimums, random.nextBoolean(), 0.01),
            new int[] {2, 2, 2, 2},
            Auction.today(top, rule),
            0);
    List<Threshold> thresholds =
        random
            .ints(3, 0, top)
            .mapToObj(buyer -> Threshold.from(buyer, PriceLevel.of(0.5 + random.nextInt(4))))
            .toList();
    Draft plan = new DraftSimulator(Markets.block(bids, top), terms).play(thresholds);
    assertThat(plan.revenue())
        .isCloseTo(
            Markets.replay(Markets.of(bids), new UnitPolicy(plan.deals(), terms.auction()))
                .revenue(),
            within(1e-9));
  }

  /** With so many levels, a low ceiling tempts a buyer well past those that are summed at first. */
  @Property(tries = 200, seed = "17")
  void aPlanPlayedFromAnotherEarnsWhatItsReplayEarns(@ForAll long seed, @ForAll boolean minimums) {
    Random random = new Random(seed);
    double[][] bids = new double[150][];
    Arrays.setAll(
        bids,
        i -> random.ints(3, -200, 500).mapToDouble(cents -> Math.max(0, cents) / 100.0).toArray());
    Bidders rule = Bidders.SECOND_PRICE;
    DealSearch.Rules terms =
        new DealSearch.Rules(
            new Pricing(0.1 * random.nextInt(5), minimums, random.nextBoolean(), 0.01),
            new int[] {2, 2, 2, 2},
            Auction.today(3, rule),
            0);
    List<Threshold> thresholds =
        random
            .ints(5, 0, 3)
            .mapToObj(buyer -> Threshold.from(buyer, PriceLevel.of(random.nextDouble(1, 5))))
            .toList();
    DraftSimulator simulator = new DraftSimulator(Markets.block(bids, 3), terms);
    Draft near = simulator.play(Lists.removed(thresholds, random.nextInt(5)));

    Draft plan = simulator.play(thresholds, near);

    Ledger replayed =
        Markets.replay(Markets.of(bids), new UnitPolicy(plan.deals(), terms.auction()));
    assertThat(plan.revenue()).isCloseTo(replayed.revenue(), within(1e-9));
    assertThat(plan.deals()).isEqualTo(simulator.play(thresholds).deals());
  }
}
