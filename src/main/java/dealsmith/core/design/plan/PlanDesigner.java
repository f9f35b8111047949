package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.design.Designer;
import dealsmith.core.design.Terms;
import dealsmith.core.design.offer.OfferDesigner;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.evaluation.Steps;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.pass.Fold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Designs a plan. Every ad unit gets its floors. On the largest, {@link TurnChoice} then drafts
 * offers on top of those floors. Each draft is priced on the whole market so that it holds in turn,
 * and the best is tested on held-out auctions.
 */
public final class PlanDesigner implements Designer {
  /**
   * A new design replaces a sheet's offers only if it adds this share of their ad units' revenue.
   */
  private static final double WORTH_A_CHANGE = 0.005;

  /** How often a draft whose step falls short is finished again. */
  private static final int RETRIES = 2;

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
                bare(start, floors, open)
                    .then(bare -> offers(bare, open))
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

  /** The draft with no offers but those already sent or signed. */
  private Pending<PlanDraft> bare(List<Scenario> start, List<Floors> floors, List<Integer> open) {
    Turns sent = turns(earlier, start, terms);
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
              double dealCost = choice.tested() ? terms.search().minGain() * earned : 0;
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
  private Pending<PlanDraft> offers(PlanDraft bare, List<Integer> open) {
    List<Scenario> inSheet =
        Lists.numbers(open.size()).stream()
            .map(u -> inSheet(bare.units().get(u), units.get(open.get(u)).name))
            .toList();
    List<String> offered =
        turns(earlier, inSheet, terms).order().stream()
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
