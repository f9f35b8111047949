package dealsmith.job.replay;

import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Mechanism;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
import dealsmith.job.ResultMapper;
import dealsmith.job.offer.Negotiation;
import dealsmith.job.sample.SampledUnit;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One ad unit's earlier mechanisms and proposal, run over its sample of another log. */
final class UnitReplay {
  private final AdUnit earlier;
  private final SampledUnit unit;
  private final Optional<Negotiation> offers;
  private final ResultMapper mapper;
  private final Pending<Ledger> today;
  private final Map<Mechanism, Pending<Ledger>> mechanisms = new EnumMap<>(Mechanism.class);
  private final Pending<Evaluation.Unit> standing;
  private final Pending<Ledger> proposed;

  /** Starts the replays. */
  UnitReplay(
      AdUnit earlier,
      SampledUnit unit,
      List<Mechanism> wanted,
      Optional<Negotiation> offers,
      Settings settings) {
    this.earlier = earlier;
    this.unit = unit;
    this.offers = offers;
    mapper = new ResultMapper(unit, settings.input());
    Auction auction = Auction.today(unit.roster().size(), settings.rule());
    today = Sale.of(unit.design(), UnitPolicy.of(auction));
    wanted.stream()
        .filter(mechanism -> earlier.mechanisms().containsKey(mechanism.id()))
        .forEach(mechanism -> mechanisms.put(mechanism, Sale.of(unit.design(), policy(mechanism))));
    Pending<Scenario> scenario =
        today.then(now -> scenario(now, auction, PriceStep.of(settings.terms().priceStep())));
    standing = scenario.then(Evaluation::of);
    proposed = scenario.then(sold -> Sale.of(unit.design(), sold.policy()));
  }

  /** A stored floor stands. Offers that come without one get the floor that suits them here. */
  private Pending<Scenario> scenario(Ledger now, Auction auction, PriceStep step) {
    Optional<Proposal> proposal = Optional.ofNullable(earlier.proposal());
    Set<String> declined =
        offers.map(talks -> talks.buyers(Negotiation.Status.DECLINED)).orElse(Set.of());
    List<Deal> deals =
        proposal.stream()
            .flatMap(all -> all.deals().stream())
            .filter(deal -> !declined.contains(deal.advertiser()))
            .toList();
    Optional<Double> floor = proposal.map(Proposal::openFloor);
    Scenario scenario =
        mapper.scenario(
            unit.design(),
            now,
            new UnitPolicy(contracts(deals), auction.atLeast(floor.orElse(0.0))));
    return offers.isPresent() && floor.isEmpty()
        ? scenario.withBestFloor(step)
        : Pending.of(scenario);
  }

  /** Done once all replays are, after which the rest can be asked for. */
  Pending<Boolean> done() {
    return Pending.all(standing, proposed, Pending.each(mechanisms.values(), replay -> replay));
  }

  boolean hasProposal() {
    return earlier.proposal() != null;
  }

  Evaluation.Unit standing() {
    return standing.get();
  }

  AdUnit result() {
    Allocation all = today.get().allocation();
    Map<String, MechanismResult> results = new LinkedHashMap<>();
    // A share of a benchmark of 0 means nothing.
    if (all.benchmark() > 0) {
      mechanisms.forEach(
          (mechanism, replay) ->
              results.put(
                  mechanism.id(), mapper.mechanism(mechanism, replay.get(), true, null, null)));
    }
    return new AdUnit(
        unit.name(),
        earlier.members(),
        all.auctions(),
        unit.rate(),
        unit.roster().names(),
        all.benchmark(),
        null,
        null,
        unit.vanished(),
        results,
        hasProposal()
            ? mapper.proposal(
                today.get(),
                proposed.get(),
                standing.get(),
                offers.isPresent(),
                Optional.empty(),
                null)
            : null);
  }

  private UnitPolicy policy(Mechanism mechanism) {
    MechanismResult result = requireNonNull(earlier.mechanisms().get(mechanism.id()));
    Auction open = Auction.amongTop(unit.roster().size());
    return switch (mechanism.sells()) {
      case DEALS -> UnitPolicy.of(contracts(requireNonNull(result.deals())));
      case AUCTION -> UnitPolicy.of(open);
      case ONE_RESERVE -> UnitPolicy.of(open.atLeast(requireNonNull(result.reserve())));
      case RESERVES -> {
        for (int a = 0; a < unit.roster().size(); a++) {
          open =
              open.with(
                  a,
                  requireNonNull(result.reserves())
                      .getOrDefault(unit.roster().buyer(a).name(), 0.0));
        }
        yield UnitPolicy.of(open);
      }
    };
  }

  private List<dealsmith.core.policy.Deal> contracts(List<Deal> deals) {
    return deals.stream()
        .map(
            deal ->
                new dealsmith.core.policy.Deal(
                    unit.roster().numberOf(new Buyer(deal.advertiser())),
                    deal.price(),
                    deal.minShare()))
        .toList();
  }
}
