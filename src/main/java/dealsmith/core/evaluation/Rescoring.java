package dealsmith.core.evaluation;

import dealsmith.common.Lists;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Sale;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The same deals and floors, if first-price bids are shaded otherwise than was assumed. Buyers who
 * would then do better by declining leave, one at a time, the worst off first.
 *
 * @param left those buyers, in that order
 */
public record Rescoring(double shading, Evaluation evaluation, List<String> left) {
  /** Scores some scenarios at a shading. */
  public static Pending<Rescoring> at(double shading, List<Scenario> scenarios) {
    return Evaluation.of(
            scenarios.stream()
                .map(scenario -> scenario.under(Bidders.firstPrice(shading)))
                .toList())
        .then(
            all ->
                Pending.iterate(
                    new Rescoring(shading, all, List.of()),
                    now -> now.worstOff().isEmpty(),
                    now -> now.without(now.worstOff().orElseThrow())));
  }

  /**
   * The shading, in whole points, at which the gain turns to a loss on the way down from the one in
   * use. It is found by halving, between the two of some scores where that happens.
   */
  public static Pending<Optional<Double>> losesBelow(
      double inUse, List<Rescoring> scores, List<Scenario> scenarios) {
    Optional<Double> losing =
        scores.stream()
            .filter(score -> score.shading <= inUse && score.loses())
            .map(Rescoring::shading)
            .max(Double::compare);
    Optional<Double> gaining =
        losing.flatMap(
            low ->
                scores.stream()
                    .filter(score -> score.shading > low && !score.loses())
                    .map(Rescoring::shading)
                    .min(Double::compare));
    if (gaining.isEmpty()) {
      return Pending.of(losing.map(everywhere -> 1.0));
    }
    return Pending.iterate(
            List.of(
                Math.floor(100 * losing.orElseThrow() + 1e-6),
                Math.ceil(100 * gaining.get() - 1e-6)),
            ends -> ends.get(1) - ends.get(0) <= 1,
            ends -> {
              double middle = Math.floor((ends.get(0) + ends.get(1)) / 2);
              return at(middle / 100, scenarios)
                  .map(
                      score ->
                          score.loses()
                              ? List.of(middle, ends.get(1))
                              : List.of(ends.get(0), middle));
            })
        .map(ends -> Optional.of(ends.get(1) / 100));
  }

  /**
   * The revenue if, wherever holders leave the auction, the bids of those who stay fall so far that
   * the winner pays only the second-highest bid or the floor.
   */
  public static Pending<Double> lowCaseRevenue(List<Scenario> scenarios) {
    return Pending.each(
            scenarios,
            scenario -> {
              Bidders bidders = scenario.policy().bidders();
              UnitPolicy low =
                  scenario
                      .under(scenario.holders().isEmpty() ? bidders : bidders.inLowCase())
                      .policy();
              return Sale.of(scenario.market(), low)
                  .map(
                      sold ->
                          scenario.money(sold.revenue() / (double) Math.max(1, sold.auctions())));
            })
        .map(units -> units.stream().mapToDouble(revenue -> revenue).sum());
  }

  private boolean loses() {
    return evaluation.gain() < 0;
  }

  private Optional<String> worstOff() {
    return evaluation.holders().stream()
        .filter(buyer -> !evaluation.of(buyer).leadsBy(0))
        .min(Comparator.comparingDouble(buyer -> evaluation.of(buyer).lead()));
  }

  private Pending<Rescoring> without(String buyer) {
    return Pending.each(
            evaluation.units(),
            unit ->
                unit.scenario().holders().contains(buyer)
                    ? Evaluation.of(
                        unit.scenario()
                            .with(
                                unit.scenario()
                                    .policy()
                                    .without(unit.scenario().roster().numberOf(buyer))))
                    : Pending.of(unit))
        .map(units -> new Rescoring(shading, new Evaluation(units), Lists.plus(left, buyer)));
  }
}
