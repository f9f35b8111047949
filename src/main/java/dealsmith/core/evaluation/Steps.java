package dealsmith.core.evaluation;

import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What a plan earns step by step: first the floors to load now, and then each offer in its turn.
 *
 * @param gains the total over today's auction after each step, in money
 * @param first each ad unit's part of the first step
 */
public record Steps(Turns turns, List<Double> gains, List<First> first) {
  /**
   * The floors to load now on one ad unit, with the deals that are signed.
   *
   * @param worth by floor, the last being the open floor: the sum of CPMs that would be lost
   *     without it. A buyer would then have the open floor, and those with the open floor would
   *     have none
   */
  public record First(Ledger ledger, List<Double> worth) implements Serializable {
    static Pending<First> of(Scenario now) {
      UnitPolicy policy = now.policy();
      Auction auction = now.auction();
      List<Auction> fewer = new ArrayList<>();
      Auction noOpenFloor = auction;
      for (int buyer = 0; buyer < auction.floors().length; buyer++) {
        boolean open = auction.floors()[buyer] == auction.openFloor();
        noOpenFloor = open ? noOpenFloor.with(buyer, 0) : noOpenFloor;
        fewer.add(open ? auction : auction.with(buyer, auction.openFloor()));
      }
      fewer.set(fewer.size() - 1, noOpenFloor);
      return now.market()
          .loop(
              here ->
                  Sale.of(here, policy)
                      .then(
                          all ->
                              Pending.each(
                                      fewer,
                                      other ->
                                          Arrays.equals(other.floors(), auction.floors())
                                              ? Pending.of(all)
                                              : Sale.after(
                                                  all.purchases(), here, policy.with(other)))
                                  .map(
                                      each ->
                                          new First(
                                              all,
                                              each.stream()
                                                  .map(less -> all.revenue() - less.revenue())
                                                  .toList()))));
    }
  }

  /**
   * Works out the steps.
   *
   * @param now each ad unit with its signed deals, and the floors that suit those
   * @param plan the same ad units with all their deals, and the floors for once all are signed
   */
  public static Pending<Steps> of(List<Scenario> now, Evaluation plan, Turns turns) {
    List<Set<String>> stops =
        IntStream.rangeClosed(1, turns.order().size()).mapToObj(turns::after).toList();
    return Pending.each(now, First::of)
        .and(
            Pending.each(
                plan.units().stream()
                    .map(Evaluation.Unit::scenario)
                    .filter(unit -> !unit.holders().isEmpty())
                    .toList(),
                unit -> Signings.of(unit, stops)),
            (first, withDeals) -> {
              double elsewhere =
                  plan.units().stream()
                      .filter(unit -> unit.scenario().holders().isEmpty())
                      .mapToDouble(unit -> unit.money(unit.signed().revenue()))
                      .sum();
              List<Double> gains = new ArrayList<>();
              gains.add(
                  IntStream.range(0, now.size())
                      .mapToDouble(
                          u ->
                              plan.units()
                                  .get(u)
                                  .money(
                                      first.get(u).ledger.revenue()
                                          - plan.units().get(u).today().revenue()))
                      .sum());
              stops.forEach(
                  signers ->
                      gains.add(
                          elsewhere
                              + Signings.sum(withDeals, unit -> unit.revenue(signers))
                              - plan.today()));
              return new Steps(turns, List.copyOf(gains), first);
            });
  }
}
