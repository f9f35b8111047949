package dealsmith.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.market.Auction;
import dealsmith.market.Market;
import dealsmith.mechanism.Designer;
import dealsmith.replay.Contract;
import dealsmith.replay.Outcome;
import dealsmith.search.Pricing;
import dealsmith.search.Terms;
import dealsmith.testing.Markets;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ProposalPropertiesTest {
  @Property(tries = 400, seed = "9")
  void aProposalKeepsToItsTermsAndNeverEarnsLessThanToday(
      @ForAll long seed,
      @ForAll boolean minimums,
      @ForAll boolean falling,
      @ForAll boolean firstPrice) {
    double[][] values = Markets.small(seed);
    Random random = new Random(seed);
    int top = 1 + random.nextInt(values[0].length);
    int half = values.length / 2;
    Market market =
        Market.inMemory(
            List.of(
                Markets.block(Arrays.copyOfRange(values, half, values.length), top),
                Markets.block(Arrays.copyOfRange(values, 0, half), top)));
    Pricing pricing =
        new Pricing(1, minimums ? 0.1 * random.nextInt(6) : 0, minimums, falling, 0.01)
            .withShading(firstPrice ? 0.1 * random.nextInt(6) : 0);
    Terms terms = new Terms(2, Set.of(random.nextInt(6)), pricing, Auction.today(top, firstPrice));

    Appraisal appraisal =
        market.await(here -> Appraisal.of(new Designer(here, Markets.OPTIONS), terms));

    Outcome proposed = appraisal.proposed();
    assertThat(appraisal.today().revenue())
        .isCloseTo(
            Arrays.stream(values)
                .mapToDouble(auction -> nthHighest(auction, firstPrice ? 1 : 2))
                .sum(),
            within(1e-9));
    assertThat(proposed.revenue()).isGreaterThanOrEqualTo(appraisal.today().revenue());
    assertThat(Markets.replay(market, proposed.scheme()).revenue())
        .isCloseTo(proposed.revenue(), within(1e-9));
    List<Contract> deals = proposed.scheme().deals();
    for (int place = 0; place < deals.size(); place++) {
      Contract deal = deals.get(place);
      assertThat(deal.advertiser()).isNotIn(terms.excluded());
      assertThat(BigDecimal.valueOf(deal.price()).scale()).isLessThanOrEqualTo(2);
      assertThat(deal.minShare() > 0).isEqualTo(minimums);
      assertThat(deals)
          .filteredOn(other -> other.advertiser() == deal.advertiser())
          .hasSizeLessThanOrEqualTo(minimums ? 2 : 1);
      assertThat(proposed.payment(place)).isLessThan(proposed.value(place) + 1e-9);
      if (falling && place > 0) {
        assertThat(deal.price()).isLessThan(deals.get(place - 1).price());
      }
    }
  }

  private static double nthHighest(double[] values, int n) {
    return values.length < n ? 0 : Arrays.stream(values).sorted().toArray()[values.length - n];
  }
}
