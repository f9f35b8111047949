package dealsmith.core.design.search;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Threshold;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.Inventory;
import dealsmith.core.sale.Purchase;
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
    Inventory inventory = new Inventory(block);
    int[] owners = new int[block.auctions()];
    Arrays.fill(owners, Plan.AUCTIONED);
    List<Threshold> kept = new ArrayList<>();
    List<Contract> deals = new ArrayList<>();
    double revenue = 0;
    for (Threshold threshold : thresholds) {
      Demand demand = inventory.demand(threshold.advertiser());
      Contract deal = pricing.price(demand, threshold.level(), pricing.ceiling(deals));
      if (deal != null) {
        int place = kept.size();
        Purchase purchase = Purchase.of(deal, demand, pricing.rule());
        inventory.sell(purchase.threshold(), (auction, weight, bid) -> owners[auction] = place);
        kept.add(threshold);
        deals.add(deal);
        revenue += purchase.payment();
      }
    }
    double[] prices = auctionPrices(kept);
    double[] left = inventory.weights();
    for (int auction = 0; auction < left.length; auction++) {
      revenue += left[auction] * prices[auction];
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
