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
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Designs a plan. Every ad unit gets its floors. On the largest, the search for offers then drafts
 * deals on top of those floors, as if all were signed together. Each draft is given turns, improved
 * and priced so that it holds in turn, and the best is tested on held-out auctions.
 */
public final class PlanDesigner implements Designer {
  /**
   * A new design replaces a sheet's offers only if it adds this share of their ad units' revenue.
   */
  private static final double WORTH_A_CHANGE = 0.005;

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
                    .map(FloorChoice.Option::floors)
                    .filter(
                        floors ->
                            terms.scope().mostFloors() == 0
                                || floors.rules().size() <= chosen.rules().size())
                    .findFirst()
                    .orElseThrow());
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
                    new PlanDraft.Ground(own, List.of(), 0, sent, Map.of()),
                    pricing,
                    given,
                    List.of())
                .settled(false),
            (alone, draft) -> {
              List<Double> earned = open.stream().map(u -> alone.get(u).revenue(Set.of())).toList();
              // Deals that were signed may already earn less than floors alone.
              double lost =
                  Math.max(
                      0, earned.stream().mapToDouble(revenue -> revenue).sum() - draft.revenue());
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
              return new PlanDraft(
                  new PlanDraft.Ground(own, earned, loss, sent, owed),
                  pricing,
                  draft.units(),
                  draft.tables());
            });
  }

  /** The best offers found, or the sheet's own if they still hold and little would be gained. */
  private Pending<PlanDraft> offers(PlanDraft bare, List<Integer> open) {
    Pending<PlanDraft> searched =
        OfferDesigner.drafts(bare.units(), terms)
            .then(
                drafts ->
                    Pending.each(
                        drafts, deals -> drafted(bare, deals).polished().then(PlanDraft::inOrder)))
            .map(
                found ->
                    found.stream()
                        .reduce(
                            bare,
                            (first, next) ->
                                Ties.above(next.revenue(), first.revenue()) ? next : first));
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
      return searched;
    }
    return new PlanDraft(bare.ground(), bare.pricing(), inSheet, List.of())
        .among(offered)
        .settled(false)
        .then(kept -> kept.holds() ? Pending.of(kept) : kept.inOrder())
        .and(
            searched,
            (kept, found) ->
                kept.revenue() >= bare.revenue()
                        && found.revenue() <= (1 + WORTH_A_CHANGE) * kept.revenue()
                    ? kept
                    : found);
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

  /** Drafted deals, of which each new buyer keeps the few that it pays most for. */
  private PlanDraft drafted(PlanDraft bare, Evaluation deals) {
    List<Scenario> kept = new ArrayList<>(deals.scenarios());
    List<String> buyers =
        deals.holders().stream()
            .filter(buyer -> !bare.pricing().fixed().contains(buyer))
            .sorted(Comparator.comparingDouble(buyer -> -deals.of(buyer).payment()))
            .toList();
    for (String buyer : buyers) {
      long held = 0;
      for (int u :
          Lists.numbers(kept.size()).stream()
              .sorted(Comparator.comparingDouble(u -> -deals.units().get(u).of(buyer).payment()))
              .toList()) {
        Scenario unit = kept.get(u);
        int number = unit.roster().numberOf(buyer);
        held += unit.policy().deals().stream().filter(deal -> deal.buyer() == number).count();
        if (terms.scope().mostDeals() > 0 && held > terms.scope().mostDeals()) {
          kept.set(u, unit.with(unit.policy().without(number)));
        }
      }
    }
    return new PlanDraft(bare.ground(), bare.pricing(), kept, List.of()).among(buyers);
  }
}
