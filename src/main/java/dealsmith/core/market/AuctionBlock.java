package dealsmith.core.market;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Some auctions of one ad unit, in flat arrays: the unit in which the sample is cached and summed.
 *
 * <p>Positive bids are held twice: by auction, highest first, and by buyer, in {@link BidColumn}s.
 * The top buyers are numbered from 0 in name order. The best bids of everyone else carry the number
 * {@link #others}.
 */
public final class AuctionBlock implements Serializable {
  /** The number of random groups that auctions fall in, for resampling. */
  public static final int GROUPS = 128;

  private static final long serialVersionUID = 1L;

  private final int[] starts;
  private final byte[] groups;
  private final short[] bidders;
  private final short[] numbers;
  private final double[] amounts;
  private final double @Nullable [] floors;
  private final BidColumn[] columns;

  /** A search asks for the same {@link #head} in every round, and making one sorts its bids. */
  private transient volatile @Nullable AuctionBlock lastHead;

  private final LoggedWins wins;

  AuctionBlock(
      int buyers,
      int[] starts,
      byte[] groups,
      short[] numbers,
      double[] amounts,
      double @Nullable [] floors,
      LoggedWins wins) {
    this.wins = wins;
    this.groups = groups;
    this.starts = starts;
    this.numbers = numbers;
    short[] pooled = numbers;
    for (int bid = 0; bid < numbers.length; bid++) {
      if (numbers[bid] > buyers) {
        pooled = pooled == numbers ? numbers.clone() : pooled;
        pooled[bid] = (short) buyers;
      }
    }
    this.bidders = pooled;
    this.amounts = amounts;
    this.floors = floors;
    int[] counts = new int[buyers + 1];
    for (short buyer : bidders) {
      counts[buyer]++;
    }
    int[][] auctionOf = new int[buyers + 1][];
    double[][] amountOf = new double[buyers + 1][];
    Arrays.setAll(auctionOf, a -> new int[counts[a]]);
    Arrays.setAll(amountOf, a -> new double[counts[a]]);
    int[] filled = new int[buyers + 1];
    for (int auction = 0; auction < starts.length - 1; auction++) {
      for (int bid = starts[auction]; bid < starts[auction + 1]; bid++) {
        int buyer = bidders[bid];
        auctionOf[buyer][filled[buyer]] = auction;
        amountOf[buyer][filled[buyer]++] = amounts[bid];
      }
    }
    columns = new BidColumn[buyers];
    Arrays.setAll(columns, a -> new BidColumn(auctionOf[a], amountOf[a], counts[a]));
  }

  public int auctions() {
    return starts.length - 1;
  }

  /** The number of positive bids held. */
  public int bids() {
    return amounts.length;
  }

  /** The number of top buyers. */
  public int buyers() {
    return columns.length;
  }

  /** The buyer number shared by all who are not top buyers. */
  public int others() {
    return columns.length;
  }

  /** An auction's highest bid; its bids end at {@link #end}. */
  public int start(int auction) {
    return starts[auction];
  }

  public int end(int auction) {
    return starts[auction + 1];
  }

  /** An auction's group. It follows from the auction id, so the slots of a page view share one. */
  public int group(int auction) {
    return groups[auction];
  }

  /** The group of the auction at a position in [0, 1). */
  public static int groupAt(double position) {
    return (int) ((long) (position * 0x1p32) % GROUPS);
  }

  /** Whether any bid was logged with a floor. */
  public boolean hasFloors() {
    return floors != null;
  }

  public int buyer(int bid) {
    return bidders[bid];
  }

  /**
   * The {@link Roster}'s number for a bid's buyer, guests included, or a higher one if it has none.
   */
  public int number(int bid) {
    return numbers[bid];
  }

  /**
   * The fewest first auctions that hold so many bids. They lie in random order, so these are a
   * sample.
   */
  public AuctionBlock head(int bids) {
    if (bids >= bids()) {
      return this;
    }
    AuctionBlock known = lastHead;
    if (known != null && known.bids() >= bids && starts[known.auctions() - 1] < bids) {
      return known;
    }
    int found = Arrays.binarySearch(starts, bids);
    int auctions = found >= 0 ? found : -found - 1;
    int end = starts[auctions];
    known =
        new AuctionBlock(
            buyers(),
            Arrays.copyOf(starts, auctions + 1),
            Arrays.copyOf(groups, auctions),
            Arrays.copyOf(numbers, end),
            Arrays.copyOf(amounts, end),
            floors == null ? null : Arrays.copyOf(floors, end),
            wins.head(auctions));
    lastHead = known;
    return known;
  }

  public double amount(int bid) {
    return amounts[bid];
  }

  /** The floor logged with a bid, or 0. */
  public double floor(int bid) {
    return floors == null ? 0 : floors[bid];
  }

  /** How the log says that the auctions ended. */
  public LoggedWins wins() {
    return wins;
  }

  public BidColumn column(int buyer) {
    return columns[buyer];
  }

  /** The highest bid among the top buyers: an auction's part of the benchmark. */
  public double highest(int auction) {
    for (int bid = starts[auction]; bid < starts[auction + 1]; bid++) {
      if (bidders[bid] < columns.length) {
        return amounts[bid];
      }
    }
    return 0;
  }
}
