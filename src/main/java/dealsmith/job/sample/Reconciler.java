package dealsmith.job.sample;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.policy.Auction;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import dealsmith.io.input.vendor.Marks;
import dealsmith.job.sample.LoggedAuction.Impression;
import dealsmith.job.sample.LoggedAuction.Row;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks on while a block is built, and then holds today's auction on it against the log. */
final class Reconciler {
  /** A payment is explained if it is within a cent of the auction's price, or this share of it. */
  private static final double CLOSE = 0.01;

  /**
   * What the comparison needs of one of the block's auctions, beyond what the block holds.
   *
   * @param shared whether it had several winners
   */
  private record Ending(@Nullable Row winner, double secondPrice, boolean shared) {}

  /** Sums for one kind of row. */
  private static final class Counter {
    long loggedBids;
    long bids;
    Sales.Sums loggedWins = Sales.Sums.NONE;
    Sales.Sums wins = Sales.Sums.NONE;
  }

  private final IdentityHashMap<RowKind, Counter> counters = new IdentityHashMap<>();
  private final List<Ending> endings = new ArrayList<>();
  private long severalWinners;
  private long unwon;
  private long unwonBids;
  private long lateBids;
  private long unreadable;

  void see(List<Row> rows, LoggedAuction auction) {
    boolean noPrice = false;
    for (Row row : rows) {
      Counter counter = counter(row);
      counter.loggedBids += row.bid() > 0 && !row.is(Marks.NOTICE) ? 1 : 0;
      if (row.kind().showsSale()) {
        counter.loggedWins = counter.loggedWins.plus(Sales.Sums.ofWin(row.paid()));
      }
      noPrice |= Double.isNaN(row.paid());
    }
    for (Row row : auction.bids) {
      counter(row).bids += row.bid() > 0 ? 1 : 0;
    }
    for (Row winner : auction.winners) {
      Counter counter = counter(winner);
      counter.wins = counter.wins.plus(Sales.Sums.ofWin(winner.paid()));
    }
    unreadable += noPrice ? 1 : 0;
    lateBids += auction.lateBids;
    boolean several = auction.winners.size() > 1;
    severalWinners += several ? 1 : 0;
    if (auction.unwon && !auction.bids.isEmpty()) {
      unwon++;
      unwonBids += auction.bids.size();
    }
    for (Impression sold : auction.impressions) {
      endings.add(new Ending(sold.winner(), secondPrice(sold), several));
    }
  }

  private Counter counter(Row row) {
    return counters.computeIfAbsent(row.kind(), kind -> new Counter());
  }

  /** What a second-price auction would charge the winner: its best rival's bid, or its floor. */
  private static double secondPrice(Impression sold) {
    Row winner = sold.winner();
    if (winner == null) {
      return 0;
    }
    double price = winner.floor();
    for (Row rival : sold.bids()) {
      price = rival.buyer() == winner.buyer() ? price : Math.max(price, rival.bid());
    }
    return price;
  }

  /** What the rows sum to, each taken alone, as the scan sums them. */
  Sales salesByRow() {
    Sales sales = new Sales();
    counters.forEach(
        (kind, sums) ->
            sales.add(kind, sums.loggedWins.plus(Sales.Sums.ofBids((double) sums.loggedBids))));
    return sales;
  }

  /** What the rows sum to as whole auctions. */
  Sales salesByAuction() {
    Sales sales = new Sales();
    counters.forEach(
        (kind, sums) -> {
          if (sums.bids > 0 || sums.wins.wins() > 0) {
            sales.add(kind, sums.wins.plus(Sales.Sums.ofBids((double) sums.bids)));
          }
        });
    return sales;
  }

  /**
   * Compares each auction of the block that was built with how the log says it ended.
   *
   * @param hasPayments whether the log says what any winner paid
   * @param share the share of the auctions to keep the payments of. They lie in random order
   */
  Reconciliation reconcile(AuctionBlock block, Auction today, boolean hasPayments, double share) {
    Ledger logged = Sale.logged(block, today.bidders());
    double[] highest = new double[1];
    Auction.Winner simulatedWinner = (bid, chance, price) -> highest[0] = block.amount(bid);
    double simulated = 0;
    long notHighest = 0;
    long underFloor = 0;
    long unexplained = 0;
    long noWinner = 0;
    List<Reconciliation.Payment> payments = new ArrayList<>();
    for (int auction = 0; auction < endings.size(); auction++) {
      Ending ending = endings.get(auction);
      if (!block.wins().tells(auction)) {
        continue;
      }
      highest[0] = 0;
      double price = today.sell(block, auction, simulatedWinner);
      simulated += price;
      Row winner = ending.winner;
      if (winner == null) {
        noWinner += price > 0 ? 1 : 0;
        continue;
      }
      if (winner.bid() < winner.floor()) {
        underFloor++;
      } else if (winner.bid() * (1 + Ties.TOLERANCE) < highest[0]) {
        notHighest++;
      } else if (hasPayments && !ending.shared && !isClose(block.wins().paid(auction), price)) {
        unexplained++;
      }
      if (winner.paid() > 0
          && !winner.is(Marks.PAID_AS_BID)
          && auction + 1 <= share * endings.size()) {
        payments.add(new Reconciliation.Payment(winner.bid(), winner.paid(), ending.secondPrice));
      }
    }
    return new Reconciliation(
        logged.auctions(),
        simulated,
        logged.revenue(),
        new Reconciliation.Causes(notHighest, underFloor, unexplained, severalWinners, noWinner),
        new Reconciliation.LeftOut(unwon, unwonBids, lateBids),
        unreadable,
        payments);
  }

  private static boolean isClose(double paid, double price) {
    return Math.abs(paid - price) <= CLOSE * Math.max(1, price) * (1 + Ties.TOLERANCE);
  }
}
