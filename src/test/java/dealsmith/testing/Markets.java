package dealsmith.testing;

import dealsmith.common.Lists;
import dealsmith.core.design.Appraisal;
import dealsmith.core.design.Designer;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Mechanisms;
import dealsmith.core.design.Pricing;
import dealsmith.core.design.Proposer;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.MemoryPass;
import dealsmith.core.pass.PassScheduler;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** In-memory markets from a table of values: a row per auction, a column per buyer. */
public final class Markets {
  public static final Terms.Search SEARCH = new Terms.Search(2, 0.0002, 1);

  private Markets() {}

  /** A block whose first {@code top} columns are the top buyers. */
  public static AuctionBlock block(double[][] values, int top) {
    return block(values, new double[values.length], top);
  }

  /** The same with a logged floor for each auction. */
  public static AuctionBlock block(double[][] values, double[] floors, int top) {
    BlockBuilder builder = new BlockBuilder(top);
    SplittableRandom positions = new SplittableRandom(Arrays.deepHashCode(values));
    for (int auction = 0; auction < values.length; auction++) {
      for (int buyer = 0; buyer < values[auction].length; buyer++) {
        builder.add(buyer, values[auction][buyer], floors[auction]);
      }
      builder.endAuction(positions.nextDouble());
    }
    return builder.build();
  }

  public static Market of(double[][] values) {
    return Market.inMemory(List.of(block(values, values[0].length)));
  }

  /** The same market in two blocks. */
  public static Market halved(double[][] values) {
    int half = values.length / 2;
    return Market.inMemory(
        List.of(
            block(Arrays.copyOfRange(values, 0, half), values[0].length),
            block(Arrays.copyOfRange(values, half, values.length), values[0].length)));
  }

  public static Ledger design(Market market, Mechanism mechanism) {
    return market.await(here -> new Mechanisms(SEARCH).design(here, mechanism));
  }

  public static double share(Market market, Mechanism mechanism) {
    Ledger outcome = design(market, mechanism);
    return outcome.share(outcome.revenue());
  }

  public static Ledger replay(Market market, UnitPolicy policy) {
    return market.await(here -> Sale.inDetail(here, policy));
  }

  /** A market today, whose money is a sum of CPMs. Its buyers are A, B, C and so on. */
  public static Scenario scenario(Market market, int auctions, Bidders bidders) {
    return new Scenario(
        Roster.of(Lists.numbers(market.buyers()).stream().map(Markets::buyer).toList()),
        market,
        1000.0 * auctions,
        UnitPolicy.of(Auction.today(market.buyers(), bidders)));
  }

  /** Ad units that share their passes, each in so many blocks, with no deals. */
  public static List<Scenario> scenarios(List<double[][]> units, int blocks, Bidders rule) {
    int buyers = units.get(0)[0].length;
    List<List<AuctionBlock>> markets =
        units.stream()
            .map(
                bids ->
                    IntStream.range(0, blocks)
                        .mapToObj(
                            b ->
                                block(
                                    Arrays.copyOfRange(
                                        bids,
                                        b * bids.length / blocks,
                                        (b + 1) * bids.length / blocks),
                                    buyers))
                        .toList())
            .toList();
    PassScheduler scheduler = new PassScheduler(new MemoryPass(markets));

    return IntStream.range(0, units.size())
        .mapToObj(
            u -> scenario(new Market(scheduler, u, buyers, blocks), units.get(u).length, rule))
        .toList();
  }

  public static String buyer(int column) {
    return String.valueOf((char) ('A' + column));
  }

  /** The designer of a proposal, with some buyers that get no deal. */
  public static Proposer proposer(Pricing pricing, int tiers, String... excluded) {
    Terms.Search search = new Terms.Search(tiers, SEARCH.minGain(), SEARCH.seed());
    return new Proposer(
        new Terms(
            pricing,
            new Terms.Signing(false, 0),
            new Terms.Buyers(0, Map.of(), Set.of(excluded)),
            search),
        new Mechanisms(search));
  }

  public static Evaluation.Unit designed(Scenario today, Designer designer) {
    return today
        .market()
        .await(here -> designer.design(List.of(today)))
        .evaluation()
        .units()
        .get(0);
  }

  public static Appraisal appraised(Evaluation.Unit unit, Proposer designer) {
    return unit.scenario()
        .market()
        .await(
            here ->
                Appraisal.of(
                    unit, designer, PriceStep.of(designer.terms().pricing().step()), true));
  }

  /** Draws each auction's values from the given function. */
  public static double[][] draw(int auctions, Supplier<double[]> auction) {
    return Stream.generate(auction).limit(auctions).toArray(double[][]::new);
  }

  /** A small market with ties, gaps and now and then a spike. The first value is never 0. */
  public static double[][] small(long seed) {
    Random random = new Random(seed);
    int buyers = 1 + random.nextInt(4);
    double[][] values =
        draw(
            2 + random.nextInt(13),
            () ->
                DoubleStream.generate(
                        () ->
                            random.nextInt(3) == 0
                                ? 0
                                : (1 + random.nextInt(8)) * (random.nextInt(10) == 0 ? 7.25 : 0.5))
                    .limit(buyers)
                    .toArray());
    values[0][0] += 0.5;
    return values;
  }

  /**
   * Lognormal bids in cents, under 100, from buyers that each bid in about half of the auctions.
   */
  public static double[][] lognormal(int auctions, int buyers, long seed) {
    Random random = new Random(seed);
    return draw(
        auctions,
        () ->
            DoubleStream.generate(
                    () ->
                        random.nextBoolean()
                            ? Math.min(9999, Math.ceil(100 * Math.exp(random.nextGaussian()))) / 100
                            : 0)
                .limit(buyers)
                .toArray());
  }
}
