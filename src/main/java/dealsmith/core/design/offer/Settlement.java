package dealsmith.core.design.offer;

import dealsmith.common.Lists;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.OpenFloor;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Replay;
import dealsmith.core.sale.Takings;
import dealsmith.core.sale.Turn;
import dealsmith.core.sale.Waterfall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Prices one ad unit's lines, given their order and shares.
 *
 * <p>A price depends on what its buyer would get by declining. That depends on the other prices and
 * on the floor, and the floor on what the lines pass up. So a turn prices every line against the
 * last turn's answer, fits the floor, and asks again what each holder would get. It stops when no
 * price moves. After a few turns the holders' dues only rise, and it stops as soon as all are met.
 * A line that no price can carry is dropped.
 *
 * @param dues for each holder, the surplus to leave it
 * @param last the last turn's result, if its lines are still the drafts'
 */
record Settlement(
    UnitTerms terms,
    List<Contract> drafts,
    Map<Integer, Double> dues,
    int turn,
    Optional<Settled> last,
    boolean done) {
  private static final int FREE_TURNS = 3;
  private static final int MOST_TURNS = 30;

  /** The lines, settled on a market. */
  static Pending<Settled> of(Market market, UnitTerms terms, List<Contract> drafts) {
    return of(market, terms, drafts, Map.of(), 0).map(Optional::orElseThrow);
  }

  /**
   * The same from a guess at the dues, or nothing once it is clear that they earn under some
   * revenue.
   */
  static Pending<Optional<Settled>> of(
      Market market,
      UnitTerms terms,
      List<Contract> drafts,
      Map<Integer, Double> dues,
      double toBeat) {
    return Pending.iterate(
            new Settlement(terms, drafts, dues, 0, Optional.empty(), false),
            state -> state.done || (toBeat > 0 && state.hopes() < toBeat),
            state ->
                Replay.purchases(market, List.of(), state.turns(), terms.pricing().rule())
                    .then(lines -> state.next(market, lines)))
        .map(end -> end.last.filter(settled -> end.done));
  }

  /** About what the lines would earn at unrounded prices that leave no holder more than its due. */
  private double hopes() {
    return last.map(
            settled -> settled.revenue() + settled.spare().sum() / (1 + terms.all().margin()))
        .orElse(Double.MAX_VALUE);
  }

  private List<Turn> turns() {
    List<Turn> turns = new ArrayList<>();
    Set<Integer> later = new HashSet<>();
    double lowest = 0;
    for (int place = drafts.size() - 1; place >= 0; place--) {
      Contract draft = drafts.get(place);
      int holder = draft.advertiser();
      if (terms.hasSigned(holder)) {
        turns.add(0, draft);
        lowest =
            terms.pricing().falling() ? Math.max(lowest, terms.step().moved(draft.price(), 1)) : 0;
      } else {
        // A buyer's last line leaves it its due, so its dearer ones need only carry themselves.
        turns.add(
            0,
            new LinePrice(
                terms,
                holder,
                draft.minShare(),
                later.add(holder) ? dues.getOrDefault(holder, 0.0) : 0,
                lowest));
      }
    }
    return turns;
  }

  private Pending<Settlement> next(Market market, List<Purchase> lines) {
    if (lines.size() < drafts.size() || turn == MOST_TURNS) {
      return Pending.of(
          new Settlement(
              terms, Lists.removed(drafts, toDrop(lines)), dues, 0, Optional.empty(), false));
    }
    if (last.filter(before -> Purchase.deals(before.lines()).equals(Purchase.deals(lines)))
        .isPresent()) {
      return Pending.of(new Settlement(terms, drafts, dues, turn, last, true));
    }
    return scored(market, lines)
        .map(
            settled -> {
              Map<Integer, Double> raised = new HashMap<>(settled.ifDeclines());
              boolean rising = turn >= FREE_TURNS;
              raised.replaceAll(
                  (holder, due) -> rising ? Math.max(due, dues.getOrDefault(holder, 0.0)) : due);
              boolean met = settled.spare().allMatch(spare -> spare >= 0);
              return new Settlement(
                  terms,
                  drafts,
                  raised,
                  turn + 1,
                  Optional.of(settled),
                  met && (rising || settled.spare().count() == 0));
            });
  }

  /** The first draft that got no price, or else the last new one. */
  private int toDrop(List<Purchase> lines) {
    int lastNew = 0;
    for (int place = 0; place < drafts.size(); place++) {
      if (!terms.hasSigned(drafts.get(place).advertiser())) {
        lastNew = place;
        if (place == lines.size()
            || lines.get(place).advertiser() != drafts.get(place).advertiser()) {
          break;
        }
      }
    }
    return lastNew;
  }

  /** The floor depends on what the lines take, which a change of price often leaves as it was. */
  private Pending<OpenFloor> openFloor(Market market, List<Purchase> lines) {
    return last.filter(
            before -> Purchase.thresholds(before.lines()).equals(Purchase.thresholds(lines)))
        .map(before -> Pending.of(before.open()))
        .orElseGet(() -> OpenFloor.after(market, lines, terms.today(), terms.step()));
  }

  private Pending<Settled> scored(Market market, List<Purchase> lines) {
    List<Integer> asked = terms.all().walkAway() ? Waterfall.of(drafts).holders() : List.of();
    return openFloor(market, lines)
        .then(
            open ->
                Pending.each(
                        asked,
                        holder ->
                            Takings.surplusIfDeclines(
                                market, lines, terms.today().atLeast(open.floor()), holder))
                    .map(
                        surpluses -> {
                          Map<Integer, Double> ifDeclines = new TreeMap<>();
                          asked.forEach(
                              holder -> ifDeclines.put(holder, surpluses.get(ifDeclines.size())));
                          return new Settled(terms, lines, open, ifDeclines);
                        }));
  }
}
