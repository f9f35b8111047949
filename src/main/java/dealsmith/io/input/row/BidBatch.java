package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Batch;
import java.util.ArrayList;
import java.util.List;

/**
 * What one batch of a source's rows gives: for each row a valid bid, a notice, or nothing. Prices
 * are CPMs in the currency of the results.
 */
public final class BidBatch {
  /** The kind of a row that gives nothing. */
  public static final int NONE = -1;

  /** Where each auction falls in [0, 1), by a seeded hash of its id. This is also its identity. */
  public final double[] positions = new double[Batch.MAX_ROWS];

  /** Places in {@link #kinds()}, or {@link #NONE}, in which case the other arrays mean nothing. */
  public final int[] kindOf = new int[Batch.MAX_ROWS];

  public final double[] bids = new double[Batch.MAX_ROWS];

  /** The floor that bound each bid, or 0. */
  public final double[] floors = new double[Batch.MAX_ROWS];

  /** Each floor as it was logged, whether or not it bound the bid: 0 if none, NaN if redacted. */
  public final double[] loggedFloors = new double[Batch.MAX_ROWS];

  /** What each row says was paid: 0 if nothing, NaN if it is unreadable. */
  public final double[] paid = new double[Batch.MAX_ROWS];

  boolean bidsAlone;
  List<BidKind> kinds = new ArrayList<>();
  int size;

  BidBatch() {}

  /** Whether every floor and payment is sure to be 0. */
  public boolean hasBidsAlone() {
    return bidsAlone;
  }

  /** The number of rows. */
  public int size() {
    return size;
  }

  /**
   * The kinds so far. The list grows from batch to batch; another list means that the numbers start
   * anew.
   */
  public List<BidKind> kinds() {
    return kinds;
  }

  public BidKind kind(int bid) {
    return kinds.get(kindOf[bid]);
  }
}
