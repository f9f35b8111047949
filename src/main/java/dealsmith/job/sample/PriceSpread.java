package dealsmith.job.sample;

import java.io.Serializable;
import java.util.Arrays;

/** How many of some prices fall in each quarter of a doubling: enough to tell their scale. */
public final class PriceSpread implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Leaves a double's exponent and the first two bits of its fraction. */
  private static final int DROPPED_BITS = 50;

  private int first;
  private long[] counts = new long[0];
  private long size;

  /** Counts a price if it is above 0. */
  void add(double price) {
    if (price > 0) {
      add((int) (Double.doubleToRawLongBits(price) >>> DROPPED_BITS), 1);
    }
  }

  /** Adds another's prices to these, and returns these. */
  public PriceSpread addAll(PriceSpread other) {
    for (int i = 0; i < other.counts.length; i++) {
      add(other.first + i, other.counts[i]);
    }
    return this;
  }

  private void add(int step, long count) {
    if (counts.length == 0) {
      first = step;
    }
    if (step < first) {
      long[] wider = new long[counts.length + first - step];
      System.arraycopy(counts, 0, wider, first - step, counts.length);
      counts = wider;
      first = step;
    } else if (step >= first + counts.length) {
      counts = Arrays.copyOf(counts, step - first + 1);
    }
    counts[step - first] += count;
    size += count;
  }

  public long size() {
    return size;
  }

  public double median() {
    return quantile(0.5);
  }

  /** The price that a share of the prices do not exceed, to within an eighth; 0 if none. */
  public double quantile(double share) {
    long seen = 0;
    for (int i = 0; i < counts.length; i++) {
      seen += counts[i];
      if ((double) seen >= share * (double) size) {
        return Double.longBitsToDouble((2L * (first + i) + 1) << (DROPPED_BITS - 1));
      }
    }
    return 0;
  }
}
