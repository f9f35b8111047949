package dealsmith.core.evaluation;

import dealsmith.common.Lists;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How any policy for one ad unit does on auctions that it was not designed on.
 *
 * @param sold the policy's ledger on each fold that could be scored
 * @param today the ledger of today's auction on the same folds; empty where that was not asked for
 */
public record HeldOut(List<Ledger> sold, List<Ledger> today) {
  /** Where nothing was scored. */
  public static final HeldOut NONE = new HeldOut(List.of(), List.of());

  /**
   * Auctions to score on.
   *
   * @param designed the ledger, in detail, of the policy on the auctions that it was designed on
   */
  public record Trial(Ledger designed, Market test) {}

  /** Scores each fold. Where the top buyers have no bids on either side, a fold tells nothing. */
  public static Pending<HeldOut> of(List<Trial> folds, @Nullable Auction today) {
    Pending<List<Ledger>> sold =
        Pending.each(folds, fold -> Sale.inDetail(fold.test, fold.designed.policy()));
    Pending<List<Ledger>> now =
        today == null
            ? Pending.of(List.of())
            : Pending.each(folds, fold -> Sale.inDetail(fold.test, UnitPolicy.of(today)));
    return sold.and(
        now,
        (with, without) -> {
          List<Integer> scored =
              Lists.numbers(folds.size()).stream()
                  .filter(i -> folds.get(i).designed.benchmark() > 0 && with.get(i).benchmark() > 0)
                  .toList();
          return new HeldOut(
              scored.stream().map(with::get).toList(),
              today == null ? List.of() : scored.stream().map(without::get).toList());
        });
  }

  /** The number of auctions scored on. */
  public long auctions() {
    return sold.stream().mapToLong(Ledger::auctions).sum();
  }

  /** An amount as a share of the benchmark, averaged over the folds. */
  public double share(ToDoubleFunction<Ledger> amount) {
    return sold.stream()
        .mapToDouble(fold -> fold.share(amount.applyAsDouble(fold)))
        .average()
        .orElseThrow();
  }

  /** The interval of the safe revenue's share of the benchmark. */
  public Interval safeShare(long seed) {
    return Interval.mean(sold.stream().map(fold -> Interval.ofSafeShare(fold, seed)).toList());
  }
}
