package dealsmith.core.evaluation;

import dealsmith.common.Ties;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Where a policy leaves the publisher and each buyer, in money over all ad units: beside today's
 * auction, and if any one buyer declines. It is made alike on design and on held-out auctions.
 */
public record Evaluation(List<Unit> units) {
  /**
   * One buyer's side. Its surplus is the value that it gets less all that it pays.
   *
   * @param payment what the buyer pays by its deals
   * @param revenueIfDeclines what the publisher earns if this buyer declines
   */
  public record Standing(
      double payment,
      double surplus,
      double surplusIfDeclines,
      double surplusToday,
      double revenueIfDeclines) {
    /** What signing gains the buyer over declining. */
    public double lead() {
      return surplus - surplusIfDeclines;
    }

    /** Whether signing gains the buyer at least so much, rounding aside. */
    public boolean leadsBy(double amount) {
      return !Ties.above(surplusIfDeclines + amount + payment, surplus + payment);
    }
  }

  /**
   * One ad unit's ledgers.
   *
   * @param signed with every deal signed
   * @param declined with each holder in turn declining, in the order of the policy's holders
   */
  public record Unit(Scenario scenario, Ledger today, Ledger signed, List<Ledger> declined) {
    /** A sum of CPMs over the ad unit's market, as money over the whole log. */
    public double money(double cpms) {
      return today.auctions() == 0 ? 0 : scenario.money(cpms / (double) today.auctions());
    }

    /** A buyer's side on this ad unit alone. */
    public Standing of(String buyer) {
      int number = scenario.roster().numberOf(buyer);
      int holder = scenario.policy().holders().indexOf(number);
      Ledger without = holder < 0 ? signed : declined.get(holder);
      return new Standing(
          money(signed.payment(number)),
          money(signed.surplus(number)),
          money(without.surplus(number)),
          money(today.surplus(number)),
          money(without.revenue()));
    }
  }

  /** Sells each ad unit once for each of its holders, and twice more. */
  public static Pending<Evaluation> of(List<Scenario> scenarios) {
    return Pending.each(scenarios, Evaluation::of).map(Evaluation::new);
  }

  /** Evaluates one ad unit. */
  public static Pending<Unit> of(Scenario scenario) {
    UnitPolicy policy = scenario.policy();
    UnitPolicy today = UnitPolicy.of(scenario.today());
    return scenario
        .market()
        .loop(here -> ledgers(here, today, policy))
        .map(all -> new Unit(scenario, all.get(0), all.get(1), all.subList(2, all.size())));
  }

  private static Pending<List<Ledger>> ledgers(Market market, UnitPolicy today, UnitPolicy policy) {
    Pending<Ledger> signed = Sale.of(market, policy);
    List<Pending<Ledger>> all = new ArrayList<>(List.of(Sale.of(market, today), signed));
    policy
        .holders()
        .forEach(
            holder ->
                all.add(
                    signed.then(
                        known -> Sale.after(known.purchases(), market, policy.without(holder)))));
    return Pending.each(all, ledger -> ledger);
  }

  /** A buyer's side on all ad units together. */
  public Standing of(String buyer) {
    List<Standing> parts = units.stream().map(unit -> unit.of(buyer)).toList();
    return new Standing(
        sum(parts, Standing::payment),
        sum(parts, Standing::surplus),
        sum(parts, Standing::surplusIfDeclines),
        sum(parts, Standing::surplusToday),
        sum(parts, Standing::revenueIfDeclines));
  }

  public List<Scenario> scenarios() {
    return units.stream().map(Unit::scenario).toList();
  }

  /** The buyers that hold a deal anywhere, in name order. */
  public List<String> holders() {
    return units.stream()
        .flatMap(unit -> unit.scenario.holders().stream())
        .distinct()
        .sorted()
        .toList();
  }

  public double today() {
    return sum(units, unit -> unit.money(unit.today.revenue()));
  }

  public double revenue() {
    return sum(units, unit -> unit.money(unit.signed.revenue()));
  }

  /** The gain over today, which is 0 where the two differ only by rounding. */
  public double gain() {
    return Ties.above(revenue(), today()) || Ties.above(today(), revenue())
        ? revenue() - today()
        : 0;
  }

  private static <T> double sum(List<T> parts, ToDoubleFunction<T> figure) {
    return parts.stream().mapToDouble(figure).sum();
  }
}
