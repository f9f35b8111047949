package dealsmith.core.design.search;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.Threshold;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.Demand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Plays plans out on one block under given terms. */
final class PlanSimulator {
  private static final int AUCTIONS_REMEMBERED = 32;

  final AuctionBlock block;
  final Terms terms;
  private final Map<BitSet, double[]> auctionPrices = new HashMap<>();

  PlanSimulator(AuctionBlock block, Terms terms) {
    this.block = block;
    this.terms = terms;
  }

  /** Prices each threshold on what reaches it, and lets its buyer respond. */
  Plan play(List<Threshold> thresholds) {
    Pricing pricing = terms.pricing();
    double[] weights = block.remaining(List.of());
    int[] owners = new int[block.auctions()];
    List<Threshold> kept = new ArrayList<>();
    List<Contract> deals = new ArrayList<>();
    double reach = block.auctions();
    double revenue = 0;
    for (Threshold threshold : thresholds) {
      BidColumn column = block.column(threshold.advertiser());
      Demand demand = new Demand(threshold.advertiser(), reach, column.sums(weights));
      Pricing.Offer offer = pricing.offer(demand, threshold.level(), pricing.ceiling(deals));
      if (offer == null) {
        continue;
      }
      int taken = 0;
      for (int bid = 0, end = column.above(offer.response().level() - 1); bid < end; bid++) {
        int auction = column.auction(bid);
        int open = (int) weights[auction];
        owners[auction] += open * kept.size();
        taken += open;
        weights[auction] = 0;
      }
      kept.add(threshold);
      deals.add(offer.contract());
      reach -= taken;
      revenue += offer.contract().price() * taken;
    }
    double[] prices = auctionPrices(kept);
    for (int auction = 0; auction < owners.length; auction++) {
      owners[auction] += ((int) weights[auction]) * kept.size();
      revenue += weights[auction] * prices[auction];
    }
    return new Plan(List.copyOf(kept), deals, owners, revenue);
  }

  /** What each impression fetches in the auction among those who hold none of these deals. */
  double[] auctionPrices(List<Threshold> thresholds) {
    Auction auction = terms.auction();
    BitSet holders = new BitSet();
    if (auction != null) {
      thresholds.forEach(threshold -> holders.set(threshold.advertiser()));
    }
    if (auctionPrices.size() > AUCTIONS_REMEMBERED) {
      auctionPrices.clear();
    }
    return auctionPrices.computeIfAbsent(
        holders,
        key -> {
          double[] prices = new double[block.auctions()];
          if (auction != null) {
            Auction rest = auction.without(thresholds);
            Arrays.setAll(prices, i -> rest.price(block, i));
          }
          return prices;
        });
  }
}
