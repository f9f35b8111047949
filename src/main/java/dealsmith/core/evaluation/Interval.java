package dealsmith.core.evaluation;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.sale.GroupSums;
import dealsmith.core.sale.Ledger;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * A 95% interval for what fixed deals or reserves would earn on many more auctions like the
 * held-out ones. It says nothing about a market that changes.
 *
 * <p>It is a bootstrap over groups of auctions, centred so as to undo the downward bias that
 * capping each payment at a noisy value brings. A bootstrap cannot see a tail that the sample
 * missed, so the interval is then widened by the effect of one more auction like the largest seen.
 */
public record Interval(double low, double high) {
  private static final int RESAMPLES = 400;

  /** Student's t for the number of groups. */
  private static final double Z = 1.98;

  /** The interval of a ledger's safe revenue as a share of the benchmark. */
  static Interval ofSafeShare(Ledger ledger, long seed) {
    GroupedRevenue revenue = new GroupedRevenue(ledger);
    GroupSums benchmark = ledger.detail().offered();
    double estimate = ledger.share(ledger.safeRevenue());
    double[] sizes = benchmark.amountsByGroup();
    Interval spread = bootstrap(estimate, counts -> revenue.safePer(sizes, counts), seed);
    double spike =
        benchmark.highest() > 0
            ? benchmark.highest() / (benchmark.amount() + benchmark.highest())
            : 1;
    return new Interval(
        Math.max(0, spread.low - spike * estimate),
        Math.min(1, spread.high + spike * (1 - estimate) / 2));
  }

  /** The interval of the mean over some folds. They share their auctions, so it is no narrower. */
  static Interval mean(List<Interval> folds) {
    return new Interval(
        folds.stream().mapToDouble(Interval::low).average().orElseThrow(),
        folds.stream().mapToDouble(Interval::high).average().orElseThrow());
  }

  /** The spread of a figure, given what it comes to when each group counts so many times. */
  static Interval bootstrap(double estimate, ToDoubleFunction<int[]> figure, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double sum = 0;
    double squares = 0;
    for (int resample = 0; resample < RESAMPLES; resample++) {
      int[] counts = new int[AuctionBlock.GROUPS];
      for (int draw = 0; draw < counts.length; draw++) {
        counts[random.nextInt(counts.length)]++;
      }
      double shift = figure.applyAsDouble(counts) - estimate;
      sum += shift;
      squares += shift * shift;
    }
    double bias = sum / RESAMPLES;
    double margin = Z * Math.sqrt(Math.max(0, squares / RESAMPLES - bias * bias));
    return new Interval(
        Math.min(estimate, estimate - bias - margin), Math.max(estimate, estimate - bias + margin));
  }
}
