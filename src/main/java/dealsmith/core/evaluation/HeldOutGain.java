package dealsmith.core.evaluation;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.sale.GroupSums;
import dealsmith.core.sale.Ledger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a policy gains on one ad unit over the whole log, in money, judged on held-out auctions.
 *
 * <p>It is the gain of an auction there, times the number of auctions that the design sample stands
 * for. Both are left to chance, so both are resampled. Every ad unit sees the same resamples, which
 * keeps the slots of a page view together in a total.
 */
public final class HeldOutGain {
  /** The policy and today's auction, replayed on the same held-out auctions. */
  private record Fold(Ledger with, Ledger without) {}

  private record Grouped(Fold fold, double[] sizes, GroupedRevenue with, GroupedRevenue without) {
    GroupSums auctions() {
      return fold.with.detail().offered();
    }
  }

  private final List<Grouped> folds;
  private final double[] sampledByGroup;
  private final double sampled;
  private final double rate;

  /**
   * The mean gain over some folds, of which there is at least one.
   *
   * @param design any ledger, in detail, of the design sample
   * @param rate the share of all auctions that the design sample holds
   */
  public HeldOutGain(HeldOut held, Ledger design, double rate) {
    this.folds =
        IntStream.range(0, held.sold().size())
            .mapToObj(i -> new Fold(held.sold().get(i), held.today().get(i)))
            .map(
                fold ->
                    new Grouped(
                        fold,
                        fold.with.detail().offered().impressionsByGroup(),
                        new GroupedRevenue(fold.with),
                        new GroupedRevenue(fold.without)))
            .toList();
    this.sampledByGroup = design.detail().offered().impressionsByGroup();
    this.sampled = design.detail().offered().impressions();
    this.rate = rate;
  }

  /** The gain in safe revenue. */
  public double estimate() {
    return folds.stream().mapToDouble(this::estimate).average().orElseThrow();
  }

  /** The interval of the sum of some ad units' gains. */
  public static Interval interval(List<HeldOutGain> units, long seed) {
    int folds = units.stream().mapToInt(unit -> unit.folds.size()).max().orElseThrow();
    return Interval.mean(
        IntStream.range(0, folds).mapToObj(fold -> interval(units, fold, seed)).toList());
  }

  private static Interval interval(List<HeldOutGain> units, int fold, long seed) {
    Interval spread =
        Interval.bootstrap(
            units.stream().mapToDouble(unit -> unit.estimate(unit.fold(fold))).sum(),
            counts ->
                units.stream().mapToDouble(unit -> unit.resampled(unit.fold(fold), counts)).sum(),
            seed);
    // One more auction like the dearest lifts today's revenue. One more like the most valuable
    // lifts a cap on a buyer's payments, where there is one.
    double[] down = new double[AuctionBlock.GROUPS];
    double[] up = new double[AuctionBlock.GROUPS];
    for (HeldOutGain unit : units) {
      Grouped held = unit.fold(fold);
      Ledger with = held.fold.with;
      GroupSums prices = held.fold.without.detail().auctioned();
      double money = unit.money(unit.sampled) / held.auctions().impressions();
      down[prices.highestGroup()] += money * prices.highest();
      up[prices.highestGroup()] += money * prices.highest() / 2;
      up[held.auctions().highestGroup()] +=
          money * Math.min(held.auctions().highest(), with.revenue() - with.safeRevenue());
    }
    return new Interval(spread.low() - inSquares(down), spread.high() + inSquares(up));
  }

  private static double inSquares(double[] independent) {
    return Math.sqrt(Arrays.stream(independent).map(part -> part * part).sum());
  }

  private Grouped fold(int index) {
    return folds.get(index % folds.size());
  }

  private double estimate(Grouped held) {
    double gain = held.fold.with.safeRevenue() - held.fold.without.revenue();
    return money(sampled) * gain / held.auctions().impressions();
  }

  /** The nearer a sample is to the whole log, the less its size is left to chance. */
  private double resampled(Grouped held, int[] counts) {

    double auctions =
        sampled + Math.sqrt(1 - rate) * (GroupedRevenue.sum(sampledByGroup, counts) - sampled);

    return money(auctions)
        * (held.with.safePer(held.sizes, counts) - held.without.safePer(held.sizes, counts));
  }

  /** What a CPM of 1 on so many sampled auctions makes over the whole log. */
  private double money(double auctions) {
    return auctions / 1000 / rate;
  }
}
