package dealsmith.replay;

import dealsmith.market.Auction;
import dealsmith.market.Block;
import dealsmith.market.Column;
import dealsmith.market.Cut;
import dealsmith.market.Level;
import dealsmith.market.Market;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where a market's impressions went, given what each deal takes. Ledgers of blocks merge. */
public final class Ledger implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Every auction, at the highest value among the top advertisers. */
  final Account benchmark = new Account();

  /** Every auctioned impression, at its price. */
  final Account auctioned = new Account();

  private final Account[] deals;
  private final Account[] winners;

  private Ledger(Block block, List<Cut> cuts, @Nullable Auction auction) {
    deals = new Account[cuts.size()];
    winners = new Account[auction == null ? 0 : block.advertisers() + 1];
    Arrays.setAll(deals, i -> new Account());
    Arrays.setAll(winners, i -> new Account());
    for (int i = 0; i < block.auctions(); i++) {
      benchmark.add(block.group(i), 1, block.highest(i), 0);
    }
    double[] weights = block.remaining(List.of());
    for (int i = 0; i < cuts.size(); i++) {
      Cut cut = cuts.get(i);
      book(block, cut, rivals(block, cuts, i, auction != null), weights, deals[i]);
      block.column(cut.advertiser()).remove(cut, weights);
    }
    if (auction != null) {
      sell(block, auction.without(cuts), weights);
    }
  }

  /** Books a whole market in one pass. */
  public static CompletableFuture<Ledger> of(
      Market market, List<Cut> cuts, @Nullable Auction auction) {
    return market.ask(block -> new Ledger(block, cuts, auction), Ledger::merge, ledger -> ledger);
  }

  /** Those who could have had a deal's impressions: all others that are not yet done buying. */
  private static Auction rivals(Block block, List<Cut> cuts, int place, boolean everyone) {
    List<Cut> done = new ArrayList<>(cuts.subList(0, place));
    for (Cut later : cuts.subList(place, cuts.size())) {
      done.removeIf(cut -> cut.advertiser() == later.advertiser());
    }
    done.add(cuts.get(place));
    return Auction.withReserve(block.advertisers(), 0, everyone).without(done);
  }

  private static void book(
      Block block, Cut cut, Auction rivals, double[] weights, Account account) {
    Column column = block.column(cut.advertiser());
    int whole = column.above(cut.level());
    for (int bid = 0, end = column.above(cut.level() - 1); bid < end; bid++) {
      int auction = column.auction(bid);
      if (weights[auction] > 0) {
        account.add(
            block.group(auction),
            weights[auction] * (bid < whole ? 1 : cut.fraction()),
            column.value(bid),
            rivals.winningBid(block, auction));
      }
    }
    if (cut.level() == Level.ZERO) {
      double[] worthless = weights.clone();
      column.remove(Cut.from(cut.advertiser(), Level.LOWEST), worthless);
      for (int auction = 0; auction < worthless.length; auction++) {
        if (worthless[auction] > 0) {
          account.add(
              block.group(auction),
              worthless[auction] * cut.fraction(),
              0,
              rivals.winningBid(block, auction));
        }
      }
    }
  }

  private void sell(Block block, Auction rules, double[] weights) {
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

  private Ledger merge(Ledger other) {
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
