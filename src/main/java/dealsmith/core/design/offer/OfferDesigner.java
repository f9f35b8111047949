package dealsmith.core.design.offer;

import dealsmith.common.Ties;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.PriceStep;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A set of offers over some ad units: who gets one, their deals, and each ad unit's open floor. */
public final class OfferDesigner {
  private final Evaluation evaluation;
  private final BuyerChoice choice;

  private OfferDesigner(Evaluation evaluation, BuyerChoice choice) {
    this.evaluation = evaluation;
    this.choice = choice;
  }

  /**
   * Chooses the buyers, fits and prices their deals on each ad unit, then pools each one's margin.
   *
   * @param scenarios each ad unit with its signed deals, if any
   */
  public static Pending<OfferDesigner> of(List<Scenario> scenarios, OfferTerms terms) {
    Set<Buyer> signed =
        scenarios.stream()
            .flatMap(scenario -> scenario.holders().stream())
            .collect(Collectors.toSet());
    Set<Buyer> candidates =
        scenarios.stream()
            .flatMap(scenario -> scenario.roster().top().stream())
            .filter(
                buyer ->
                    !signed.contains(buyer)
                        && !terms.excluded().contains(buyer)
                        && terms.budget(buyer) > 0)
            .collect(Collectors.toCollection(TreeSet::new));
    int places =
        terms.maxBuyers() == 0 ? candidates.size() : Math.max(0, terms.maxBuyers() - signed.size());
    return Pending.each(
            scenarios, scenario -> scenario.withBestFloor(PriceStep.of(terms.pricing().step())))
        .then(Evaluation::of)
        .then(alone -> BuyerChoice.upTo(places, alone, terms, candidates))
        .then(choices -> Pending.each(choices, choice -> finished(choice, signed, terms)))
        .map(designs -> designs.stream().reduce(OfferDesigner::orRicher).orElseThrow());
  }

  private static Pending<OfferDesigner> finished(
      BuyerChoice choice, Set<Buyer> signed, OfferTerms terms) {
    return Pending.each(choice.units(), unit -> unit.finish(choice.holders()))
        .then(Evaluation::of)
        .then(
            offers ->
                terms.walkAway() ? PooledMargin.spend(offers, signed, terms) : Pending.of(offers))
        .map(offers -> new OfferDesigner(offers, choice));
  }

  private OfferDesigner orRicher(OfferDesigner other) {
    return Ties.above(other.evaluation.revenue(), evaluation.revenue()) ? other : this;
  }

  /** The offers, and where they leave everyone. */
  public Evaluation evaluation() {
    return evaluation;
  }

  /**
   * Designs one ad unit again on other auctions, for the same buyers, with nothing else taken over.
   * That is how a log with no auctions to spare is tested.
   */
  public Pending<UnitPolicy> again(int unit, Market market) {
    UnitDraft draft = choice.units().get(unit);
    Scenario scenario =
        new Scenario(
            draft.scenario().roster(),
            market,
            draft.scenario().auctions(),
            draft.scenario().policy());
    Set<Buyer> holders = new TreeSet<>(evaluation.holders());
    holders.retainAll(choice.holders());
    return UnitDraft.start(scenario, draft.terms(), holders)
        .then(fresh -> fresh.finish(holders))
        .map(Scenario::policy);
  }
}
