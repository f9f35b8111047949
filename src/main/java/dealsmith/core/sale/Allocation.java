package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a market's impressions went, given what each deal takes. Ledgers of blocks merge. */
public final class Allocation implements Serializable {
  private static final long serialVersionUID = 1L;

  private final GroupSums benchmark = new GroupSums();
  private final GroupSums auctioned = new GroupSums();

  private final GroupSums[] deals;
  private final GroupSums[] winners;

  private Allocation(AuctionBlock block, List<Threshold> thresholds, @Nullable Auction auction) {
    deals = new GroupSums[thresholds.size()];
    winners = new GroupSums[auction == null ? 0 : block.buyers() + 1];
    Arrays.setAll(deals, i -> new GroupSums());
    Arrays.setAll(winners, i -> new GroupSums());
    for (int i = 0; i < block.auctions(); i++) {
      benchmark.add(block.group(i), 1, block.highest(i), 0);
    }
    Inventory inventory = new Inventory(block);
    for (int place = 0; place < deals.length; place++) {
      GroupSums deal = deals[place];
      Auction rivals = rivals(block, thresholds, place, auction != null);
      inventory.sell(
          thresholds.get(place),
          (i, weight, bid) -> deal.add(block.group(i), weight, bid, rivals.winningBid(block, i)));
    }
    if (auction != null) {
      sell(block, auction.without(thresholds), inventory.weights());
    }
  }

  /** Books a whole market in one pass. */
  public static Pending<Allocation> of(
      Market market, List<Threshold> thresholds, @Nullable Auction auction) {
    return market.ask(
        block -> new Allocation(block, thresholds, auction),
        Allocation::merge,
        allocation -> allocation);
  }

  /** Those who could have had a deal's impressions: all others that are not yet done buying. */
  private static Auction rivals(
      AuctionBlock block, List<Threshold> thresholds, int place, boolean everyone) {
    List<Threshold> done = new ArrayList<>(thresholds.subList(0, place));
    for (Threshold later : thresholds.subList(place, thresholds.size())) {
      done.removeIf(threshold -> threshold.buyer() == later.buyer());
    }
    done.add(thresholds.get(place));
    int top = block.buyers();
    return Auction.amongTop(top).with(top, everyone ? 0 : Auction.OUT).without(done);
  }

  private void sell(AuctionBlock block, Auction rest, double[] weights) {
    for (int auction = 0; auction < weights.length; auction++) {
      int group = block.group(auction);
      double weight = weights[auction];
      if (weight > 0) {
        rest.sell(
            block,
            auction,
            (bid, chance, price) -> {
              auctioned.add(group, weight * chance, price, 0);
              winners[block.buyer(bid)].add(group, weight * chance, block.amount(bid), price);
            });
      }
    }
  }

  private Allocation merge(Allocation other) {
    benchmark.merge(other.benchmark);
    auctioned.merge(other.auctioned);
    for (int i = 0; i < deals.length; i++) {
      deals[i].merge(other.deals[i]);
    }
    for (int i = 0; i < winners.length; i++) {
      winners[i].merge(other.winners[i]);
    }
    return this;
  }

  /** Every auction, at the highest bid among the top buyers. */
  public GroupSums offered() {
    return benchmark;
  }

  /** Every auctioned impression, with its price in place of a bid. */
  public GroupSums auctioned() {
    return auctioned;
  }

  public long auctions() {
    return Math.round(benchmark.impressions());
  }

  /** The sum over auctions of the highest value among the top buyers. */
  public double benchmark() {
    return benchmark.bids();
  }

  /** What the deal at a place in the list took. */
  public GroupSums deal(int place) {
    return deals[place];
  }

  /** The impressions that reached the deal at a place in the list. */
  public double reach(int place) {
    return Math.max(
        0, auctions() - Arrays.stream(deals, 0, place).mapToDouble(GroupSums::impressions).sum());
  }

  /** What each buyer won in the auction, everyone else last; empty if there was no auction. */
  public List<GroupSums> winners() {
    return List.of(winners);
  }

  public double auctionRevenue() {
    return auctioned.bids();
  }

  public double auctionImpressions() {
    return auctioned.impressions();
  }
}
