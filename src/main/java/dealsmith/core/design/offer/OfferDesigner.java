package dealsmith.core.design.offer;

import dealsmith.common.Ties;
import dealsmith.core.design.Designer;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.PriceStep;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Designs offers that hold if all are signed: who gets one, their deals, and each ad unit's open
 * floor. It chooses the buyers, fits and prices their deals on each ad unit, and then pools each
 * buyer's margin over the ad units.
 */
public record OfferDesigner(Terms terms) implements Designer {
  @Override
  public Pending<Design> design(List<Scenario> scenarios) {
    Set<String> signed = holders(scenarios);
    return Pending.each(
            scenarios, scenario -> scenario.withBestFloor(PriceStep.of(terms.pricing().step())))
        .then(floored -> choices(floored, terms))
        .then(choices -> Pending.each(choices, choice -> finished(choice, signed)))
        .map(designs -> designs.stream().reduce(OfferDesigner::richer).orElseThrow());
  }

  /** For a plan: the sets of offers worth giving turns, on top of floors that stand. */
  public static Pending<List<Evaluation>> drafts(List<Scenario> floored, Terms terms) {
    return choices(floored, terms).then(choices -> Pending.each(choices, OfferDesigner::priced));
  }

  private static Set<String> holders(List<Scenario> scenarios) {
    return scenarios.stream()
        .flatMap(scenario -> scenario.holders().stream())
        .collect(Collectors.toSet());
  }

  private static Pending<Evaluation> priced(BuyerChoice choice) {
    return Pending.each(choice.units(), unit -> unit.finish(choice.holders())).then(Evaluation::of);
  }

  private static Pending<List<BuyerChoice>> choices(List<Scenario> scenarios, Terms terms) {
    Set<String> signed = holders(scenarios);
    Set<String> candidates =
        scenarios.stream()
            .flatMap(scenario -> scenario.roster().top().stream())
            .filter(
                buyer ->
                    !signed.contains(buyer)
                        && !terms.buyers().excluded().contains(buyer)
                        && terms.budget(buyer) > 0)
            .collect(Collectors.toCollection(TreeSet::new));
    int places =
        terms.buyers().most() == 0
            ? candidates.size()
            : Math.max(0, terms.buyers().most() - signed.size());
    return Evaluation.of(scenarios)
        .then(alone -> BuyerChoice.upTo(places, alone, terms, candidates));
  }

  private Pending<Design> finished(BuyerChoice choice, Set<String> signed) {
    return priced(choice)
        .then(
            offers ->
                terms.signingMustPay()
                    ? PooledMargin.spend(offers, signed, terms)
                    : Pending.of(offers))
        .map(
            offers ->
                new Design(offers, (unit, other) -> again(choice, offers, unit, other), null));
  }

  private static Design richer(Design first, Design other) {
    return Ties.above(other.evaluation().revenue(), first.evaluation().revenue()) ? other : first;
  }

  /**
   * Designs one ad unit again on other auctions, for the same buyers, with nothing else taken over.
   * That is how a log with no auctions to spare is tested.
   */
  private static Pending<UnitPolicy> again(
      BuyerChoice choice, Evaluation evaluation, int unit, Market market) {
    UnitDraft draft = choice.units().get(unit);
    Scenario scenario =
        new Scenario(
            draft.scenario().roster(),
            market,
            draft.scenario().auctions(),
            draft.scenario().policy());
    Set<String> holders = new TreeSet<>(evaluation.holders());
    holders.retainAll(choice.holders());
    return UnitDraft.start(scenario, draft.terms(), holders)
        .then(fresh -> fresh.finish(holders))
        .map(Scenario::policy);
  }
}
