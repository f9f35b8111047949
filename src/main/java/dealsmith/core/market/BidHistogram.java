package dealsmith.core.market;

import dealsmith.common.Ties;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One buyer's positive bids summed by price level, dearest first. Only levels with some weight are
 * held. Sums merge, and are divided only when they are read.
 */
public final class BidHistogram implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int WIDTH = 4;

  /** Of no bids. */
  public static final BidHistogram NONE = new BidHistogram(0);

  private int[] levels;
  private double[] cells;
  private int size;

  /** The sums over what a cut takes. Dividing by the weight gives E[v | v >= θ] and its cost. */
  public record Taken(double weight, double total, double rival) implements Serializable {}

  BidHistogram(int capacity) {
    levels = new int[capacity];
    cells = new double[capacity * WIDTH];
  }

  /** Sums the positive ones of some bids, each with weight 1. */
  public static BidHistogram of(double[] bids) {
    double[] positive = new double[bids.length];
    int size = 0;
    for (double bid : bids) {
      positive[size] = bid;
      size += bid > 0 ? 1 : 0;
    }
    return new BidColumn(new int[size], positive, size).sums(new double[] {1});
  }

  void append(int level, double weight, double total, double rival, double lowest) {
    int at = size * WIDTH;
    cells[at] = weight;
    cells[at + 1] = total;
    cells[at + 2] = rival;
    cells[at + 3] = lowest;
    levels[size++] = level;
  }

  BidHistogram trimmed() {
    if (size < levels.length) {
      levels = Arrays.copyOf(levels, size);
      cells = Arrays.copyOf(cells, size * WIDTH);
    }
    return this;
  }

  public int size() {
    return size;
  }

  public int level(int i) {
    return levels[i];
  }

  public double weight(int i) {
    return cells[i * WIDTH];
  }

  /** The sum of the bids at a level. */
  public double total(int i) {
    return cells[i * WIDTH + 1];
  }

  /** The sum of the best rival bid over the level's auctions. */
  public double rival(int i) {
    return cells[i * WIDTH + 2];
  }

  /** The lowest bid of the level, as logged: a reserve there admits all of it. */
  public double lowest(int i) {
    return cells[i * WIDTH + 3];
  }

  public double mean(int i) {
    return total(i) / weight(i);
  }

  /** The sums over both sets of auctions. */
  public BidHistogram merge(BidHistogram other) {
    BidHistogram both = new BidHistogram(size + other.size);
    int i = 0;
    int j = 0;
    while (i < size || j < other.size) {
      int mine = i < size ? levels[i] : -1;
      int theirs = j < other.size ? other.levels[j] : -1;
      if (mine == theirs) {
        both.append(
            mine,
            weight(i) + other.weight(j),
            total(i) + other.total(j),
            rival(i) + other.rival(j),
            Math.min(lowest(i), other.lowest(j)));
      } else if (mine > theirs) {
        both.append(mine, weight(i), total(i), rival(i), lowest(i));
      } else {
        both.append(theirs, other.weight(j), other.total(j), other.rival(j), other.lowest(j));
      }
      i += mine >= theirs ? 1 : 0;
      j += theirs >= mine ? 1 : 0;
    }
    return both.trimmed();
  }

  /**
   * The cut that takes the buyer's best {@code wanted} weight out of the {@code reach} on offer,
   * splitting ties, and going on to impressions worth 0 if its bids run out.
   */
  public Threshold best(int buyer, double wanted, double reach) {
    if (wanted <= 0) {
      return Threshold.nothing(buyer);
    }
    double above = 0;
    for (int i = 0; i < size; i++) {
      double through = above + weight(i);
      if (!Ties.above(wanted, through)) {
        return new Threshold(
            buyer, levels[i], Ties.above(through, wanted) ? (wanted - above) / weight(i) : 1);
      }
      above = through;
    }
    return new Threshold(
        buyer, PriceLevel.ZERO, Ties.above(reach, wanted) ? (wanted - above) / (reach - above) : 1);
  }

  /** The sums over the positive bids that a cut takes. */
  public Taken taken(Threshold threshold) {
    double weight = 0;
    double total = 0;
    double rival = 0;
    for (int i = 0; i < size && levels[i] >= threshold.level(); i++) {
      double part = threshold.takes(levels[i]);
      weight += part * weight(i);
      total += part * total(i);
      rival += part * rival(i);
    }
    return new Taken(weight, total, rival);
  }

  /** The bid that the given share of the weight is at or above, or 0 if there are no bids. */
  public double upperQuantile(double share) {
    double left = share * taken(Threshold.from(0, PriceLevel.LOWEST)).weight();
    for (int i = 0; i < size; i++) {
      left -= weight(i);
      if (left <= 0 || i == size - 1) {
        return lowest(i);
      }
    }
    return 0;
  }
}
