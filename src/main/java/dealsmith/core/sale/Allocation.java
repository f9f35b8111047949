package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where a market's impressions went, given what each deal takes. Ledgers of blocks merge. */
public final class Allocation implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Every auction, at the highest value among the top advertisers. */
  public final Account benchmark = new Account();

  /** Every auctioned impression, at its price. */
  public final Account auctioned = new Account();

  private final Account[] deals;
  private final Account[] winners;

  private Allocation(AuctionBlock block, List<Threshold> thresholds, @Nullable Auction auction) {
    deals = new Account[thresholds.size()];
    winners = new Account[auction == null ? 0 : block.advertisers() + 1];
    Arrays.setAll(deals, i -> new Account());
    Arrays.setAll(winners, i -> new Account());
    for (int i = 0; i < block.auctions(); i++) {
      benchmark.add(block.group(i), 1, block.highest(i), 0);
    }
    double[] weights = block.remaining(List.of());
    for (int i = 0; i < thresholds.size(); i++) {
      Threshold threshold = thresholds.get(i);
      book(block, threshold, rivals(block, thresholds, i, auction != null), weights, deals[i]);
      block.column(threshold.advertiser()).remove(threshold, weights);
    }
    if (auction != null) {
      sell(block, auction.without(thresholds), weights);
    }
  }

  /** Books a whole market in one pass. */
  public static CompletableFuture<Allocation> of(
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
      done.removeIf(threshold -> threshold.advertiser() == later.advertiser());
    }
    done.add(thresholds.get(place));
    return Auction.withReserve(block.advertisers(), 0, everyone).without(done);
  }

  private static void book(
      AuctionBlock block, Threshold threshold, Auction rivals, double[] weights, Account account) {
    BidColumn column = block.column(threshold.advertiser());
    int whole = column.above(threshold.level());
    for (int bid = 0, end = column.above(threshold.level() - 1); bid < end; bid++) {
      int auction = column.auction(bid);
      if (weights[auction] > 0) {
        account.add(
            block.group(auction),
            weights[auction] * (bid < whole ? 1 : threshold.fraction()),
            column.value(bid),
            rivals.winningBid(block, auction));
      }
    }
    if (threshold.level() == PriceLevel.ZERO) {
      double[] worthless = weights.clone();
      column.remove(Threshold.from(threshold.advertiser(), PriceLevel.LOWEST), worthless);
      for (int auction = 0; auction < worthless.length; auction++) {
        if (worthless[auction] > 0) {
          account.add(
              block.group(auction),
              worthless[auction] * threshold.fraction(),
              0,
              rivals.winningBid(block, auction));
        }
      }
    }
  }

  private void sell(AuctionBlock block, Auction rules, double[] weights) {
    for (int auction = 0; auction < weights.length; auction++) {
      int first = weights[auction] > 0 ? rules.winner(block, auction) : -1;
      if (first < 0) {
        continue;
      }
      double value = block.value(first);
      double price = rules.price(block, auction);
      auctioned.add(block.group(auction), weights[auction], price, 0);
      int tied = 0;
      for (int bid = first;
          bid >= 0 && block.value(bid) == value;
          bid = rules.next(block, auction, bid)) {
        tied++;
      }
      for (int i = 0, bid = first; i < tied; i++, bid = rules.next(block, auction, bid)) {
        winners[block.bidder(bid)].add(block.group(auction), weights[auction] / tied, value, price);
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

  public long auctions() {
    return Math.round(benchmark.impressions());
  }

  /** The sum over auctions of the highest value among the top advertisers. */
  public double benchmark() {
    return benchmark.bids();
  }

  /** What the deal at a place in the list took. */
  public Account deal(int place) {
    return deals[place];
  }

  /** The impressions that reached the deal at a place in the list. */
  public double reach(int place) {
    return Math.max(
        0, auctions() - Arrays.stream(deals, 0, place).mapToDouble(Account::impressions).sum());
  }

  /** What each bidder won in the auction, everyone else last; empty if there was no auction. */
  public List<Account> winners() {
    return List.of(winners);
  }

  public double auctionRevenue() {
    return auctioned.bids();
  }

  public double auctionImpressions() {
    return auctioned.impressions();
  }
}
