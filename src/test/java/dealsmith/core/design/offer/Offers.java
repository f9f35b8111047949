package dealsmith.core.design.offer;

import dealsmith.core.design.search.Pricing;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Buyer;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.MemoryPass;
import dealsmith.core.pass.PassScheduler;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.AuctionRule;
import dealsmith.core.sale.Waterfall;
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

  static Buyer buyer(int column) {
    return new Buyer(String.valueOf((char) ('A' + column)));
  }

  static AuctionRule rule(double shading) {
    return shading > 0 ? new AuctionRule.FirstPrice(shading) : AuctionRule.secondPrice();
  }

  /** The defaults of the offer command. */
  static OfferTerms terms(AuctionRule rule, int maxBuyers) {
    return new OfferTerms(
        new Pricing(rule, 0, true, false, 0.01),
        true,
        0.05,
        maxBuyers,
        Map.of(),
        Set.of(),
        1,
        0.0002);
  }

  /** Ad units that share their passes, each in so many blocks, with no deals. */
  static List<Listing> listings(List<double[][]> units, int blocks, AuctionRule rule) {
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
                new Listing(
                    roster,
                    new Market(scheduler, u, buyers, blocks),
                    1000.0 * units.get(u).length,
                    Waterfall.of(Auction.today(buyers, rule))))
        .toList();
  }

  static <T> T await(List<Listing> listings, Pending<T> result) {
    return listings.get(0).market().scheduler().await(result);
  }

  static Standings design(List<Listing> listings, OfferTerms terms) {
    return await(listings, OfferDesign.of(listings, terms)).standings();
  }

  /**
   * A listing as the naive simulator sells it, without the lines of one buyer, or of none for -1.
   */
  static NaiveSale naive(double[][] bids, Listing listing, int declining) {
    return naive(bids, listing, declining, listing.auction().reserves()[0]);
  }

  static NaiveSale naive(double[][] bids, Listing listing, int declining, double floor) {
    double shading =
        listing.waterfall().rule() instanceof AuctionRule.FirstPrice rule ? rule.shading() : 0;
    return new NaiveSale(
        bids,
        listing.waterfall().without(declining).deals().stream()
            .map(deal -> new NaiveSale.Line(deal.advertiser(), deal.price(), deal.minShare()))
            .toList(),
        NaiveSale.Rules.of(
            bids, listing.waterfall().rule() instanceof AuctionRule.FirstPrice, shading, floor));
  }
}
