package dealsmith.core.design;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.Owners;
import dealsmith.core.market.Threshold;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.Demand;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Sale;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A faster form of the {@link Sale}, which plays a search's drafts out on one block. */
final class DraftSimulator {
  private static final int AUCTIONS_REMEMBERED = 32;
  private static final int RUNS_LOOKED_AHEAD = 4;

  final AuctionBlock block;
  final DealSearch.Rules rules;
  private final Map<BitSet, double[]> auctionPrices = new HashMap<>();
  private final Map<Integer, double[]> bids = new HashMap<>();
  private final Map<Integer, int[]> runs = new HashMap<>();
  private final Draft empty;

  DraftSimulator(AuctionBlock block, DealSearch.Rules rules) {
    this.block = block;
    this.rules = rules;
    empty = new Draft(List.of(), List.of(), Owners.none(block), 0);
  }

  /** Prices each threshold on what reaches it, and lets its buyer respond. */
  Draft play(List<Threshold> thresholds) {
    return play(thresholds, empty);
  }

  /** The same, taking over the first deals of another draft for as long as the two agree. */
  Draft play(List<Threshold> thresholds, Draft near) {
    int same = 0;
    while (same < Math.min(thresholds.size(), near.thresholds().size())
        && thresholds.get(same).equals(near.thresholds().get(same))) {
      same++;
    }
    Owners owners = near.owners().before(same);
    List<Threshold> kept = new ArrayList<>(thresholds.subList(0, same));
    List<Purchase> bought = new ArrayList<>(near.purchases().subList(0, same));
    for (Threshold threshold : thresholds.subList(same, thresholds.size())) {
      Purchase purchase = purchase(threshold, owners, bought);
      if (purchase != null) {
        owners.take(block.column(threshold.buyer()), purchase.threshold().level(), kept.size());
        kept.add(threshold);
        bought.add(purchase);
      }
    }
    double revenue = rules.auction() == null ? 0 : owners.unsoldAt(auctionPrices(kept));
    for (Purchase purchase : bought) {
      revenue += purchase.payment();
    }
    return new Draft(List.copyOf(kept), bought, owners, revenue);
  }

  /**
   * A deal is priced on whole levels and takes them all, so those down to its threshold are summed
   * as one. The lower ones are summed only until one turns up that the buyer leaves.
   */
  private @Nullable Purchase purchase(Threshold threshold, Owners owners, List<Purchase> earlier) {
    Pricing pricing = rules.pricing();
    Purchase last = earlier.isEmpty() ? null : earlier.get(earlier.size() - 1);
    double reach = last == null ? block.auctions() : last.reach() - last.impressions();
    double ceiling = pricing.ceiling(last == null ? List.of() : List.of(last.deal()));
    BidColumn column = block.column(threshold.buyer());
    int pooled = column.runsAbove(threshold.level() - 1);
    for (int further = RUNS_LOOKED_AHEAD; ; further *= RUNS_LOOKED_AHEAD) {
      int end = Math.min(column.runs(), pooled + further);
      Demand demand = new Demand(threshold.buyer(), reach, owners.unsoldBids(column, pooled, end));
      Deal deal = pricing.price(demand, rules.bidders(), threshold.level(), ceiling);
      if (deal == null) {
        return null;
      }
      Purchase purchase = Purchase.of(deal, demand, rules.bidders());
      if (end == column.runs()
          || purchase.threshold().level() > demand.bids().level(demand.bids().size() - 1)) {
        return purchase;
      }
    }
  }

  /** The run of each bid in a buyer's column. */
  int[] runsOf(int buyer) {
    return runs.computeIfAbsent(
        buyer,
        key -> {
          BidColumn column = block.column(buyer);
          int[] runOf = new int[column.size()];
          for (int run = 0; run < column.runs(); run++) {
            Arrays.fill(runOf, column.start(run), column.start(run + 1), run);
          }
          return runOf;
        });
  }

  /** A buyer's bid in each auction, or 0. */
  double[] bidsOf(int buyer) {
    return bids.computeIfAbsent(
        buyer,
        key -> {
          BidColumn column = block.column(buyer);
          double[] amounts = new double[block.auctions()];
          for (int bid = 0; bid < column.size(); bid++) {
            amounts[column.auction(bid)] = column.amount(bid);
          }
          return amounts;
        });
  }

  /** What each impression fetches in the auction among those who hold none of these deals. */
  double[] auctionPrices(List<Threshold> thresholds) {
    Auction auction = rules.auction();
    BitSet holders = new BitSet();
    if (auction != null) {
      thresholds.forEach(threshold -> holders.set(threshold.buyer()));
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
