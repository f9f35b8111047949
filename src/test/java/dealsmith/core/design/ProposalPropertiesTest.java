package dealsmith.core.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.Ledger;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    Bidders rule = firstPrice ? Bidders.firstPrice(0.1 * random.nextInt(6)) : Bidders.SECOND_PRICE;
    Pricing pricing = new Pricing(minimums ? 0.1 * random.nextInt(6) : 0, minimums, falling, 0.01);
    int excluded = random.nextInt(6);

    Evaluation.Unit unit =
        Markets.designed(
            Markets.scenario(market, values.length, rule),
            Markets.proposer(pricing, 2, Markets.buyer(excluded)));

    Ledger proposed = unit.signed();
    assertThat(unit.today().revenue())
        .isCloseTo(
            Arrays.stream(values)
                .mapToDouble(auction -> nthHighest(auction, firstPrice ? 1 : 2))
                .sum(),
            within(1e-9));
    assertThat(proposed.revenue()).isGreaterThanOrEqualTo(unit.today().revenue());
    assertThat(Markets.replay(market, proposed.policy()).revenue())
        .isCloseTo(proposed.revenue(), within(1e-9));
    List<Deal> deals = proposed.policy().deals();
    for (int place = 0; place < deals.size(); place++) {
      Deal deal = deals.get(place);
      assertThat(deal.buyer()).isNotEqualTo(excluded);
      assertThat(BigDecimal.valueOf(deal.price()).scale()).isLessThanOrEqualTo(2);
      assertThat(deal.minShare() > 0).isEqualTo(minimums);
      assertThat(deals)
          .filteredOn(other -> other.buyer() == deal.buyer())
          .hasSizeLessThanOrEqualTo(minimums ? 2 : 1);
      assertThat(proposed.purchases().get(place).payment())
          .isLessThan(proposed.purchases().get(place).value() + 1e-9);
      if (falling && place > 0) {
        assertThat(deal.price()).isLessThan(deals.get(place - 1).price());
      }
    }
  }

  /** The proposal is at least as good as the best single deal, found by trying every one. */
  @Property(tries = 300, seed = "10")
  void itFindsTheGainOfAnySingleDeal(@ForAll long seed) {
    double[][] values = Markets.small(seed);
    NaiveSale.Rules rules = NaiveSale.Rules.plain(values);
    double best = new NaiveSale(values, List.of(), rules).revenue();
    for (int buyer = 0; buyer < values[0].length; buyer++) {
      int column = buyer;
      for (double[] threshold : values) {
        double[] taken =
            Arrays.stream(values)
                .mapToDouble(auction -> auction[column])
                .filter(value -> value > 0 && value >= threshold[column])
                .toArray();
        NaiveSale.Line line =
            new NaiveSale.Line(
                buyer,
                Arrays.stream(taken).average().orElse(0),
                (double) taken.length / values.length);
        best =
            taken.length == 0
                ? best
                : Math.max(best, new NaiveSale(values, List.of(line), rules).revenue());
      }
    }
    Appraised appraisal = appraise(Markets.of(values), 0);
    assertThat(appraisal.proposed().revenue()).isGreaterThan(best * (1 - 1e-3) - 1e-9);
    assertThat(new NaiveSale(values, lines(appraisal.proposed()), rules).revenue())
        .isCloseTo(appraisal.proposed().revenue(), within(1e-9));
  }

  @Property(tries = 200, seed = "11")
  void withoutMinimumsOnlyEachBuyersCheapestDealStands(@ForAll long seed) {
    double[][] values = Markets.small(seed);
    Appraised appraisal = appraise(Markets.of(values), 0.1);
    List<NaiveSale.Line> all = lines(appraisal.proposed());
    List<NaiveSale.Line> standing = new ArrayList<>();
    for (NaiveSale.Line line : all) {
      if (all.stream()
          .noneMatch(other -> other.buyer() == line.buyer() && other.price() < line.price())) {
        standing.add(new NaiveSale.Line(line.buyer(), line.price(), 0));
      }
    }
    assertThat(appraisal.beside().withoutMinimums().revenue())
        .isCloseTo(
            new NaiveSale(values, standing, NaiveSale.Rules.plain(values)).revenue(), within(1e-9));
  }

  @Property(tries = 300, seed = "12")
  void floorsAloneBeatAnyOneFloorWithOrWithoutTheLoggedOnes(
      @ForAll long seed, @ForAll boolean firstPrice) {
    double shading = firstPrice ? 0.3 : 0;
    double[][] values = Markets.small(seed);
    Random random = new Random(seed);
    double[] logged = random.doubles(values.length).map(draw -> Math.floor(6 * draw) / 2).toArray();
    int top = 1 + random.nextInt(values[0].length);
    Ledger floors =
        appraise(
                Market.inMemory(List.of(Markets.block(values, logged, top))),
                0.2,
                firstPrice ? Bidders.firstPrice(shading) : Bidders.SECOND_PRICE)
            .beside()
            .floors();

    for (double floor :
        Arrays.stream(values)
            .flatMapToDouble(Arrays::stream)
            .map(bid -> bid / (1 - shading))
            .toArray()) {
      for (boolean kept : List.of(true, false)) {
        NaiveSale.Rules one =
            new NaiveSale.Rules(
                    firstPrice,
                    shading,
                    NaiveSale.Rules.of(values, false, 0, floor).floors(),
                    logged)
                .keepingLogged(kept);
        assertThat(floors.revenue())
            .isGreaterThan(new NaiveSale(values, List.of(), one).revenue() - 1e-9);
      }
    }
    Auction found = floors.policy().auction();
    double[] each =
        IntStream.range(0, values[0].length)
            .mapToDouble(buyer -> found.floors()[Math.min(top, buyer)])
            .toArray();
    boolean kept = found.loggedFloors();
    assertThat(
            new NaiveSale(
                    values,
                    List.of(),
                    new NaiveSale.Rules(firstPrice, shading, each, logged).keepingLogged(kept))
                .revenue())
        .isCloseTo(floors.revenue(), within(1e-9));
    for (int buyer = 0; buyer < top; buyer++) {
      for (double[] auction : values) {
        double[] changed = each.clone();
        changed[buyer] = auction[buyer] / (1 - shading);
        assertThat(
                new NaiveSale(
                        values,
                        List.of(),
                        new NaiveSale.Rules(firstPrice, shading, changed, logged)
                            .keepingLogged(kept))
                    .revenue())
            .isLessThan(floors.revenue() + 1e-4);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void thoseOutsideTheTopGetAFloorOfTheirOwn(double shading) {
    // A pays its value of 10 twice, and B, who is not in the top, its value of 3 twice.
    double[][] values = {{10, 0}, {10, 0}, {0, 3}, {0, 3}, {0, 1}};
    Bidders rule = shading > 0 ? Bidders.firstPrice(shading) : Bidders.SECOND_PRICE;
    double[][] bids =
        Arrays.stream(values)
            .map(row -> Arrays.stream(row).map(value -> value * (1 - shading)).toArray())
            .toArray(double[][]::new);
    Ledger floors =
        appraise(Market.inMemory(List.of(Markets.block(bids, 1))), 0.2, rule).beside().floors();
    assertThat(floors.revenue()).isCloseTo(26, within(1e-9));
    assertThat(floors.policy().auction().floors()).containsExactly(10, 3);
  }

  @Test
  void aBidThatRefusedALoggedFloorDoesNotRiseToOurs() {
    // At a shading of a half the bid of 0.80 would be worth 1.60, but it stayed under a floor of 1.
    Market market =
        Market.inMemory(List.of(Markets.block(new double[][] {{0.8}}, new double[] {1}, 1)));
    assertThat(appraise(market, 0.2, Bidders.firstPrice(0.5)).beside().floors().revenue())
        .isEqualTo(0.8);
  }

  @Test
  void atTheBreakEvenShareTheSameDealsEarnWhatTodayDoes() {
    double[][] values = Markets.lognormal(400, 3, 7);
    Appraised appraisal = appraise(Markets.of(values), 0.2);
    double scale = (1 - appraisal.beside().breakEven().buyerShare()) / 0.8;
    List<NaiveSale.Line> cheaper =
        lines(appraisal.proposed()).stream()
            .map(line -> new NaiveSale.Line(line.buyer(), scale * line.price(), line.share()))
            .toList();
    assertThat(new NaiveSale(values, cheaper, NaiveSale.Rules.plain(values)).revenue())
        .isCloseTo(appraisal.today().revenue(), withinPercentage(0.3));
  }

  private static Appraised appraise(Market market, double buyerShare) {
    return appraise(market, buyerShare, Bidders.SECOND_PRICE);
  }

  private static Appraised appraise(Market market, double buyerShare, Bidders rule) {
    Proposer proposer = Markets.proposer(new Pricing(buyerShare, true, false, 1e-6), 2);
    Evaluation.Unit unit = Markets.designed(Markets.scenario(market, 1, rule), proposer);
    return new Appraised(unit.today(), unit.signed(), Markets.appraised(unit, proposer));
  }

  private record Appraised(Ledger today, Ledger proposed, Appraisal beside) {}

  private static List<NaiveSale.Line> lines(Ledger outcome) {
    return outcome.policy().deals().stream()
        .map(deal -> new NaiveSale.Line(deal.buyer(), deal.price(), deal.minShare()))
        .toList();
  }

  private static double nthHighest(double[] values, int n) {
    return values.length < n ? 0 : Arrays.stream(values).sorted().toArray()[values.length - n];
  }
}
