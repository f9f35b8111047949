package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.policy.Auction;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.PriceStep;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

  /** The test looks at about this many of a block's bids. */
  private static final int TESTED_BIDS = 100_000;

  /**
   * Some floors for an ad unit.
   *
   * @param revenue what an auction earns under them, as a mean CPM
   */
  record Option(Floors floors, double revenue) implements Serializable {}

  /** The best floors on a block. Under a limit on rules, then the best with one rule fewer each. */
  List<Option> options(AuctionBlock block, Auction today) {
    FloorFit fit = FloorFit.of(block, step());
    Floors all = new Floors(new TreeSet<>(Lists.numbers(block.buyers() + 1)), today);
    Floors single = all.keeping(Set.of(all.open()));
    Set<Integer> kept =
        tested
            ? paying(FloorFit.of(block.head(TESTED_BIDS), step()), all)
            : terms.scope().floorsPerBuyer() ? all.rules() : single.rules();
    List<Floors> starts = new ArrayList<>(List.of(all.keeping(kept)));
    if (kept.stream().anyMatch(rule -> rule != all.open())) {
      starts.add(fit.personal(all).keeping(kept));
      if (!tested) {
        starts.add(new Floors(all.rules(), fit.from(single).auction()));
      }
    }
    Option option = best(fit, starts.stream().map(fit::from));
    List<Option> options = new ArrayList<>(List.of(option));
    while (terms.scope().mostFloors() > 0 && !option.floors.rules().isEmpty()) {
      Floors more = option.floors;
      Floors fewer =
          best(
                  fit,
                  more.rules().stream().map(rule -> withOpenFloorRefitted(fit, more.without(rule))))
              .floors;
      option = best(fit, Stream.of(fit.from(fewer)));
      options.add(option);
    }
    return options;
  }

  private static Floors withOpenFloorRefitted(FloorFit fit, Floors floors) {
    return floors.rules().contains(floors.open())
        ? floors.with(floors.open(), fit.curve(floors, floors.open()).best().floor())
        : floors;
  }

  private static Option best(FloorFit fit, Stream<Floors> candidates) {
    return candidates
        .map(
            floors -> new Option(floors, fit.revenue(floors) / Math.max(1, fit.block().auctions())))
        .reduce((first, next) -> Ties.above(next.revenue, first.revenue) ? next : first)
        .orElseThrow();
  }

  /** The rules that pay on each part of the auctions in turn, when fitted on the other parts. */
  private Set<Integer> paying(FloorFit whole, Floors all) {
    List<FloorFit> fits =
        IntStream.range(0, FOLDS)
            .mapToObj(fold -> whole.on(group -> group % FOLDS != fold))
            .toList();
    List<FloorFit> tests =
        IntStream.range(0, FOLDS)
            .mapToObj(fold -> whole.on(group -> group % FOLDS == fold))
            .toList();
    ToDoubleFunction<List<Floors>> earned =
        floors ->
            IntStream.range(0, FOLDS)
                .mapToDouble(fold -> tests.get(fold).revenue(floors.get(fold)))
                .sum();
    List<Floors> none = Collections.nCopies(FOLDS, all.keeping(Set.of()));
    List<Floors> single =
        fits.stream().map(fit -> fit.from(all.keeping(Set.of(all.open())))).toList();
    List<Floors> simple =
        Ties.above(earned.applyAsDouble(single), earned.applyAsDouble(none)) ? single : none;
    if (!terms.scope().floorsPerBuyer()) {
      return simple.get(0).rules();
    }
    List<Floors> own = fits.stream().map(fit -> fit.from(fit.personal(all))).toList();
    Set<Integer> kept = new TreeSet<>(simple.get(0).rules());
    for (int rule : all.rules()) {
      double gain = 0;
      for (int fold = 0; fold < FOLDS; fold++) {
        FloorCurve curve = tests.get(fold).curve(own.get(fold), rule);
        gain +=
            curve.revenueAt(own.get(fold).auction().floors()[rule])
                - curve.revenueAt(simple.get(fold).auction().openFloor());
      }
      if (Ties.above(1 + gain, 1)) {
        kept.add(rule);
      }
    }
    List<Floors> chosen =
        IntStream.range(0, FOLDS)
            .mapToObj(fold -> withOpenFloorRefitted(fits.get(fold), own.get(fold).keeping(kept)))
            .toList();
    return Ties.above(earned.applyAsDouble(chosen), earned.applyAsDouble(simple))
        ? kept
        : simple.get(0).rules();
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
    byte[][] picks = new byte[units.size()][limit + 1];
    for (int u = 0; u < units.size(); u++) {
      double[] next = new double[limit + 1];
      for (int pick = units.get(u).size() - 1; pick >= 0; pick--) {
        Option option = units.get(u).get(pick);
        int rules = copies.get(u) * option.floors.rules().size();
        for (int used = rules; used <= limit; used++) {
          double revenue = most[used - rules] + auctions.get(u) * option.revenue;
          if (rules == 0 || revenue > next[used]) {
            next[used] = revenue;
            picks[u][used] = (byte) pick;
          }
        }
      }
      most = next;
    }
    Floors[] chosen = new Floors[units.size()];
    for (int u = units.size() - 1, left = limit; u >= 0; u--) {
      chosen[u] = units.get(u).get(Byte.toUnsignedInt(picks[u][left])).floors;
      left -= copies.get(u) * chosen[u].rules().size();
    }
    return List.of(chosen);
  }

  private PriceStep step() {
    return PriceStep.of(terms.pricing().step());
  }
}
