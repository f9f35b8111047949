package dealsmith.core.evaluation;

import dealsmith.common.Ties;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Takings;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Where some scenarios leave the publisher and each buyer, in money over all ad units. */
public record Evaluation(List<Unit> units) {
  /**
   * One buyer's side.
   *
   * @param revenueIfDeclines the publisher's
   */
  public record Standing(
      double payment,
      double surplus,
      double surplusIfDeclines,
      double surplusToday,
      double revenueIfDeclines) {
    /** What signing gains the buyer. */
    public double lead() {
      return surplus - surplusIfDeclines;
    }

    /** Whether signing gains it at least so much, rounding aside. */
    public boolean leadsBy(double amount) {
      return !Ties.above(surplusIfDeclines + amount + payment, surplus + payment);
    }
  }

  /** An ad unit today, with all its deals signed, and with each holder in turn declining. */
  public record Cases(Takings today, Takings signed, Map<Integer, Takings> declined)
      implements Serializable {
    static Pending<Cases> of(Market market, UnitPolicy policy, Auction today) {
      Pending<Takings> now = Takings.of(market, UnitPolicy.of(today));
      return Takings.of(market, policy)
          .then(
              signed ->
                  Pending.each(
                          policy.holders(),
                          holder ->
                              signed
                                  .ifDeclines(market, holder)
                                  .map(takings -> Map.entry(holder, takings)))
                      .and(
                          now,
                          (each, plain) ->
                              new Cases(
                                  plain,
                                  signed,
                                  each.stream()
                                      .collect(
                                          Collectors.toMap(
                                              Map.Entry::getKey, Map.Entry::getValue)))));
    }
  }

  /** One ad unit's part. */
  public record Unit(Scenario scenario, Cases cases) {
    /** A sum of CPMs over its market, as money over the whole log. */
    public double money(double cpms) {
      long sampled = cases.today.auctions();
      return sampled == 0 ? 0 : scenario.money(cpms / (double) sampled);
    }

    /** A buyer's side on this ad unit alone. */
    public Standing of(Buyer buyer) {
      int number = scenario.roster().numberOf(buyer);
      Takings declined = cases.declined.getOrDefault(number, cases.signed);
      return new Standing(
          money(cases.signed.payment(number)),
          money(cases.signed.surplus(number)),
          money(declined.surplus(number)),
          money(cases.today.surplus(number)),
          money(declined.revenue()));
    }
  }

  /** Replays each scenario once for each of its holders, and twice more. */
  public static Pending<Evaluation> of(List<Scenario> scenarios) {
    return Pending.each(scenarios, Evaluation::of).map(Evaluation::new);
  }

  /** The same for one scenario. */
  public static Pending<Unit> of(Scenario scenario) {
    UnitPolicy policy = scenario.policy();
    Auction today = scenario.today();
    return scenario
        .market()
        .loop(here -> Cases.of(here, policy, today))
        .map(cases -> new Unit(scenario, cases));
  }

  /** A buyer's side on all ad units together. */
  public Standing of(Buyer buyer) {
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

  /** Those who hold a deal anywhere, in name order. */
  public List<Buyer> holders() {
    return units.stream()
        .flatMap(unit -> unit.scenario.holders().stream())
        .distinct()
        .sorted()
        .toList();
  }

  public double today() {
    return sum(units, unit -> unit.money(unit.cases.today.revenue()));
  }

  public double revenue() {
    return sum(units, unit -> unit.money(unit.cases.signed.revenue()));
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
