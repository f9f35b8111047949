package dealsmith.job.sample;

import dealsmith.io.input.row.BidBatch;
import dealsmith.io.input.row.BidKind;
import java.util.Arrays;

/**
 * Running sums over the rows of each {@link BidKind} of a source, by its number. They are all that
 * the scan does with most bids.
 */
final class KindSums {
  // The places of one kind's sums over its bids.
  private static final int ROWS = 0;
  private static final int BIDS = 1;
  private static final int LOWEST = 2;
  private static final int HIGHEST = 3;
  private static final int WIDTH = 4;

  /** The sums of one kind that most rows add nothing to. */
  static final class Rare {
    long zeros;
    long floored;
    long underFloor;

    /** The rows whose logged floor is above 0 or redacted. The range is of the former. */
    long withLoggedFloor;

    double lowestFloor = Double.MAX_VALUE;
    double highestFloor;
    double paid;
    double lowestPaid = Double.POSITIVE_INFINITY;
    double highestPaid;
  }

  /**
   * One kind's sums.
   *
   * @param lowest the lowest bid above 0
   */
  record Of(long rows, double bids, double lowest, double highest, Rare rare) {}

  private double[] sums = new double[0];
  private Rare[] rare = new Rare[0];

  /** Starts a kind's sums, or starts them anew. */
  void start(int kind) {
    if (kind >= rare.length) {
      rare = Arrays.copyOf(rare, 2 * kind + 1);
      sums = Arrays.copyOf(sums, WIDTH * rare.length);
    }
    Arrays.fill(sums, WIDTH * kind, WIDTH * (kind + 1), 0);
    sums[WIDTH * kind + LOWEST] = Double.MAX_VALUE;
    rare[kind] = new Rare();
  }

  Of of(int kind) {
    int at = WIDTH * kind;
    return new Of(
        (long) sums[at + ROWS], sums[at + BIDS], sums[at + LOWEST], sums[at + HIGHEST], rare[kind]);
  }

  void add(BidBatch batch) {
    for (int row = addUsual(batch, 0); row < batch.size(); row = addUsual(batch, row + 1)) {
      widen(batch.kindOf[row], batch.bids[row]);
    }
    if (!batch.hasBidsAlone()) {
      addFloorsAndPayments(batch);
    }
  }

  /** Adds bids until it has added one outside its kind's range, and says which that is. */
  private int addUsual(BidBatch batch, int from) {
    double[] into = sums;
    int[] kindOf = batch.kindOf;
    double[] bids = batch.bids;
    int size = batch.size();
    for (int row = from; row < size; row++) {
      int at = WIDTH * kindOf[row];
      if (at >= 0) {
        double bid = bids[row];
        into[at + ROWS]++;
        into[at + BIDS] += bid;
        if (bid < into[at + LOWEST] || bid > into[at + HIGHEST]) {
          return row;
        }
      }
    }
    return size;
  }

  private void widen(int kind, double bid) {
    int at = WIDTH * kind;
    if (bid > 0) {
      sums[at + LOWEST] = Math.min(sums[at + LOWEST], bid);
      sums[at + HIGHEST] = Math.max(sums[at + HIGHEST], bid);
    } else {
      rare[kind].zeros++;
    }
  }

  private void addFloorsAndPayments(BidBatch batch) {
    for (int row = 0; row < batch.size(); row++) {
      if (batch.kindOf[row] == BidBatch.NONE) {
        continue;
      }
      Rare own = rare[batch.kindOf[row]];
      double floor = batch.floors[row];
      if (floor > 0) {
        own.floored++;
        own.underFloor += batch.bids[row] > 0 && batch.bids[row] < floor ? 1 : 0;
      }
      double logged = batch.loggedFloors[row];
      if (logged != 0) {
        own.withLoggedFloor++;
        if (logged < own.lowestFloor) {
          own.lowestFloor = logged;
        }
        if (logged > own.highestFloor) {
          own.highestFloor = logged;
        }
      }
      double payment = batch.paid[row];
      if (payment > 0) {
        own.paid += payment;
        if (payment < own.lowestPaid) {
          own.lowestPaid = payment;
        }
        if (payment > own.highestPaid) {
          own.highestPaid = payment;
        }
      }
    }
  }
}
