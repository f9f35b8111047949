package dealsmith.core.design.offer;

import dealsmith.common.Lists;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.Pricer;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Sale;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Prices one ad unit's deals, given their order and shares.
 *
 * <p>A price depends on what its buyer would get by declining. That depends on the other prices and
 * on the floor, and the floor on what the deals pass up. So a turn prices every deal against the
 * last turn's answer, fits the floor, and asks again what each holder would get. It stops when no
 * price moves. After a few turns the holders' dues only rise, and it stops as soon as all are met.
 * A deal that no price can carry is dropped.
 *
 * @param dues for each holder, the surplus to leave it
 * @param last the last turn's result, if its deals are still the drafts'
 */
record DealPricing(
    UnitLimits terms,
    List<Deal> drafts,
    Map<Integer, Double> dues,
    int turn,
    Optional<PricedDeals> last,
    boolean done) {
  private static final int FREE_TURNS = 3;
  private static final int MOST_TURNS = 30;

  /** The deals, settled on a market. */
  static Pending<PricedDeals> of(Market market, UnitLimits terms, List<Deal> drafts) {
    return of(market, terms, drafts, Map.of(), 0).map(Optional::orElseThrow);
  }

  /**
   * The same from a guess at the dues, or nothing once it is clear that they earn under some
   * revenue.
   */
  static Pending<Optional<PricedDeals>> of(
      Market market,
      UnitLimits terms,
      List<Deal> drafts,
      Map<Integer, Double> dues,
      double toBeat) {
    return Pending.iterate(
            new DealPricing(terms, drafts, dues, 0, Optional.empty(), false),
            state -> state.done || (toBeat > 0 && state.revenueAtBest() < toBeat),
            state ->
                Sale.purchases(market, state.turns(), terms.bidders())
                    .then(deals -> state.next(market, deals)))
        .map(end -> end.last.filter(settled -> end.done));
  }

  /** About what the deals would earn at unrounded prices that leave no holder more than its due. */
  private double revenueAtBest() {
    return last.map(
            settled ->
                settled.revenue() + settled.spare().sum() / (1 + terms.all().signing().margin()))
        .orElse(Double.MAX_VALUE);
  }

  private List<Pricer> turns() {
    List<Pricer> turns = new ArrayList<>();
    Set<Integer> later = new HashSet<>();
    double lowest = 0;
    for (int place = drafts.size() - 1; place >= 0; place--) {
      Deal draft = drafts.get(place);
      int holder = draft.buyer();
      if (terms.hasSigned(holder)) {
        turns.add(0, new Pricer.Fixed(draft));
        lowest =
            terms.pricing().falling() ? Math.max(lowest, terms.step().moved(draft.price(), 1)) : 0;
      } else {
        // A buyer's last deal leaves it its due, so its dearer ones need only carry themselves.
        turns.add(
            0,
            new DearestPrice(
                terms,
                holder,
                draft.minShare(),
                later.add(holder) ? dues.getOrDefault(holder, 0.0) : 0,
                lowest));
      }
    }
    return turns;
  }

  private Pending<DealPricing> next(Market market, List<Purchase> deals) {
    if (deals.size() < drafts.size() || turn == MOST_TURNS) {
      return Pending.of(
          new DealPricing(
              terms, Lists.removed(drafts, toDrop(deals)), dues, 0, Optional.empty(), false));
    }
    if (last.filter(before -> Purchase.deals(before.deals()).equals(Purchase.deals(deals)))
        .isPresent()) {
      return Pending.of(new DealPricing(terms, drafts, dues, turn, last, true));
    }
    return scored(market, deals)
        .map(
            settled -> {
              Map<Integer, Double> raised = new HashMap<>(settled.ifDeclines());
              boolean rising = turn >= FREE_TURNS;
              raised.replaceAll(
                  (holder, due) -> rising ? Math.max(due, dues.getOrDefault(holder, 0.0)) : due);
              boolean met = settled.spare().allMatch(spare -> spare >= 0);
              return new DealPricing(
                  terms,
                  drafts,
                  raised,
                  turn + 1,
                  Optional.of(settled),
                  met && (rising || settled.spare().count() == 0));
            });
  }

  /** The first draft that got no price, or else the last new one. */
  private int toDrop(List<Purchase> deals) {
    int lastNew = 0;
    for (int place = 0; place < drafts.size(); place++) {
      if (!terms.hasSigned(drafts.get(place).buyer())) {
        lastNew = place;
        if (place == deals.size() || deals.get(place).buyer() != drafts.get(place).buyer()) {
          break;
        }
      }
    }
    return lastNew;
  }

  /** The floor depends on what the deals take, which a change of price often leaves as it was. */
  private Pending<FloorCurve.Point> openFloor(Market market, List<Purchase> deals) {
    return last.filter(
            before -> Purchase.thresholds(before.deals()).equals(Purchase.thresholds(deals)))
        .map(before -> Pending.of(before.open()))
        .orElseGet(
            () ->
                terms.all().plan()
                    ? Sale.after(
                            deals, market, new UnitPolicy(Purchase.deals(deals), terms.today()))
                        .map(
                            sold -> new FloorCurve.Point(0, sold.auctionRevenue(), sold.auctions()))
                    : FloorCurve.openFloor(market, deals, terms.today(), terms.step()));
  }

  private Pending<PricedDeals> scored(Market market, List<Purchase> deals) {
    List<Integer> asked =
        terms.all().signingMustPay() ? UnitPolicy.of(drafts).holders() : List.of();
    return openFloor(market, deals)
        .then(
            open ->
                Pending.each(
                        asked,
                        holder ->
                            Sale.surplusInAuction(
                                deals,
                                market,
                                new UnitPolicy(
                                        Purchase.deals(deals), terms.today().atLeast(open.floor()))
                                    .without(holder),
                                holder))
                    .map(
                        surpluses -> {
                          Map<Integer, Double> ifDeclines = new TreeMap<>();
                          asked.forEach(
                              holder -> ifDeclines.put(holder, surpluses.get(ifDeclines.size())));
                          return new PricedDeals(terms, deals, open, ifDeclines);
                        }));
  }
}
