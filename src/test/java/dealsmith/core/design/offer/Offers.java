package dealsmith.core.design.offer;

import dealsmith.core.design.Pricing;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.MemoryPass;
import dealsmith.core.pass.PassScheduler;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Offers on tables of bids, in memory. Buyers are A, B, C and so on, and money is a sum of CPMs.
 */
final class Offers {
  private Offers() {}

  static String buyer(int column) {
    return Markets.buyer(column);
  }

  static Bidders rule(double shading) {
    return shading > 0 ? Bidders.firstPrice(shading) : Bidders.SECOND_PRICE;
  }

  /** The defaults of the offer command. */
  static Terms terms(int maxBuyers) {
    return terms(0.01, maxBuyers, Set.of(), 0.0002);
  }

  static Terms terms(double step, int maxBuyers, Set<String> excluded, double minGain) {
    return new Terms(
        new Pricing(0, true, false, step),
        new Terms.Signing(true, 0.05),
        new Terms.Buyers(maxBuyers, Map.of(), excluded),
        new Terms.Search(1, minGain, 1));
  }

  /** Ad units that share their passes, each in so many blocks, with no deals. */
  static List<Scenario> scenarios(List<double[][]> units, int blocks, Bidders rule) {
    int buyers = units.get(0)[0].length;
    List<List<AuctionBlock>> markets =
        units.stream()
            .map(
                bids ->
                    IntStream.range(0, blocks)
                        .mapToObj(
                            b ->
                                Markets.block(
                                    Arrays.copyOfRange(
                                        bids,
                                        b * bids.length / blocks,
                                        (b + 1) * bids.length / blocks),
                                    buyers))
                        .toList())
            .toList();
    PassScheduler scheduler = new PassScheduler(new MemoryPass(markets));
    Roster roster =
        new Roster(IntStream.range(0, buyers).mapToObj(Offers::buyer).toList(), List.of());
    return IntStream.range(0, units.size())
        .mapToObj(
            u ->
                new Scenario(
                    roster,
                    new Market(scheduler, u, buyers, blocks),
                    1000.0 * units.get(u).length,
                    UnitPolicy.of(Auction.today(buyers, rule))))
        .toList();
  }

  static <T> T await(List<Scenario> scenarios, Pending<T> result) {
    return scenarios.get(0).market().scheduler().await(result);
  }

  static Evaluation design(List<Scenario> scenarios, Terms terms) {
    return await(scenarios, new OfferDesigner(terms).design(scenarios)).evaluation();
  }

  /**
   * A scenario as the naive simulator sells it, without the deals of one buyer, or of none for -1.
   */
  static NaiveSale naive(double[][] bids, Scenario scenario, int declining) {
    return naive(bids, scenario, declining, scenario.auction().floors()[0]);
  }

  static NaiveSale naive(double[][] bids, Scenario scenario, int declining, double floor) {
    Bidders bidders = scenario.policy().bidders();
    NaiveSale.Rules floored = NaiveSale.Rules.of(bids, false, 0, floor);
    double[] shading =
        IntStream.range(0, bids[0].length)
            .mapToDouble(buyer -> 1 - 1 / bidders.value(buyer, 1))
            .toArray();
    return new NaiveSale(
        bids,
        scenario.policy().without(declining).deals().stream()
            .map(deal -> new NaiveSale.Line(deal.buyer(), deal.price(), deal.minShare()))
            .toList(),
        new NaiveSale.Rules(
            bidders.atFirstPrice(), shading, floored.floors(), floored.logged(), true));
  }
}
