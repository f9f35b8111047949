package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.evaluation.Turns;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Chooses which buyers to approach, and in what order. An early buyer's price has to hold in more
 * cases, so the order decides the prices, and so whether the publisher can stop after every step.
 * It is judged from tables that are already made, with each price moved by its room.
 *
 * @param units the ad units with deals
 * @param least the revenue of those ad units that no step may fall under
 */
record TurnOrder(TurnPricing pricing, List<Signings> units, double least) {
  /** Up to this many new buyers, every order of every choice of them is tried. */
  static final int EVERY_ORDER = Turns.EVERY_CASE + 1;

  /** An order, what it earns in the end, and by how much its steps fall under the least in all. */
  record Estimate(List<String> order, double revenue, double shortfall) {}

  /** The cases that the tables must hold for {@link #best} to choose among some new buyers. */
  static Collection<Set<String>> cases(Turns sent, List<String> buyers) {
    Set<Set<String>> cases = sent.with(Lists.joined(sent.order(), buyers)).allCases();
    if (buyers.size() <= EVERY_ORDER) {
      cases.addAll(Turns.subsets(sent.after(sent.order().size()), buyers));
    }
    return cases;
  }

  /**
   * The orders of some or all of the new buyers, after those whose offers are sent, from the best
   * down. Too many buyers to try every order of keep the one given.
   *
   * @param penalty how much a step's shortfall counts against the revenue
   */
  List<Estimate> best(List<String> buyers, double penalty) {
    List<String> sent = pricing.turns().order();
    if (buyers.size() > EVERY_ORDER) {
      return List.of(estimate(Lists.joined(sent, buyers), new HashMap<>()));
    }
    List<List<String>> orders = new ArrayList<>(List.of(sent));
    for (int i = 0; i < orders.size(); i++) {
      List<String> order = orders.get(i);
      buyers.stream()
          .filter(buyer -> !order.contains(buyer))
          .forEach(buyer -> orders.add(Lists.plus(order, buyer)));
    }
    Map<List<Object>, double[]> rooms = new HashMap<>();
    return orders.stream()
        .map(order -> estimate(order, rooms))
        .sorted(Comparator.comparingDouble(each -> penalty * each.shortfall - each.revenue))
        .toList();
  }

  /** A buyer's room depends only on who comes before it and who after, so that is remembered. */
  private Estimate estimate(List<String> order, Map<List<Object>, double[]> rooms) {
    TurnPricing priced = pricing.with(order);
    Turns turns = priced.turns();
    Map<String, double[]> room = new HashMap<>();
    for (int turn = 0; turn < order.size(); turn++) {
      String buyer = order.get(turn);
      room.put(
          buyer,
          rooms.computeIfAbsent(
              List.of(buyer, turns.after(turn), turns.after(order.size())),
              key -> units.stream().mapToDouble(unit -> priced.room(unit, buyer)).toArray()));
    }
    double revenue = 0;
    double shortfall = 0;
    for (int done = pricing.turns().order().size(); done <= order.size(); done++) {
      revenue = 0;
      for (int u : Lists.numbers(units.size())) {
        revenue +=
            TurnPricing.revenueAt(
                units.get(u),
                turns.after(done),
                buyer -> room.containsKey(buyer) ? room.get(buyer)[u] : 1);
      }
      shortfall +=
          turns.inTurn() && done > pricing.turns().order().size()
              ? Math.max(0, least - revenue)
              : 0;
    }
    return new Estimate(order, revenue, shortfall);
  }
}
