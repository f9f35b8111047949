package dealsmith.search;

import dealsmith.market.Auction;
import dealsmith.market.Block;
import dealsmith.market.Column;
import dealsmith.market.Cut;
import dealsmith.replay.Contract;
import dealsmith.replay.Demand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Plays plans out on one block under given terms. */
final class Board {
  private static final int AUCTIONS_REMEMBERED = 32;

  final Block block;
  final Terms terms;
  private final Map<BitSet, double[]> auctionPrices = new HashMap<>();

  Board(Block block, Terms terms) {
    this.block = block;
    this.terms = terms;
  }

  /** Prices each threshold on what reaches it, and lets its buyer respond. */
  Plan play(List<Cut> cuts) {
    Pricing pricing = terms.pricing();
    double[] weights = block.remaining(List.of());
    int[] owners = new int[block.auctions()];
    List<Cut> kept = new ArrayList<>();
    List<Contract> deals = new ArrayList<>();
    double reach = block.auctions();
    double revenue = 0;
    for (Cut cut : cuts) {
      Column column = block.column(cut.advertiser());
      Demand demand = new Demand(cut.advertiser(), reach, column.sums(weights));
      Pricing.Offer offer = pricing.offer(demand, cut.level(), pricing.ceiling(deals));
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
      kept.add(cut);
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
  double[] auctionPrices(List<Cut> cuts) {
    Auction auction = terms.auction();
    BitSet holders = new BitSet();
    if (auction != null) {
      cuts.forEach(cut -> holders.set(cut.advertiser()));
    }
    if (auctionPrices.size() > AUCTIONS_REMEMBERED) {
      auctionPrices.clear();
    }
    return auctionPrices.computeIfAbsent(
        holders,
        key -> {
          double[] prices = new double[block.auctions()];
          if (auction != null) {
            Auction rest = auction.without(cuts);
            Arrays.setAll(prices, i -> rest.price(block, i));
          }
          return prices;
        });
  }
}
