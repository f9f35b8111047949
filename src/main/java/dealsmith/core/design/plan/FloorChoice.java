package dealsmith.core.design.plan;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.policy.Auction;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.PriceStep;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses which floors a plan has: those that pay on auctions that they were not fitted on, and of
 * those the ones that gain most within a limit on rules.
 *
 * <p>The test is a cross-validation within the design sample. The auctions on which the plan's gain
 * is reported as held out play no part in it, so that figure is not flattered by the choice.
 *
 * @param tested whether to drop the floors that only fit noise
 */
record FloorChoice(Terms terms, boolean tested) implements Serializable {
  private static final int FOLDS = 3;

  /** The test fits floors for only so many rounds, after which they hardly move. */
  private static final int TESTED_ROUNDS = 2;

  /** The test looks at about this many of a block's bids. */
  private static final int TESTED_BIDS = 60_000;

  /**
   * Some floors for an ad unit.
   *
   * @param revenue what an auction earns under them, as a mean CPM
   */
  record Option(Floors floors, double revenue) implements Serializable {
    Option orRicher(Option other) {
      return Ties.above(other.revenue, revenue) ? other : this;
    }
  }

  /** The best floors on a block. Under a limit on rules, they are followed by those with fewer. */
  List<Option> options(AuctionBlock block, Auction today) {
    FloorFit fit = FloorFit.of(block, step());
    Floors all = new Floors(new TreeSet<>(Lists.numbers(block.buyers() + 1)), today);
    Floors start =
        tested
            ? paying(FloorFit.of(block.head(TESTED_BIDS), step()), all)
            : terms.scope().floorsPerBuyer() ? fit.personal(all) : all.keeping(Set.of(all.open()));
    Set<Integer> kept = start.rules();
    List<Floors> starts = tested ? List.of(start) : List.of(all.keeping(kept), start);
    Option best =
        starts.stream().map(each -> fitted(fit, each)).reduce(Option::orRicher).orElseThrow();
    List<Option> options = new ArrayList<>(List.of(best));
    if (terms.scope().mostFloors() > 0) {
      for (boolean open : kept.contains(all.open()) ? List.of(true, false) : List.of(false)) {
        fewer(fit, best.floors, open).forEach(floors -> options.add(fitted(fit, floors)));
      }
    }
    return options;
  }

  private static Option fitted(FloorFit fit, Floors start) {
    Floors floors = fit.from(start);
    return new Option(floors, fit.revenue(floors) / Math.max(1, fit.block().auctions()));
  }

  /**
   * For each number of buyers with their own floor, from none up, the floors that lose least when
   * the other buyers share one. Each buyer's loss is read off its curve, as if it alone moved.
   *
   * @param open whether those other buyers may have a floor at all
   */
  private static List<Floors> fewer(FloorFit fit, Floors full, boolean open) {
    double[] floors = full.auction().floors();
    List<Integer> own = full.rules().stream().filter(rule -> rule != full.open()).toList();
    Map<Integer, FloorCurve> curves = new HashMap<>();
    Lists.plus(own, full.open()).forEach(rule -> curves.put(rule, fit.curve(full, rule)));
    Floors[] best = new Floors[own.size() + 1];
    double[] leastLoss = new double[best.length];
    for (double shared : open ? Arrays.stream(floors).distinct().toArray() : new double[] {0}) {
      Map<Integer, Double> loss = new HashMap<>();
      curves.forEach(
          (rule, curve) -> loss.put(rule, curve.revenueAt(floors[rule]) - curve.revenueAt(shared)));
      List<Integer> ranked =
          own.stream()
              .sorted(Comparator.comparing(rule -> -requireNonNull(loss.get(rule))))
              .toList();
      double lost = requireNonNull(loss.get(full.open()));
      for (int count = own.size(); count >= 0; count--) {
        if (best[count] == null || lost < leastLoss[count]) {
          List<Integer> rules = ranked.subList(0, count);
          best[count] =
              full.keeping(Set.copyOf(open ? Lists.plus(rules, full.open()) : rules))
                  .with(full.open(), shared);
          leastLoss[count] = lost;
        }
        lost += count > 0 ? requireNonNull(loss.get(ranked.get(count - 1))) : 0;
      }
    }
    return List.of(best);
  }

  /**
   * The floors that pay on each part of the auctions in turn, when they are fitted on the other
   * parts. That settles how many buyers get their own floor, and then strikes out any whose own
   * loses.
   */
  private Floors paying(FloorFit whole, Floors all) {
    List<Integer> folds = Lists.numbers(FOLDS);
    List<FloorFit> fits =
        folds.stream().map(fold -> whole.on(group -> group % FOLDS != fold)).toList();
    List<FloorFit> tests =
        folds.stream().map(fold -> whole.on(group -> group % FOLDS == fold)).toList();
    ToDoubleFunction<IntFunction<Floors>> earned =
        floors ->
            folds.stream().mapToDouble(fold -> tests.get(fold).revenue(floors.apply(fold))).sum();
    double none = earned.applyAsDouble(fold -> all.keeping(Set.of()));
    double single =
        earned.applyAsDouble(fold -> fits.get(fold).from(all.keeping(Set.of(all.open()))));
    Floors simple = all.keeping(Ties.above(single, none) ? Set.of(all.open()) : Set.of());
    if (!terms.scope().floorsPerBuyer()) {
      return simple;
    }

    List<List<Floors>> byCount =
        fits.stream()
            .map(fit -> fewer(fit, fit.from(fit.personal(all), TESTED_ROUNDS), true))
            .toList();
    int best = 0;
    double most = Math.max(none, single);
    for (int count : Lists.numbers(all.open() + 1).subList(1, all.open() + 1)) {
      double revenue = earned.applyAsDouble(fold -> byCount.get(fold).get(count));
      best = Ties.above(revenue, most) ? count : best;
      most = Math.max(most, revenue);
    }
    if (best == 0) {
      return simple;
    }
    int count = best;
    Floors chosen = fewer(whole, whole.from(whole.personal(all), TESTED_ROUNDS), true).get(count);
    Set<Integer> kept = new TreeSet<>(chosen.rules());
    kept.removeIf(
        rule ->
            rule != all.open()
                && folds.stream()
                        .mapToDouble(
                            fold -> worth(tests.get(fold), byCount.get(fold).get(count), rule))
                        .sum()
                    < 0);
    return chosen.keeping(kept);
  }

  /** What a buyer's own floor adds over the open floor. */
  private static double worth(FloorFit test, Floors floors, int buyer) {
    FloorCurve curve = test.curve(floors, buyer);
    return curve.revenueAt(floors.auction().floors()[buyer])
        - curve.revenueAt(floors.auction().openFloor());
  }

  /**
   * One option for each ad unit, for the most revenue within the limit on rules.
   *
   * @param auctions how many each ad unit has in the whole log
   * @param copies how many of a server's rules each floor takes, which is several for a package
   */
  List<Floors> withinLimit(List<List<Option>> units, List<Double> auctions, List<Integer> copies) {
    int limit = terms.scope().mostFloors();
    if (limit == 0
        || IntStream.range(0, units.size())
                .mapToLong(u -> (long) copies.get(u) * units.get(u).get(0).floors.rules().size())
                .sum()
            <= limit) {
      return units.stream().map(options -> options.get(0).floors).toList();
    }
    // For each number of rules: the most that the ad units so far earn, and the last one's option.
    double[] most = new double[limit + 1];
    short[][] picks = new short[units.size()][limit + 1];
    for (int u = 0; u < units.size(); u++) {
      double[] next = new double[limit + 1];
      Arrays.fill(next, -1);
      for (int pick = units.get(u).size() - 1; pick >= 0; pick--) {
        Option option = units.get(u).get(pick);
        int rules = copies.get(u) * option.floors.rules().size();
        for (int used = rules; used <= limit; used++) {
          double revenue = most[used - rules] + auctions.get(u) * option.revenue;
          if (revenue > next[used]) {
            next[used] = revenue;
            picks[u][used] = (short) pick;
          }
        }
      }
      most = next;
    }
    Floors[] chosen = new Floors[units.size()];
    for (int u = units.size() - 1, left = limit; u >= 0; u--) {
      chosen[u] = units.get(u).get(picks[u][left]).floors;
      left -= copies.get(u) * chosen[u].rules().size();
    }
    return List.of(chosen);
  }

  private PriceStep step() {
    return PriceStep.of(terms.pricing().step());
  }
}
