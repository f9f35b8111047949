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

/**
 * What a negotiator should set beside one ad unit's deals.
 *
 * @param floors the most that tuned floors earn with no deals
 * @param floorAlone the best single floor on top of the logged ones
 * @param withoutMinimums the same deals if buyers ignore their minimums
 */
public record Appraisal(
    Ledger floors,
    FloorCurve.Point floorAlone,
    Ledger withoutMinimums,
    Designer.BreakEven breakEven) {
  public static Pending<Appraisal> of(Evaluation.Unit designed, Designer designer, PriceStep step) {
    Scenario unit = designed.scenario();
    Market market = unit.market();
    Pending<Ledger> tuned = Reserves.floorsAlone(market, unit.today());
    Pending<FloorCurve.Point> one = FloorCurve.openFloor(market, List.of(), unit.today(), step);
    Pending<Ledger> single =
        one.then(open -> Sale.of(market, UnitPolicy.of(unit.today().atLeast(open.floor()))));
    Pending<Ledger> ignored = Sale.of(market, unit.policy().withoutMinimums());
    Pending<Designer.BreakEven> breakEven = designer.breakEven(designed);
    return Pending.all(tuned, single, ignored, breakEven)
        .map(
            done ->
                new Appraisal(
                    designed.today().orRicher(tuned.get()).orRicher(single.get()),
                    one.get(),
                    ignored.get(),
                    breakEven.get()));
  }
}
