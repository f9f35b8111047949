package dealsmith.core.evaluation;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * One ad unit's ledgers for several sets of signers. In each, the other buyers' deals are struck
 * out and the floors stand. Figures are money over the whole log, and a set of signers may name
 * buyers that have no deal here.
 *
 * @param auctions how many auctions of the whole log the market stands for
 * @param ledgers by the signers that have a deal here
 */
public record Signings(
    Roster roster, double auctions, UnitPolicy policy, Map<Set<Integer>, Ledger> ledgers)
    implements Serializable {
  /** Sells a scenario once for each set of signers that makes a difference to it. */
  public static Pending<Signings> of(Scenario scenario, Collection<Set<String>> cases) {
    Roster roster = scenario.roster();
    UnitPolicy policy = scenario.policy();
    double auctions = scenario.auctions();
    List<Set<Integer>> distinct =
        cases.stream().map(signers -> holders(roster, policy, signers)).distinct().toList();
    return scenario
        .market()
        .loop(
            here ->
                Sale.purchases(List.of(), here, policy)
                    .then(
                        known ->
                            Pending.each(
                                distinct, signers -> Sale.after(known, here, policy.only(signers))))
                    .map(
                        sold ->
                            new Signings(
                                roster,
                                auctions,
                                policy,
                                Lists.numbers(sold.size()).stream()
                                    .collect(Collectors.toMap(distinct::get, sold::get)))));
  }

  private static Set<Integer> holders(Roster roster, UnitPolicy policy, Set<String> signers) {
    Set<Integer> holders = new HashSet<>();
    for (Deal deal : policy.deals()) {
      if (signers.contains(roster.buyer(deal.buyer()))) {
        holders.add(deal.buyer());
      }
    }
    return holders;
  }

  /** How many auctions the market holds. */
  public long sampled() {
    return ledgers.values().iterator().next().auctions();
  }

  /** Whether a buyer has a deal here. */
  public boolean has(String buyer) {
    return policy.holders().contains(roster.numberOf(buyer));
  }

  public double revenue(Set<String> signers) {
    return money(signers, Ledger::revenue);
  }

  /** What a buyer pays by its deals. */
  public double payment(String buyer, Set<String> signers) {
    return money(signers, ledger -> ledger.payment(roster.numberOf(buyer)));
  }

  /** What a buyer keeps as one of the signers, beyond what it would keep if it alone declined. */
  public double lead(String buyer, Set<String> signers) {
    ToDoubleFunction<Ledger> surplus = ledger -> ledger.surplus(roster.numberOf(buyer));
    return money(signers, surplus) - money(Turns.without(signers, buyer), surplus);
  }

  /** A figure summed over some ad units. */
  public static double sum(List<Signings> units, ToDoubleFunction<Signings> figure) {
    return units.stream().mapToDouble(figure).sum();
  }

  private double money(Set<String> signers, ToDoubleFunction<Ledger> cpms) {
    Ledger ledger = requireNonNull(ledgers.get(holders(roster, policy, signers)));
    return cpms.applyAsDouble(ledger) * auctions / 1000 / (double) Math.max(1, ledger.auctions());
  }
}
