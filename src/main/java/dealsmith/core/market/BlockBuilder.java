package dealsmith.core.market;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** Builds a {@link AuctionBlock} from bid rows, one auction after another. */
public final class BlockBuilder {
  /** How many bids from outside the top can matter: a winner and a second price. */
  private static final int OTHERS_KEPT = 2;

  private static final Comparator<Bid> HIGHEST_FIRST =
      (a, b) ->
          a.amount != b.amount
              ? Double.compare(b.amount, a.amount)
              : Double.compare(a.floor, b.floor);

  private record Bid(int buyer, double amount, double floor) {}

  private final int buyers;
  private final int named;
  private final int othersKept;
  private final List<Bid> auction = new ArrayList<>();
  private final BitSet seen = new BitSet();
  private final LoggedWins wins = new LoggedWins();
  private int[] starts = new int[64];
  private byte[] groups = new byte[64];
  private short[] bidders = new short[64];
  private double[] amounts = new double[64];
  private double[] floors = new double[64];
  private int auctions;
  private int size;
  private long repeats;
  private boolean floored;

  /** For an ad unit with the given number of top buyers. */
  public BlockBuilder(int buyers) {
    this(buyers, 0, false);
  }

  /**
   * The same with some guests, who are numbered after the top.
   *
   * @param everyBid whether to keep all bids from outside the top, as a floor may lift them to a
   *     tie
   */
  public BlockBuilder(int buyers, int guests, boolean everyBid) {
    this.buyers = buyers;
    named = Math.min(Short.MAX_VALUE, buyers + guests);
    othersKept = everyBid ? Integer.MAX_VALUE : OTHERS_KEPT;
  }

  /** Adds a row to the current auction. Each buyer outside the top has its own higher number. */
  public void add(int buyer, double amount, double floor) {
    if (amount > 0) {
      auction.add(new Bid(buyer, amount, floor));
    }
  }

  /**
   * Records how the log says that the current auction ended.
   *
   * @param winner numbered as for {@link #add}, or {@link LoggedWins#NOBODY}
   * @param bid the winner's bid, as a CPM
   * @param paid the CPM that the winner paid
   */
  public void won(int winner, double bid, double paid) {
    wins.set(auctions, Math.min(named, winner), bid, paid);
  }

  /**
   * Closes the current auction, keeping each buyer's highest bid only.
   *
   * @param position the hash of its id, in [0, 1). Samples go by its first digits, and groups by
   *     later ones
   */
  public void endAuction(double position) {
    groups[auctions] = (byte) AuctionBlock.groupAt(position);
    auction.sort(HIGHEST_FIRST);
    int others = 0;
    int othersOverFloor = 0;
    double lastOther = 0;
    for (Bid bid : auction) {
      if (seen.get(bid.buyer)) {
        repeats++;
        continue;
      }
      seen.set(bid.buyer);
      boolean overFloor = bid.amount >= bid.floor;
      if (bid.buyer < buyers) {
        append(bid.buyer, bid);
      } else if (others < othersKept
          || (overFloor && othersOverFloor < othersKept)
          || bid.amount == lastOther) {
        append(Math.min(named, bid.buyer), bid);
        others++;
        othersOverFloor += overFloor ? 1 : 0;
        lastOther = bid.amount;
      }
    }
    for (Bid bid : auction) {
      seen.clear(bid.buyer);
    }
    auction.clear();
    if (++auctions == starts.length) {
      starts = Arrays.copyOf(starts, 2 * auctions);
      groups = Arrays.copyOf(groups, 2 * auctions);
    }
    starts[auctions] = size;
  }

  private void append(int buyer, Bid bid) {
    if (size == amounts.length) {
      bidders = Arrays.copyOf(bidders, 2 * size);
      amounts = Arrays.copyOf(amounts, 2 * size);
      floors = Arrays.copyOf(floors, 2 * size);
    }
    floored |= bid.floor > 0;
    bidders[size] = (short) buyer;
    amounts[size] = bid.amount;
    floors[size++] = bid.floor;
  }

  /** The rows set aside because their buyer had a higher one in the same auction. */
  public long repeats() {
    return repeats;
  }

  public AuctionBlock build() {
    return new AuctionBlock(
        buyers,
        Arrays.copyOf(starts, auctions + 1),
        Arrays.copyOf(groups, auctions),
        Arrays.copyOf(bidders, size),
        Arrays.copyOf(amounts, size),
        floored ? Arrays.copyOf(floors, size) : null,
        wins.head(auctions));
  }
}
