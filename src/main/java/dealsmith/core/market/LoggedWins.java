package dealsmith.core.market;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How the log says that the auctions of a block ended. It takes no room while the log says nothing.
 * Auctions that committed bids won are not in a block.
 */
public final class LoggedWins implements Serializable {
  /** The winner of an auction that the log says nobody won. */
  public static final int NOBODY = -1;

  private static final int UNTOLD = -2;
  private static final long serialVersionUID = 1L;

  private short[] winners = new short[0];
  private double[] bids = new double[0];
  private double[] payments = new double[0];

  LoggedWins() {}

  void set(int auction, int winner, double bid, double paid) {
    if (auction >= winners.length) {
      int known = winners.length;
      winners = Arrays.copyOf(winners, 2 * auction + 1);
      bids = Arrays.copyOf(bids, winners.length);
      payments = Arrays.copyOf(payments, winners.length);
      Arrays.fill(winners, known, winners.length, (short) UNTOLD);
    }
    winners[auction] = (short) winner;
    bids[auction] = bid;
    payments[auction] = paid;
  }

  /** A copy for only so many first auctions. */
  LoggedWins head(int auctions) {
    LoggedWins head = new LoggedWins();
    head.winners = Arrays.copyOf(winners, Math.min(auctions, winners.length));
    head.bids = Arrays.copyOf(bids, head.winners.length);
    head.payments = Arrays.copyOf(payments, head.winners.length);
    return head;
  }

  /** Whether the log says how an auction ended. The other methods are only for such auctions. */
  public boolean tells(int auction) {
    return auction < winners.length && winners[auction] != UNTOLD;
  }

  /** The winner, numbered as by {@link AuctionBlock#number}, or {@link #NOBODY}. */
  public int winner(int auction) {
    return winners[auction];
  }

  /** The winner's bid, as a CPM. */
  public double bid(int auction) {
    return bids[auction];
  }

  /** The CPM that was paid: 0 if nothing was, or if the log has no payments. */
  public double paid(int auction) {
    return payments[auction];
  }
}
