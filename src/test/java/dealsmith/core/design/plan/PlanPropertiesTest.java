package dealsmith.core.design.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.common.Lists;
import dealsmith.core.design.Designer;
import dealsmith.core.design.Pricing;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Fold;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;

/** Plans on small markets, checked against a naive simulator that goes auction by auction. */
class PlanPropertiesTest {
  private static final int BUYERS = 4;
  private static final double NOISE = 1e-6;
  private static final double STEP = 0.25;

  /** Some ad units, on which buyers now and then bid many times their usual price. */
  private record Units(List<double[][]> bids, List<Scenario> today) {
    static Units of(Random random, boolean firstPrice) {
      List<double[][]> bids =
          Stream.generate(
                  () ->
                      Markets.draw(
                          20 + random.nextInt(30),
                          () ->
                              DoubleStream.generate(
                                      () ->
                                          random.nextBoolean()
                                              ? 0
                                              : (1 + random.nextInt(8))
                                                  * (random.nextInt(8) == 0 ? 3.5 : 0.5))
                                  .limit(BUYERS)
                                  .toArray()))
              .limit(1 + random.nextInt(3))
              .toList();
      return new Units(
          bids,
          Markets.scenarios(
              bids,
              1 + random.nextInt(2),
              firstPrice ? Bidders.firstPrice(0.5, 0, 0.2, 0.375) : Bidders.SECOND_PRICE));
    }

    /** A figure summed over the ad units, when only some buyers sign. */
    double total(
        List<UnitPolicy> policies, Set<String> signers, ToDoubleFunction<NaiveSale> figure) {
      Set<Integer> numbers =
          signers.stream().map(today.get(0).roster()::numberOf).collect(Collectors.toSet());
      return IntStream.range(0, bids.size())
          .mapToDouble(
              u -> figure.applyAsDouble(NaiveSale.of(bids.get(u), policies.get(u).only(numbers))))
          .sum();
    }
  }

  private static List<UnitPolicy> policies(Designer.Design design) {
    return design.evaluation().scenarios().stream().map(Scenario::policy).toList();
  }

  private static List<UnitPolicy> now(Designer.Design design) {
    return design.steps().first().stream().map(first -> first.ledger().policy()).toList();
  }

  @Property(tries = 120, seed = "40")
  void eachBuyerDoesBestToSignAndThePublisherCanStopAfterAnyStep(
      @ForAll long seed, @ForAll boolean firstPrice, @ForAll boolean falling) {
    Random random = new Random(seed);
    Units units = Units.of(random, firstPrice);
    double maxLoss = random.nextInt(3) == 0 ? 0.05 : 0;
    Terms terms =
        new Terms(
            new Pricing(0, true, falling, STEP),
            new Terms.Signing(true, 0.05 * random.nextInt(3), true, maxLoss),
            new Terms.Buyers(
                random.nextInt(4),
                Map.of(Markets.buyer(random.nextInt(BUYERS + 2)), 20.0 + random.nextInt(60)),
                Set.of(Markets.buyer(random.nextInt(3 * BUYERS)))),
            new Terms.Search(1 + random.nextInt(2), 0.0002, 1),
            new Terms.Scope(random.nextInt(4) > 0, 0, 2, 2));

    Designer.Design design = Plans.design(units.today, terms);

    List<UnitPolicy> plan = policies(design);
    List<String> order = design.steps().turns().order();
    Statistics.label("offers")
        .collect(Math.min(2, order.size()))
        .coverage(all -> all.check(2).count(count -> count > 10));
    double today =
        units.total(
            units.today.stream().map(Scenario::policy).toList(), Set.of(), NaiveSale::revenue);
    double alone = units.total(now(design), Set.of(), NaiveSale::revenue);
    assertThat(design.steps().gains().get(0)).isCloseTo(alone - today, within(NOISE));
    assertThat(order)
        .hasSizeLessThanOrEqualTo(terms.buyers().most() == 0 ? BUYERS : terms.buyers().most())
        .noneMatch(terms.buyers().excluded()::contains);
    for (int turn = 0; turn < order.size(); turn++) {
      String buyer = order.get(turn);
      int column = units.today.get(0).roster().numberOf(buyer);
      double earned = units.total(plan, Set.copyOf(order.subList(0, turn + 1)), NaiveSale::revenue);
      assertThat(design.steps().gains().get(turn + 1)).isCloseTo(earned - today, within(NOISE));
      assertThat(earned - today).isLessThan(design.steps().gains().get(order.size()) + NOISE);
      assertThat(earned).isGreaterThan(alone * (1 - maxLoss) - NOISE);
      assertThat(units.total(plan, Set.copyOf(order), sale -> sale.paid[column]))
          .isLessThan(terms.budget(buyer) + NOISE);
      assertThat(
              plan.stream()
                  .flatMap(unit -> unit.deals().stream())
                  .filter(deal -> deal.buyer() == column))
          .hasSizeBetween(1, 2);
      for (int later = 0; later < 1 << (order.size() - turn - 1); later++) {
        Set<String> others = new HashSet<>(order.subList(0, turn));
        for (int bit = 0; turn + 1 + bit < order.size(); bit++) {
          if ((later >> bit & 1) == 1) {
            others.add(order.get(turn + 1 + bit));
          }
        }
        double declining = units.total(plan, others, sale -> sale.surplus(column));
        others.add(buyer);
        assertThat(units.total(plan, others, sale -> sale.surplus(column)) - declining)
            .isGreaterThan(
                terms.signing().margin() * units.total(plan, others, sale -> sale.paid[column])
                    - NOISE);
      }
    }
    for (int u = 0; u < plan.size(); u++) {
      List<Double> prices = plan.get(u).deals().stream().map(Deal::price).toList();
      assertThat(u < 2 || prices.isEmpty()).isTrue();
      assertThat(prices).allMatch(price -> price > 0 && price % STEP == 0);
      assertThat(
              !falling
                  || IntStream.range(1, prices.size())
                      .allMatch(place -> prices.get(place) < prices.get(place - 1)))
          .isTrue();
    }
  }

  @Property(tries = 40, seed = "41")
  void aPlanStandsOnceItsFirstBuyerSigns(@ForAll long seed) {
    Units units = Units.of(new Random(seed), false);
    Terms terms = Plans.terms(STEP, new Terms.Scope(true, 0, 10, 5));
    Designer.Design first = Plans.design(units.today, terms);
    List<String> order = first.steps().turns().order();
    Assume.that(order.size() > 1);
    List<Policy.Unit> deals = new ArrayList<>();
    for (UnitPolicy unit : policies(first)) {
      deals.add(
          new Policy.Unit(
              "u" + deals.size(),
              Lists.numbers(unit.deals().size()).stream()
                  .map(place -> entry(unit.deals().get(place), place))
                  .toList(),
              null));
    }
    Policy sheet = new Policy(deals, Map.of(order.get(0), Policy.Status.SIGNED), order);
    List<Scenario> signed =
        Lists.numbers(deals.size()).stream()
            .map(
                u ->
                    units
                        .today
                        .get(u)
                        .with(
                            sheet
                                .only(Policy.Status.SIGNED)
                                .on(
                                    "u" + u,
                                    units.today.get(u).roster(),
                                    units.today.get(u).today())))
            .toList();

    Designer.Design next = Plans.design(signed, terms, sheet, false);

    assertThat(next.steps().turns().signed()).containsExactly(order.get(0));
    assertThat(next.steps().gains().get(0)).isGreaterThan(first.steps().gains().get(0) - NOISE);
    assertThat(next.steps().turns().order()).isEqualTo(order.subList(1, order.size()));
    assertThat(next.evaluation().revenue()).isCloseTo(first.evaluation().revenue(), within(NOISE));
  }

  private static Policy.Entry entry(Deal deal, int place) {
    return new Policy.Entry(Markets.buyer(deal.buyer()), place + 1, deal.price(), deal.minShare());
  }

  @Property(tries = 60, seed = "42")
  void aLimitOnRulesKeepsTheFloorsThatGainMost(@ForAll long seed) {
    List<double[][]> bids = Units.of(new Random(seed), false).bids;
    Units units = new Units(bids, Markets.scenarios(bids, 1, Bidders.SECOND_PRICE));
    double before = 0;
    for (int limit : new int[] {1, 2, 4, 8}) {
      Designer.Design design =
          Plans.design(
              units.today,
              Plans.terms(STEP, new Terms.Scope(true, limit, 10, 5))
                  .excluding(units.today.get(0).roster().top()));
      assertThat(
              now(design).stream()
                  .map(UnitPolicy::auction)
                  .mapToLong(
                      auction ->
                          (auction.openFloor() > 0 ? 1 : 0)
                              + Arrays.stream(auction.floors())
                                  .filter(floor -> floor != auction.openFloor())
                                  .count())
                  .sum())
          .isLessThanOrEqualTo(limit);
      double earned = units.total(now(design), Set.of(), NaiveSale::revenue);
      assertThat(earned).isGreaterThan(before - NOISE);
      before = earned;
    }
  }

  @Test
  void anOfferThatFailsOnHeldOutAuctionsIsPricedAgainOrDropped() {
    // A alone bids 1 to 100. A floor sells half at 50, and a deal sells nearly all for more in sum.
    double[][] sample =
        IntStream.rangeClosed(1, 100).mapToObj(bid -> new double[] {bid}).toArray(double[][]::new);
    List<Integer> offers = new ArrayList<>();
    List<Double> prices = new ArrayList<>();
    for (double worth : new double[] {1, 0.8, 0.1}) {
      double[][] heldOut =
          Arrays.stream(sample)
              .map(bids -> new double[] {bids[0] < 50 ? worth * worth * bids[0] : bids[0]})
              .toArray(double[][]::new);
      List<Scenario> markets = Markets.scenarios(List.of(sample, heldOut), 1, Bidders.SECOND_PRICE);
      PlanDesigner designer =
          new PlanDesigner(
              Plans.terms(),
              Policy.NO_OFFERS,
              List.of(
                  new PlanDesigner.Unit(
                      "u", 1, List.of(new Fold(markets.get(1).market(), Optional.empty())))),
              false);
      UnitPolicy plan = Markets.designed(markets.get(0), designer).scenario().policy();
      assertThat(NaiveSale.of(heldOut, plan).surplus(0))
          .isGreaterThanOrEqualTo(NaiveSale.of(heldOut, plan.without(0)).surplus(0));
      offers.add(plan.deals().size());
      plan.deals().forEach(deal -> prices.add(deal.price()));
    }
    assertThat(offers).containsExactly(1, 1, 0);
    assertThat(prices.get(1)).isLessThan(prices.get(0));
  }

  @Test
  void withNoAdUnitThePlanIsEmpty() {
    Designer.Design design =
        new PlanDesigner(Plans.terms(), Policy.NO_OFFERS, List.of(), true).design(List.of()).get();
    assertThat(design.steps().gains()).containsExactly(0.0);
  }

  @Test
  void floorsThatOnlyFitNoiseAreDroppedAndThoseThatPayAreKept() {
    // Ten buyers are alike, so floors of their own fit only noise. A bids ten times as much.
    double[] gains = new double[2];
    for (long seed = 0; seed < 10; seed++) {
      double[][] fresh = dearA(20_000, 100 + seed);
      for (int tested = 0; tested < 2; tested++) {
        List<Scenario> today =
            Markets.scenarios(List.<double[][]>of(dearA(300, seed)), 1, Bidders.SECOND_PRICE);
        UnitPolicy floors =
            now(Plans.design(
                    today,
                    Plans.terms().excluding(today.get(0).roster().top()),
                    Policy.NO_OFFERS,
                    tested == 1))
                .get(0);
        gains[tested] +=
            Markets.replay(Markets.of(fresh), floors).revenue()
                - Markets.replay(Markets.of(fresh), today.get(0).policy()).revenue();
        assertThat(floors.auction().floors()[0]).isGreaterThan(4);
      }
    }
    assertThat(gains[1]).isGreaterThan(gains[0]);
  }

  private static double[][] dearA(int auctions, long seed) {
    double[][] bids = Markets.lognormal(auctions, 11, seed);
    Arrays.stream(bids)
        .forEach(auction -> auction[0] = auction[0] > 0 ? 10 + Math.min(5, auction[0]) : 0);
    return bids;
  }

  /** The search's own count of each case is what the naive simulator gives. */
  @Property(tries = 300, seed = "43")
  void theFastSaleEqualsThePlainOne(@ForAll long seed, @ForAll boolean firstPrice) {
    Random random = new Random(seed);
    double[][] bids = Units.of(random, false).bids.get(0);
    Auction auction =
        new Auction(
            firstPrice ? Bidders.firstPrice(0.5, 0, 0.2, 0.375) : Bidders.SECOND_PRICE,
            random.ints(BUYERS + 1, 0, 5).asDoubleStream().toArray(),
            true);
    List<Deal> deals =
        random
            .ints(4, 0, 3)
            .mapToObj(buyer -> new Deal(buyer, 1 + random.nextInt(8), 0.15 * random.nextInt(6)))
            .toList();
    UnitPolicy policy = new UnitPolicy(deals, auction);
    long holders = policy.holders().stream().mapToLong(buyer -> 1L << buyer).sum();
    CaseSimulator.Case[] cases =
        java.util.stream.LongStream.range(0, 8)
            .filter(signers -> (signers & ~holders) == 0)
            .mapToObj(signers -> new CaseSimulator.Case(signers, 3))
            .toArray(CaseSimulator.Case[]::new);
    for (CaseSimulator.Case each : cases) {
      each.wantsRevenue = true;
      each.declining = 7 & ~each.signers;
    }

    new CaseSimulator(Markets.block(bids, BUYERS), auction, new int[] {0, 1, 2}).sell(deals, cases);

    for (CaseSimulator.Case each : cases) {
      NaiveSale naive =
          NaiveSale.of(
              bids,
              policy.only(
                  IntStream.range(0, 3)
                      .filter(buyer -> (each.signers >> buyer & 1) == 1)
                      .boxed()
                      .collect(Collectors.toSet())));
      assertThat(each.revenue).isCloseTo(naive.revenue(), within(NOISE));
      assertThat(each.surplus)
          .containsExactly(
              IntStream.range(0, 3).mapToDouble(naive::surplus).toArray(), within(NOISE));
    }
  }
}
