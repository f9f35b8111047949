package dealsmith.core.design.offer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.common.Lists;
import dealsmith.core.design.Pricing;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.PriceLimits;
import dealsmith.core.evaluation.Rescoring;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.PriceStep;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Designs on tiny markets, checked against a naive simulator that goes auction by auction. */
class OfferPropertiesTest {
  private static final int BUYERS = 4;
  private static final double NOISE = 1e-7;

  private static double[][] market(Random random, int buyers) {
    return Markets.draw(
        4 + random.nextInt(12),
        () ->
            DoubleStream.generate(
                    () ->
                        random.nextInt(3) == 0
                            ? 0
                            : (1 + random.nextInt(8)) * (random.nextInt(8) == 0 ? 3.5 : 0.5))
                .limit(buyers)
                .toArray());
  }

  private static List<double[][]> units(Random random) {
    return Stream.generate(() -> market(random, BUYERS)).limit(1 + random.nextInt(3)).toList();
  }

  /** A figure summed over the ad units, with one buyer declining, or none for -1. */
  private static double total(
      List<double[][]> units,
      List<Scenario> scenarios,
      int declining,
      ToDoubleFunction<NaiveSale> figure) {
    return IntStream.range(0, units.size())
        .mapToDouble(
            u -> figure.applyAsDouble(Offers.naive(units.get(u), scenarios.get(u), declining)))
        .sum();
  }

  private static double lead(List<double[][]> units, List<Scenario> scenarios, int buyer) {
    return total(units, scenarios, -1, sale -> sale.surplus(buyer))
        - total(units, scenarios, buyer, sale -> sale.surplus(buyer));
  }

  /** The lowest of the floors that earn most, found by trying each step. */
  private static double bestFloor(double[][] bids, Scenario scenario, double step) {
    double best = 0;
    double most = -1;
    for (int steps = 0; steps * step <= 60; steps++) {
      double revenue = Offers.naive(bids, scenario, -1, steps * step).auctionRevenue;
      if (revenue > most * (1 + 1e-9) + 1e-12) {
        best = steps * step;
        most = revenue;
      }
    }
    return best;
  }

  @Property(tries = 150, seed = "20")
  void offersKeepEveryRule(@ForAll long seed, @ForAll boolean firstPrice, @ForAll boolean falling) {
    Random random = new Random(seed);
    List<double[][]> units = units(random);
    Bidders rule = firstPrice ? Bidders.firstPrice(0.5, 0, 0.2, 0.375) : Bidders.SECOND_PRICE;
    boolean minimums = random.nextInt(5) > 0;
    Map<String, Double> budgets =
        Map.of(Offers.buyer(random.nextInt(BUYERS + 2)), 1.0 + random.nextInt(25));
    Terms terms =
        new Terms(
            new Pricing(0, minimums, falling, 0.25),
            new Terms.Signing(minimums, 0.05 * random.nextInt(3)),
            new Terms.Buyers(
                random.nextInt(4), budgets, Set.of(Offers.buyer(random.nextInt(3 * BUYERS)))),
            new Terms.Search(1 + random.nextInt(2), 0.0002, 1));
    List<Scenario> bare = Markets.scenarios(units, 1 + random.nextInt(2), rule);
    Evaluation found = Offers.design(bare, terms);
    List<Scenario> scenarios = found.scenarios();

    assertThat(found.revenue())
        .isCloseTo(total(units, scenarios, -1, NaiveSale::revenue), within(NOISE));
    assertThat(found.today()).isCloseTo(total(units, bare, -1, NaiveSale::revenue), within(NOISE));
    assertThat(found.holders().size())
        .isLessThanOrEqualTo(terms.buyers().most() == 0 ? BUYERS : terms.buyers().most());
    for (String buyer : found.holders()) {
      int column = bare.get(0).roster().numberOf(buyer);
      double payment = total(units, scenarios, -1, sale -> sale.paid[column]);
      Evaluation.Standing standing = found.of(buyer);
      assertThat(buyer).isNotIn(terms.buyers().excluded());
      assertThat(payment)
          .isCloseTo(standing.payment(), within(NOISE))
          .isLessThan(terms.budget(buyer) + NOISE);
      assertThat(lead(units, scenarios, column))
          .isCloseTo(standing.lead(), within(NOISE))
          .isGreaterThan(minimums ? terms.signing().margin() * payment - NOISE : -1e9);
      assertThat(standing.surplusToday())
          .isCloseTo(total(units, bare, -1, sale -> sale.surplus(column)), within(NOISE));
      assertThat(standing.revenueIfDeclines())
          .isCloseTo(total(units, scenarios, column, NaiveSale::revenue), within(NOISE));
    }
    for (int u = 0; u < units.size(); u++) {
      double[][] bids = units.get(u);
      List<Deal> deals = scenarios.get(u).policy().deals();
      assertThat(scenarios.get(u).auction().floors()[0])
          .isEqualTo(bestFloor(bids, scenarios.get(u), 0.25));
      assertThat(Offers.naive(bids, scenarios.get(u), -1).revenue())
          .isGreaterThan(
              Offers.naive(bids, bare.get(u), -1, bestFloor(bids, bare.get(u), 0.25)).revenue()
                  - NOISE);
      for (int place = 0; place < deals.size(); place++) {
        assertThat(deals.get(place).price())
            .isPositive()
            .isEqualTo(Math.rint(4 * deals.get(place).price()) / 4);
        assertThat(deals.get(place).minShare() > 0).isEqualTo(minimums);
        assertThat(
                !falling || place == 0 || deals.get(place).price() < deals.get(place - 1).price())
            .isTrue();
      }
    }
  }

  @Property(tries = 100, seed = "21")
  void signedLinesStandAndNoNewLineWrongsTheirBuyers(@ForAll long seed) {
    Random random = new Random(seed);
    List<double[][]> units = units(random);
    Bidders rule = Offers.rule(0);
    List<Scenario> signed =
        Markets.scenarios(units, 1 + random.nextInt(2), rule).stream()
            .map(
                scenario ->
                    scenario.with(
                        new UnitPolicy(
                            IntStream.of(1, 0)
                                .filter(buyer -> random.nextBoolean())
                                .mapToObj(
                                    buyer ->
                                        new Deal(
                                            buyer,
                                            0.5 + random.nextInt(3),
                                            0.1 * random.nextInt(5)))
                                .toList(),
                            scenario.today())))
            .toList();
    List<Scenario> alone =
        Offers.await(
            signed, Pending.each(signed, scenario -> scenario.withBestFloor(PriceStep.of(0.01))));
    Evaluation found = Offers.design(signed, Offers.terms(3));
    assertThat(found.holders()).hasSizeLessThanOrEqualTo(3);
    assertThat(found.revenue()).isGreaterThan(total(units, alone, -1, NaiveSale::revenue) - NOISE);
    for (String buyer : signed.stream().flatMap(scenario -> scenario.holders().stream()).toList()) {
      int column = signed.get(0).roster().numberOf(buyer);
      assertThat(lead(units, found.scenarios(), column))
          .isGreaterThan(Math.min(0, lead(units, alone, column)) - NOISE);
    }
    Set<Integer> holders =
        signed.stream()
            .flatMap(scenario -> scenario.policy().holders().stream())
            .collect(Collectors.toSet());
    for (int u = 0; u < units.size(); u++) {
      assertThat(
              found.scenarios().get(u).policy().deals().stream()
                  .filter(deal -> holders.contains(deal.buyer())))
          .containsExactlyElementsOf(signed.get(u).policy().deals());
    }
  }

  @Property(tries = 80, seed = "22")
  void atALinesLimitsOneSideDoesJustAsWellByDeclining(
      @ForAll long seed, @ForAll boolean firstPrice) {
    List<double[][]> units = units(new Random(seed));
    Bidders rule = Offers.rule(firstPrice ? 0.4 : 0);
    Evaluation found = Offers.design(Markets.scenarios(units, 1, rule), Offers.terms(3));
    List<Scenario> scenarios = found.scenarios();
    List<List<PriceLimits>> limits = Offers.await(scenarios, PriceLimits.of(found, 0.01));
    for (int u = 0; u < units.size(); u++) {
      for (int place = 0; place < limits.get(u).size(); place++) {
        int buyer = scenarios.get(u).policy().deals().get(place).buyer();
        double declined = total(units, scenarios, buyer, NaiveSale::revenue);
        double walkAway = limits.get(u).get(place).walkAway();
        double breakEven = limits.get(u).get(place).breakEven();
        assertThat(lead(units, at(scenarios, u, place, walkAway), buyer)).isBetween(-1e-6, 0.05);
        assertThat(lead(units, at(scenarios, u, place, walkAway + 0.005), buyer)).isNegative();
        double atBreakEven =
            total(units, at(scenarios, u, place, breakEven), -1, NaiveSale::revenue);
        assertThat(atBreakEven).isGreaterThan(declined - 1e-6);
        // Revenue jumps where a price starts to tempt the buyer, so it may pass that level without
        // meeting it.
        if (breakEven > 0.002 && atBreakEven > declined + 1e-6) {
          assertThat(
                  total(units, at(scenarios, u, place, breakEven - 0.002), -1, NaiveSale::revenue))
              .isLessThan(declined);
        }
      }
    }
  }

  private static List<Scenario> at(List<Scenario> scenarios, int unit, int place, double price) {
    List<Deal> deals = new ArrayList<>(scenarios.get(unit).policy().deals());
    deals.set(place, deals.get(place).at(price));
    List<Scenario> changed = new ArrayList<>(scenarios);
    changed.set(
        unit, scenarios.get(unit).with(new UnitPolicy(deals, scenarios.get(unit).auction())));
    return changed;
  }

  @Property(tries = 80, seed = "23")
  void atAnotherShadingTheWorstOffLeaveFirst(@ForAll long seed) {
    List<double[][]> units = units(new Random(seed));
    Bidders rule = Offers.rule(0.5);
    List<Scenario> bare = Markets.scenarios(units, 1, rule);
    List<Scenario> designed = Offers.design(bare, Offers.terms(3)).scenarios();
    Rescoring rescored = Offers.await(bare, Rescoring.at(0.4, designed));
    List<Scenario> left =
        designed.stream().map(scenario -> scenario.under(Offers.rule(0.4))).toList();
    for (String leaver : rescored.left()) {
      int column = bare.get(0).roster().numberOf(leaver);
      assertThat(lead(units, left, column))
          .isNegative()
          .isCloseTo(leastLead(units, left), within(NOISE));
      left =
          left.stream().map(scenario -> scenario.with(scenario.policy().without(column))).toList();
    }
    assertThat(leastLead(units, left)).isGreaterThan(-NOISE);
    assertThat(rescored.evaluation().gain())
        .isCloseTo(
            total(units, left, -1, NaiveSale::revenue) - total(units, bare, -1, NaiveSale::revenue),
            within(NOISE));
  }

  private static double leastLead(List<double[][]> units, List<Scenario> scenarios) {
    return IntStream.range(0, BUYERS)
        .mapToDouble(buyer -> lead(units, scenarios, buyer))
        .min()
        .orElseThrow();
  }

  @Property(tries = 60, seed = "25")
  void aSignedDealNeverGetsAWorsePriority(@ForAll long seed) {
    Random random = new Random(seed);
    Bidders rule = Offers.rule(0);
    Deal cheap = new Deal(0, 0.5, 0.3, 1 + random.nextInt(2));
    List<Scenario> signed =
        Markets.scenarios(units(random), 1, rule).stream()
            .map(scenario -> scenario.with(new UnitPolicy(List.of(cheap), scenario.today())))
            .toList();
    for (Scenario scenario : Offers.design(signed, Offers.terms(4)).scenarios()) {
      assertThat(scenario.policy().deals().indexOf(cheap)).isBetween(0, cheap.signedPriority() - 1);
    }
  }

  @Property(tries = 12, seed = "26")
  void aLooserLimitOnBuyersNeverEarnsLess(@ForAll long seed) {
    List<double[][]> units = List.<double[][]>of(Markets.lognormal(150, BUYERS, seed));
    Bidders rule = Offers.rule(0);
    assertThat(
            IntStream.of(1, 2, 3, 5, 0)
                .mapToObj(
                    limit ->
                        Offers.design(Markets.scenarios(units, 1, rule), Offers.terms(limit))
                                .revenue()
                            + NOISE * (limit == 0 ? 6 : limit)))
        .isSorted();
  }

  @Test
  void oneLineMayCarryAnother() {
    // B keeps the floor at 10, so declining leaves A nothing. A's three impressions are worth 16.5,
    // and
    // may cost up to 16.5 / 1.05 / 3 = 5.24 each, which rounds down to 4. What that leaves A on
    // both ad
    // units pays for one step more on the first, where A now pays 18 for 16.5.
    double[][] unit = {{10, 0}, {3.5, 0}, {3, 0}, {0, 10}};
    Bidders rule = Offers.rule(0);
    Terms terms = Offers.terms(2, 5, Set.of(Offers.buyer(1)), 0);
    Evaluation found = Offers.design(Markets.scenarios(List.of(unit, unit), 1, rule), terms);
    assertThat(found.scenarios())
        .extracting(scenario -> scenario.policy().deals())
        .containsExactly(List.of(new Deal(0, 6, 0.75)), List.of(new Deal(0, 4, 0.75)));
    assertThat(found.units().get(0).of(Offers.buyer(0)).lead()).isCloseTo(-1.5, within(NOISE));
    assertThat(found.of(Offers.buyer(0)).lead()).isCloseTo(3, within(NOISE));
  }

  /**
   * Every order, every whole number of impressions and every price, for up to two of three buyers.
   */
  @Test
  void theSearchComesNearBruteForce() {
    Random random = new Random(24);
    Bidders rule = Offers.rule(0);
    Terms terms = Offers.terms(0.5, 2, Set.of(), 0);
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    for (int trial = 0; trial < 40; trial++) {
      double[][] bids =
          Markets.draw(
              5, () -> random.ints(3, -1, 7).mapToDouble(bid -> Math.max(0, bid)).toArray());
      ratios.accept(
          Offers.design(Markets.scenarios(List.<double[][]>of(bids), 1, rule), terms).revenue()
              / bruteForce(bids, List.of(), 5));
    }
    // As docs/internals/method.md rounds them. Part of an impression can earn more than whole ones
    // do.
    assertThat(ratios.getAverage()).isGreaterThan(0.995);
    assertThat(ratios.getMin()).isGreaterThan(0.905);
  }

  private static double bruteForce(double[][] bids, List<NaiveSale.Line> deals, double reach) {
    double floor = 0;
    NaiveSale sale = new NaiveSale(bids, deals, NaiveSale.Rules.plain(bids));
    for (int higher = 1; higher <= 6; higher++) {
      NaiveSale other = new NaiveSale(bids, deals, NaiveSale.Rules.of(bids, false, 0, higher));
      if (other.revenue() > sale.revenue() + NOISE) {
        sale = other;
        floor = higher;
      }
    }
    double best = sale.revenue();
    for (NaiveSale.Line deal : deals) {
      NaiveSale declined =
          new NaiveSale(
              bids,
              deals.stream().filter(other -> !other.equals(deal)).toList(),
              NaiveSale.Rules.of(bids, false, 0, floor));
      best =
          sale.surplus(deal.buyer()) - declined.surplus(deal.buyer())
                  < 0.05 * sale.paid[deal.buyer()] - NOISE
              ? 0
              : best;
    }
    for (int buyer = 0; buyer < 3 && deals.size() < 2; buyer++) {
      for (int count = 1;
          count <= reach && (deals.isEmpty() || deals.get(0).buyer() != buyer);
          count++) {
        for (double price = 0.5; price <= 6; price += 0.5) {
          List<NaiveSale.Line> longer =
              Lists.plus(deals, new NaiveSale.Line(buyer, price, count / reach));
          NaiveSale tried = new NaiveSale(bids, longer, NaiveSale.Rules.plain(bids));
          if (!tried.forcedWorthless) {
            best = Math.max(best, bruteForce(bids, longer, reach - tried.paid[buyer] / price));
          }
        }
      }
    }
    return best;
  }

  @Test
  void aBudgetGoesWhereItGainsMost() {
    List<List<BudgetSplit.Option>> units =
        List.of(
            List.of(new BudgetSplit.Option(10, 5), new BudgetSplit.Option(4, 3)),
            List.of(new BudgetSplit.Option(2, -1)),
            List.of(new BudgetSplit.Option(9, 4.5), new BudgetSplit.Option(6, 4)));
    assertThat(BudgetSplit.best(units, 10))
        .isEqualTo(new BudgetSplit(10, 7, List.of(1, BudgetSplit.NONE, 1)));
    assertThat(BudgetSplit.best(units, Double.POSITIVE_INFINITY).picks())
        .containsExactly(0, BudgetSplit.NONE, 0);
  }
}
