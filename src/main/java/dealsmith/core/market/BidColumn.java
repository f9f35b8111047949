package dealsmith.core.market;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One buyer's positive bids in a block, in runs of equal level, dearest first. */
public final class BidColumn implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Two digits of so many bits hold any level. */
  private static final int DIGIT_BITS = 10;

  private final int[] levels;
  private final int[] starts;
  private final int[] auctions;
  private final double[] amounts;

  /** Sorts the first {@code size} of the given bids. */
  public BidColumn(int[] auctionOf, double[] amountOf, int size) {
    int[] levelOf = new int[size];
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      levelOf[i] = PriceLevel.of(amountOf[i]);
      order[i] = i;
    }
    order = byDigit(byDigit(order, levelOf, 0), levelOf, DIGIT_BITS);
    auctions = new int[size];
    amounts = new double[size];
    int[] runLevels = new int[size];
    int[] runStarts = new int[size + 1];
    int runs = 0;
    for (int i = 0; i < size; i++) {
      int level = levelOf[order[i]];
      if (runs == 0 || runLevels[runs - 1] != level) {
        runLevels[runs] = level;
        runStarts[runs++] = i;
      }
      auctions[i] = auctionOf[order[i]];
      amounts[i] = amountOf[order[i]];
    }
    runStarts[runs] = size;
    levels = Arrays.copyOf(runLevels, runs);
    starts = Arrays.copyOf(runStarts, runs + 1);
  }

  /** One pass of a radix sort: the highest digit first, and equals in the order that they had. */
  private static int[] byDigit(int[] order, int[] levelOf, int shift) {
    int mask = (1 << DIGIT_BITS) - 1;
    int[] ends = new int[mask + 1];
    for (int level : levelOf) {
      ends[(level >> shift) & mask]++;
    }
    for (int digit = mask - 1; digit >= 0; digit--) {
      ends[digit] += ends[digit + 1];
    }
    int[] sorted = new int[order.length];
    for (int i = order.length - 1; i >= 0; i--) {
      sorted[--ends[(levelOf[order[i]] >> shift) & mask]] = order[i];
    }
    return sorted;
  }

  /** The number of bids. */
  public int size() {
    return auctions.length;
  }

  /** The number of distinct levels. */
  public int runs() {
    return levels.length;
  }

  public int level(int run) {
    return levels[run];
  }

  /** The first bid of a run; {@code start(runs())} is {@link #size}. */
  public int start(int run) {
    return starts[run];
  }

  public int auction(int bid) {
    return auctions[bid];
  }

  public double amount(int bid) {
    return amounts[bid];
  }

  /** The number of bids above a level. */
  public int above(int level) {
    return starts[runsAbove(level)];
  }

  /** The number of runs above a level. */
  public int runsAbove(int level) {
    int low = 0;
    for (int high = levels.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (levels[middle] > level) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Sums the bids by level, each with its auction's weight. */
  public BidHistogram sums(double[] weights) {
    return sums(weights, null);
  }

  /**
   * As {@link #sums(double[])}, with the best rival bid too.
   *
   * @param bestTwo for auction i, the two highest competing amounts, at 2i and 2i + 1
   */
  public BidHistogram sums(double[] weights, double @Nullable [] bestTwo) {
    BidHistogram sums = new BidHistogram(levels.length);
    for (int run = 0; run < levels.length; run++) {
      double weight = 0;
      double amount = 0;
      double rival = 0;
      double lowest = Double.MAX_VALUE;
      for (int bid = starts[run]; bid < starts[run + 1]; bid++) {
        int auction = auctions[bid];
        double w = weights[auction];
        double v = amounts[bid];
        // Sold auctions are summed too, at weight 0: a test for them could not be predicted.
        weight += w;
        amount += w * v;
        if (v < lowest && w > 0) {
          lowest = v;
        }
        if (bestTwo != null) {
          rival += w * bestTwo[2 * auction + (v == bestTwo[2 * auction] ? 1 : 0)];
        }
      }
      if (weight > 0) {
        sums.append(levels[run], weight, amount, rival, lowest);
      }
    }
    return sums.trimmed();
  }
}
