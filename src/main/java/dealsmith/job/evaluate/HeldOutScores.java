package dealsmith.job.evaluate;

import dealsmith.core.design.Mechanism;
import dealsmith.core.evaluation.HeldOut;
import dealsmith.core.evaluation.Interval;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One ad unit's replays on held-out auctions, averaged over its folds. */
final class HeldOutScores {

  private final long seed;
  private final Map<Mechanism, List<Ledger>> replays = new EnumMap<>(Mechanism.class);
  private final List<HeldOut.Fold> gains = new ArrayList<>();

  HeldOutScores(long seed) {
    this.seed = seed;
  }

  /** Replays a mechanism on one fold. */
  Pending<Boolean> add(Mechanism mechanism, Ledger fitted, Market test) {
    return replay(
        fitted,
        test,
        replayed -> replays.computeIfAbsent(mechanism, none -> new ArrayList<>()).add(replayed));
  }

  /** Replays a proposal on one fold, beside today's auction. */
  Pending<Boolean> addProposal(Ledger fitted, UnitPolicy auction, Market test) {
    return Sale.of(test, auction)
        .then(
            today ->
                replay(fitted, test, replayed -> gains.add(new HeldOut.Fold(replayed, today))));
  }

  /** Where either side has no bids there is nothing to score, and no figure is given. */
  private static Pending<Boolean> replay(Ledger fitted, Market test, Predicate<Ledger> add) {
    return Sale.of(test, fitted.policy())
        .map(
            replayed ->
                fitted.allocation().benchmark() > 0
                    && replayed.allocation().benchmark() > 0
                    && add.test(replayed));
  }

  /** The number of auctions scored on, if any were. */
  @Nullable Long auctions() {
    return replays.values().stream()
        .findFirst()
        .or(
            () ->
                Optional.of(gains.stream().map(HeldOut.Fold::with).toList())
                    .filter(folds -> !folds.isEmpty()))
        .map(folds -> folds.stream().mapToLong(fold -> fold.allocation().auctions()).sum())
        .orElse(null);
  }

  MechanismResult.@Nullable HeldOut of(Mechanism mechanism) {
    List<Ledger> folds = replays.get(mechanism);
    if (folds == null) {
      return null;
    }
    Interval interval =
        Interval.mean(folds.stream().map(fold -> Interval.ofSafeShare(fold, seed)).toList());
    return new MechanismResult.HeldOut(
        mean(folds, fold -> fold.share(fold.safeRevenue())),
        mean(folds, fold -> fold.share(fold.revenue())),
        mean(folds, fold -> fold.share(fold.welfare())),
        List.of(interval.low(), interval.high()));
  }

  /** The proposal's gain, for a design sample that holds the given share of all auctions. */
  Optional<HeldOut> gain(Allocation design, double rate) {
    return gains.isEmpty() ? Optional.empty() : Optional.of(new HeldOut(gains, design, rate));
  }

  /** The sum of some ad units' gains, with its interval. */
  static Proposal.HeldOut total(List<HeldOut> gains, long seed) {
    Interval interval = HeldOut.interval(gains, seed);
    return new Proposal.HeldOut(
        gains.stream().mapToDouble(HeldOut::estimate).sum(),
        List.of(interval.low(), interval.high()));
  }

  private static <T> double mean(List<T> folds, ToDoubleFunction<T> figure) {
    return folds.stream().mapToDouble(figure).average().orElseThrow();
  }
}
