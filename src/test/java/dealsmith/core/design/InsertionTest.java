package dealsmith.core.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.market.Owners;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Deal;
import dealsmith.testing.Markets;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class InsertionTest {
  /** One impression at 0.3 earns what three at 0.1 do, although 3 x 0.1 is a larger double. */
  @Test
  void aTieGoesToTheHigherThreshold() {
    Pricing noMinimums = new Pricing(0, false, false, 0.01);
    DraftSimulator simulator =
        new DraftSimulator(
            Markets.block(new double[][] {{0.3}, {0.1}, {0.1}}, 1),
            new DealSearch.Rules(noMinimums, new int[] {1, 1, 1, 1}, null, 0));
    assertThat(Insertion.candidates(simulator, simulator.play(List.of()), 0))
        .containsExactly(new Insertion.Candidate(0, Threshold.from(0, PriceLevel.of(0.3)), 0.3));
  }

  /** Every place and threshold, worked out from what each impression yields now. */
  @Property(tries = 300, seed = "15")
  void theFirstCandidateGainsMost(
      @ForAll long seed, @ForAll boolean minimums, @ForAll boolean falling) {
    double[][] bids = Markets.small(seed);
    int top = bids[0].length;
    Random random = new Random(seed);
    double share = minimums ? 0.1 * random.nextInt(4) : 0;
    DealSearch.Rules terms =
        new DealSearch.Rules(
            new Pricing(share, minimums, falling, 0.01), new int[] {2, 2, 2, 2}, null, 0);
    DraftSimulator simulator = new DraftSimulator(Markets.block(bids, top), terms);
    Draft plan =
        simulator.play(
            random
                .ints(2, 0, top)
                .mapToObj(other -> Threshold.from(other, PriceLevel.of(1 + random.nextInt(4))))
                .toList());
    int buyer = random.nextInt(top);
    double best = 0;
    for (int place = 0; place <= plan.deals().size(); place++) {
      double ceiling = falling && place > 0 ? plan.deals().get(place - 1).price() - 0.01 : 1e9;
      double least = falling && place < plan.deals().size() ? plan.deals().get(place).price() : 0;
      for (double[] at : bids) {
        double count = 0;
        double total = 0;
        double cost = 0;
        double lowest = 1e9;
        double next = 0;
        for (int auction = 0; auction < bids.length; auction++) {
          int owner = plan.owners().of(auction);
          double bid = owner >= place ? bids[auction][buyer] : 0;
          if (bid > 0 && bid >= at[buyer]) {
            count++;
            total += bid;
            lowest = Math.min(lowest, bid);
            Deal deal = owner == Owners.NONE ? null : plan.deals().get(owner);
            cost +=
                deal == null
                    ? 0
                    : minimums ? (1 - share) * bids[auction][deal.buyer()] : deal.price();
          } else {
            next = Math.max(next, bid);
          }
        }
        double asked = minimums ? (1 - share) * total / count : lowest;
        double price = Math.min(ceiling, asked);
        boolean tempted = minimums && next > asked + 1e-9;
        best =
            count > 0 && !tempted && price >= least ? Math.max(best, price * count - cost) : best;
      }
    }
    List<Insertion.Candidate> found = Insertion.candidates(simulator, plan, buyer);
    assertThat(found.isEmpty() ? 0 : found.get(0).gain()).isCloseTo(best, within(1e-9));
  }
}
