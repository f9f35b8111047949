package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.core.design.Designer;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.evaluation.Steps;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.pass.Fold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Designs a plan. Every ad unit gets its floors. On the largest, {@link PlanOffers} then drafts
 * offers on top of those floors. Each draft is priced on the whole market so that it holds in turn,
 * and the best is tested on held-out auctions.
 */
public final class PlanDesigner implements Designer {
  private final Terms terms;
  private final Policy earlier;
  private final List<Unit> units;
  private final FloorChoice choice;
  private final Map<Market, Pending<List<FloorChoice.Option>>> options = new HashMap<>();

  /**
   * What the design needs to know of an ad unit beyond its market.
   *
   * @param members how many of the log's ad units it stands for, each of which takes its own rules
   * @param heldOut none if nothing is to be tested
   */
  public record Unit(String name, int members, List<Fold> heldOut) {}

  /** For some ad units, largest first, carrying on from a sheet of earlier offers or from none. */
  public PlanDesigner(Terms terms, Policy earlier, List<Unit> units, boolean tested) {
    this.terms = terms;
    this.earlier = earlier;
    this.units = units;
    choice = new FloorChoice(terms, tested);
  }

  @Override
  public Pending<Design> design(List<Scenario> start) {
    List<Integer> open =
        Lists.numbers(start.size()).stream()
            .filter(
                u ->
                    terms.scope().adUnits() == 0
                        || u < terms.scope().adUnits()
                        || !start.get(u).holders().isEmpty())
            .toList();
    return floors(start)
        .then(
            floors ->
                new PlanOffers(terms, earlier, choice.tested(), open)
                    .best(start, floors, units)
                    .then(
                        draft ->
                            new OfferTest(
                                    open.stream().map(u -> units.get(u).heldOut).toList(),
                                    (plan, u, half) -> refit(plan, u, half))
                                .passed(draft))
                    .then(
                        plan -> {
                          List<Scenario> all =
                              Lists.numbers(start.size()).stream()
                                  .map(
                                      u ->
                                          open.contains(u)
                                              ? plan.units().get(open.indexOf(u))
                                              : start
                                                  .get(u)
                                                  .with(UnitPolicy.of(floors.get(u).auction())))
                                  .toList();
                          return finished(
                              all,
                              floors,
                              plan.turns(),
                              (u, half) ->
                                  open.contains(u)
                                      ? refit(plan, open.indexOf(u), half)
                                      : floorsOn(half, start.get(u), floors.get(u))
                                          .map(found -> UnitPolicy.of(found.auction())));
                        }));
  }

  /** Takes deals and turns as they stand, as in a sheet, and fits the floors that go with them. */
  public Pending<Design> around(List<Scenario> given, Turns turns) {
    return floors(given)
        .then(
            floors ->
                Pending.each(
                        Lists.numbers(given.size()),
                        u -> PlanDraft.floored(given.get(u), floors.get(u), terms))
                    .then(
                        all ->
                            finished(
                                all, floors, turns, (u, half) -> Pending.of(all.get(u).policy()))));
  }

  /**
   * The turns of the buyers that have deals in some scenarios, as a sheet or a summary has them.
   */
  public static Turns turns(Policy policy, List<Scenario> scenarios, Terms terms) {
    Set<String> holders =
        scenarios.stream()
            .flatMap(unit -> unit.holders().stream())
            .collect(Collectors.toCollection(TreeSet::new));
    Set<String> signed =
        holders.stream()
            .filter(buyer -> policy.status(buyer) == Policy.Status.SIGNED)
            .collect(Collectors.toSet());
    return new Turns(
        signed,
        Stream.concat(policy.turns().stream(), holders.stream())
            .distinct()
            .filter(buyer -> holders.contains(buyer) && !signed.contains(buyer))
            .toList(),
        terms.signing().inTurn());
  }

  private Pending<Design> finished(
      List<Scenario> all, List<Floors> floors, Turns turns, Refit refit) {
    return Evaluation.of(all)
        .then(
            evaluation ->
                Pending.each(
                        Lists.numbers(all.size()),
                        u ->
                            PlanDraft.floored(
                                all.get(u).among(turns.signed()), floors.get(u), terms))
                    .then(now -> Steps.of(now, evaluation, turns))
                    .map(steps -> new Design(evaluation, refit, steps)));
  }

  /**
   * Each ad unit's floors with no deals. They do not depend on what is signed, so a plan stands.
   */
  private Pending<List<Floors>> floors(List<Scenario> start) {
    return Pending.each(start, unit -> options(unit.market(), unit))
        .map(
            found ->
                choice.withinLimit(
                    found,
                    start.stream().map(Scenario::auctions).toList(),
                    units.stream().map(Unit::members).toList()));
  }

  private Pending<List<FloorChoice.Option>> options(Market market, Scenario unit) {
    FloorChoice rules = choice;
    Auction today = unit.today();
    return market.search(block -> rules.options(block, today));
  }

  /** An ad unit's floors chosen again on other auctions. Under a limit, it gets no more rules. */
  private Pending<Floors> floorsOn(Market half, Scenario unit, Floors chosen) {
    return options
        .computeIfAbsent(half, first -> options(half, unit))
        .map(
            found ->
                found.stream()
                    .filter(
                        option ->
                            terms.scope().mostFloors() == 0
                                || option.floors().rules().size() <= chosen.rules().size())
                    .reduce(FloorChoice.Option::orRicher)
                    .orElseThrow()
                    .floors());
  }

  /** The same deals and turns on other auctions, with their floors and prices set again. */
  private Pending<UnitPolicy> refit(PlanDraft plan, int unit, Market half) {
    Scenario whole = plan.units().get(unit);
    return floorsOn(half, whole, plan.ground().floors().get(unit))
        .then(
            floors ->
                PlanDraft.settled(
                    new Scenario(whole.roster(), half, whole.auctions(), whole.policy()),
                    floors,
                    plan.pricing(),
                    true))
        .map(Signings::policy);
  }
}
