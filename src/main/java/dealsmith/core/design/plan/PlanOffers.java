package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.design.offer.OfferDesigner;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Drafts a plan's offers on top of its floors, carrying on from a sheet of earlier offers or from
 * none.
 *
 * @param tested whether a deal has to add enough not to be noise
 * @param open the places of the ad units that may get offers
 */
record PlanOffers(Terms terms, Policy earlier, boolean tested, List<Integer> open) {
  /**
   * A new design replaces a sheet's offers only if it adds this share of their ad units' revenue.
   */
  private static final double WORTH_A_CHANGE = 0.005;

  /** How often a draft whose step falls short is finished again. */
  private static final int RETRIES = 2;

  /** The best draft found. Each list has an entry for every ad unit of the plan. */
  Pending<PlanDraft> best(
      List<Scenario> start, List<Floors> floors, List<PlanDesigner.Unit> units) {
    return bare(start, floors).then(bare -> offers(bare, units));
  }

  /** The draft with no offers but those already sent or signed. */
  private Pending<PlanDraft> bare(List<Scenario> start, List<Floors> floors) {
    Turns sent = PlanDesigner.turns(earlier, start, terms);
    TurnPricing pricing = new TurnPricing(terms, sent, Set.copyOf(sent.everyone()), Map.of());
    List<Floors> own = open.stream().map(floors::get).toList();
    List<Scenario> given = open.stream().map(start::get).toList();
    return Pending.each(
            Lists.numbers(start.size()),
            u ->
                Signings.of(
                    start.get(u).with(UnitPolicy.of(floors.get(u).auction())), List.of(Set.of())))
        .and(
            new PlanDraft(
                    new PlanDraft.Ground(own, 0, 0, 0, sent, Map.of(), Map.of()),
                    pricing,
                    given,
                    List.of())
                .settled(false),
            (alone, draft) -> {
              double earned = open.stream().mapToDouble(u -> alone.get(u).revenue(Set.of())).sum();
              // Deals that were signed may already earn less than floors alone.
              double lost = Math.max(0, earned - draft.revenue());
              double loss =
                  Math.max(
                      lost,
                      terms.signing().maxLoss()
                          * Signings.sum(alone, unit -> unit.revenue(Set.of())));
              Map<String, Double> owed =
                  terms.signingMustPay()
                      ? sent.everyone().stream()
                          .collect(
                              Collectors.toMap(
                                  buyer -> buyer, buyer -> Math.min(0, draft.worstLead(buyer))))
                      : Map.of();
              // A deal that adds next to nothing beside all the ad units is as likely to fit noise.
              double dealCost = tested ? terms.search().minGain() * earned : 0;
              return new PlanDraft(
                  new PlanDraft.Ground(
                      own,
                      earned,
                      loss,
                      dealCost,
                      sent,
                      owed,
                      IntStream.rangeClosed(1, sent.order().size())
                          .boxed()
                          .collect(Collectors.toMap(done -> done, draft::revenue))),
                  pricing,
                  draft.units(),
                  draft.tables());
            });
  }

  /**
   * The best offers found. A sheet's own stand while they hold as they are and nobody has declined,
   * and otherwise unless a new design adds enough.
   */
  private Pending<PlanDraft> offers(PlanDraft bare, List<PlanDesigner.Unit> units) {
    List<Scenario> inSheet =
        Lists.numbers(open.size()).stream()
            .map(u -> inSheet(bare.units().get(u), units.get(open.get(u)).name()))
            .toList();
    List<String> offered =
        PlanDesigner.turns(earlier, inSheet, terms).order().stream()
            .filter(buyer -> !bare.pricing().fixed().contains(buyer))
            .toList();
    int most = terms.buyers().most();
    if (offered.isEmpty() || (most > 0 && offered.size() + bare.pricing().fixed().size() > most)) {
      return searched(bare);
    }
    return new PlanDraft(bare.ground(), bare.pricing(), inSheet, List.of())
        .among(offered)
        .holding(false)
        .then(
            kept ->
                earlier.buyers(Policy.Status.DECLINED).isEmpty()
                        && deals(kept.units()).equals(deals(inSheet))
                    ? Pending.of(kept)
                    : searched(bare)
                        .map(
                            found ->
                                kept.revenue() >= bare.revenue()
                                        && found.revenue() <= (1 + WORTH_A_CHANGE) * kept.revenue()
                                    ? kept
                                    : found));
  }

  private static List<List<Deal>> deals(List<Scenario> units) {
    return units.stream().map(unit -> unit.policy().deals()).toList();
  }

  private Pending<PlanDraft> searched(PlanDraft bare) {
    return (terms.signingMustPay()
            ? TurnChoice.contenders(bare)
                .then(sizes -> Pending.each(sizes, size -> holding(size, RETRIES)))
            : setForRevenue(bare))
        .map(
            found ->
                found.stream()
                    .reduce(
                        bare,
                        (first, next) ->
                            Ties.above(next.revenue(), first.revenue()) ? next : first));
  }

  /** An ad unit with those of the sheet's deals whose buyers can still hold one there. */
  private Scenario inSheet(Scenario unit, String name) {
    List<Policy.Entry> deals =
        earlier.unit(name).deals().stream()
            .filter(
                deal ->
                    unit.holders().contains(deal.buyer())
                        || (unit.roster().top().contains(deal.buyer())
                            && !terms.buyers().excluded().contains(deal.buyer())))
            .toList();
    return unit.with(
        new Policy(List.of(new Policy.Unit(name, deals, null)), earlier.offers())
            .on(name, unit.roster(), unit.auction()));
  }

  /**
   * A choice, finished and settled on the whole market. A step that only just paid on the subsample
   * can fall short there, and the choice is then finished again with that much more to spare.
   */
  private static Pending<PlanDraft> holding(TurnChoice choice, int retries) {
    return choice
        .finished()
        .then(
            finished ->
                finished
                    .draft()
                    .settled(true)
                    .then(
                        draft -> {
                          double shortfall =
                              draft.turns().order().stream()
                                  .mapToDouble(draft::shortfall)
                                  .max()
                                  .orElse(0);
                          if (shortfall > 0 && retries > 0) {
                            return holding(
                                finished.sparing(2 * shortfall / draft.ground().alone()),
                                retries - 1);
                          }
                          return draft.holds() ? Pending.of(draft) : draft.holding(true);
                        }));
  }

  /** Where signing need not pay the buyers, the search for offers sets the prices for revenue. */
  private Pending<List<PlanDraft>> setForRevenue(PlanDraft bare) {
    return OfferDesigner.drafts(bare.units(), terms)
        .then(
            drafts ->
                Pending.each(
                    drafts,
                    deals ->
                        bare.with(deals.scenarios())
                            .among(
                                deals.holders().stream()
                                    .filter(buyer -> !bare.pricing().fixed().contains(buyer))
                                    .sorted(
                                        Comparator.comparingDouble(
                                            buyer -> deals.of(buyer).revenueIfDeclines()))
                                    .toList())
                            .holding(false)));
  }
}
