package dealsmith.core.market;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Builds a {@link AuctionBlock} from bid rows, one auction after another. */
public final class BlockBuilder {
  /** How many bids from outside the top can matter: a winner and a second price. */
  private static final int OTHERS_KEPT = 2;

  /** An auction of up to so many bids is sorted by insertion. */
  private static final int FEW = 64;

  private final int buyers;
  private final int named;
  private final int othersKept;

  // The current auction's bids.
  private int[] ownBuyers = new int[FEW];
  private double[] ownAmounts = new double[FEW];
  private double[] ownFloors = new double[FEW];
  private int own;

  /** By buyer, the last auction that it bid in, counted from 1. */
  private int[] lastSeen = new int[FEW];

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
    if (!(amount > 0)) {
      return;
    }
    if (own == ownAmounts.length || buyer >= lastSeen.length) {
      makeRoom(buyer);
    }
    int place = own++;
    for (; own <= FEW && place > 0 && comesBefore(amount, floor, place - 1); place--) {
      ownBuyers[place] = ownBuyers[place - 1];
      ownAmounts[place] = ownAmounts[place - 1];
      ownFloors[place] = ownFloors[place - 1];
    }
    ownBuyers[place] = buyer;
    ownAmounts[place] = amount;
    ownFloors[place] = floor;
  }

  /** Higher bids come first, and of equal ones those with lower floors. */
  private boolean comesBefore(double amount, double floor, int other) {
    return amount > ownAmounts[other] || (amount == ownAmounts[other] && floor < ownFloors[other]);
  }

  private void makeRoom(int buyer) {
    int room = Math.max(ownAmounts.length, 2 * own);
    ownBuyers = Arrays.copyOf(ownBuyers, room);
    ownAmounts = Arrays.copyOf(ownAmounts, room);
    ownFloors = Arrays.copyOf(ownFloors, room);
    lastSeen = Arrays.copyOf(lastSeen, Math.max(lastSeen.length, 2 * buyer));
  }

  private void sortMany() {
    int[] order =
        IntStream.range(0, own)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> -ownAmounts[i])
                    .thenComparingDouble(i -> ownFloors[i]))
            .mapToInt(i -> i)
            .toArray();
    ownBuyers = Arrays.stream(order).map(i -> ownBuyers[i]).toArray();
    ownAmounts = Arrays.stream(order).mapToDouble(i -> ownAmounts[i]).toArray();
    ownFloors = Arrays.stream(order).mapToDouble(i -> ownFloors[i]).toArray();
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
    if (own > FEW) {
      sortMany();
    }
    int others = 0;
    int othersOverFloor = 0;
    double lastOther = 0;
    for (int i = 0; i < own; i++) {
      int buyer = ownBuyers[i];
      if (lastSeen[buyer] > auctions) {
        repeats++;
        continue;
      }
      lastSeen[buyer] = auctions + 1;
      if (buyer >= buyers) {
        boolean overFloor = ownAmounts[i] >= ownFloors[i];
        if (others >= othersKept
            && !(overFloor && othersOverFloor < othersKept)
            && ownAmounts[i] != lastOther) {
          continue;
        }
        others++;
        othersOverFloor += overFloor ? 1 : 0;
        lastOther = ownAmounts[i];
      }
      append(Math.min(named, buyer), ownAmounts[i], ownFloors[i]);
    }
    own = 0;
    if (++auctions == starts.length) {
      starts = Arrays.copyOf(starts, 2 * auctions);
      groups = Arrays.copyOf(groups, 2 * auctions);
    }
    starts[auctions] = size;
  }

  private void append(int buyer, double amount, double floor) {
    if (size == amounts.length) {
      bidders = Arrays.copyOf(bidders, 2 * size);
      amounts = Arrays.copyOf(amounts, 2 * size);
      floors = Arrays.copyOf(floors, 2 * size);
    }
    floored |= floor > 0;
    bidders[size] = (short) buyer;
    amounts[size] = amount;
    floors[size++] = floor;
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
