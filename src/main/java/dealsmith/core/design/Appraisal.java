package dealsmith.core.design;

import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a negotiator should set beside one ad unit's deals.
 *
 * @param floors the most that tuned floors earn with no deals; null for a plan, which has its own
 *     floors
 * @param floorAlone the best single floor on top of the logged ones
 * @param withoutMinimums the same deals if buyers ignore their minimums
 */
public record Appraisal(
    @Nullable Ledger floors,
    FloorCurve.Point floorAlone,
    Ledger withoutMinimums,
    Designer.BreakEven breakEven) {
  /** Appraises one ad unit of a design, with tuned floors if they are wanted. */
  public static Pending<Appraisal> of(
      Evaluation.Unit designed, Designer designer, PriceStep step, boolean tuned) {
    Scenario unit = designed.scenario();
    Market market = unit.market();
    Pending<FloorCurve.Point> one = FloorCurve.openFloor(market, List.of(), unit.today(), step);
    Pending<Ledger> floors =
        !tuned
            ? Pending.of(designed.today())
            : Reserves.floorsAlone(market, unit.today())
                .and(
                    one.then(
                        open -> Sale.of(market, UnitPolicy.of(unit.today().atLeast(open.floor())))),
                    (byBuyer, single) -> designed.today().orRicher(byBuyer).orRicher(single));
    Pending<Ledger> ignored = Sale.of(market, unit.policy().withoutMinimums());
    Pending<Designer.BreakEven> breakEven = designer.breakEven(designed);
    return Pending.all(one, floors, ignored, breakEven)
        .map(
            done ->
                new Appraisal(
                    tuned ? floors.get() : null, one.get(), ignored.get(), breakEven.get()));
  }
}
