package dealsmith.job.replay;

import dealsmith.core.design.Mechanism;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
import dealsmith.job.ResultMapper;
import dealsmith.job.sample.SampledUnit;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** A file's policies, run over one ad unit's sample of a log. */
final class UnitReplay {
  private final DealsFile.AdUnitScope earlier;
  private final SampledUnit unit;
  private final Policy proposal;
  private final ResultMapper mapper;
  private final Pending<Ledger> today;
  private final Map<Mechanism, Pending<Ledger>> mechanisms = new EnumMap<>(Mechanism.class);
  private final Pending<Evaluation.Unit> standing;
  private final Pending<Ledger> proposed;

  /** Starts the replays. */
  UnitReplay(
      DealsFile.AdUnitScope earlier,
      SampledUnit unit,
      Policy proposal,
      Map<Mechanism, Policy> studied,
      Settings settings) {
    this.earlier = earlier;
    this.unit = unit;
    this.proposal = proposal;
    mapper = new ResultMapper(unit, settings.input());
    Auction auction = Auction.today(unit.roster().size(), settings.rule());
    today = Sale.of(unit.design(), UnitPolicy.of(auction));
    studied.forEach(
        (mechanism, policy) -> {
          if (policy.mentions(unit.name())) {
            // The paper's deals have no auction behind them, and its auctions are among the top
            // buyers.
            Auction open =
                mechanism.sells() == Mechanism.Sells.DEALS
                    ? null
                    : Auction.amongTop(unit.roster().size());
            mechanisms.put(
                mechanism, Sale.of(unit.design(), policy.on(unit.name(), unit.roster(), open)));
          }
        });
    Pending<Scenario> scenario =
        today.then(now -> scenario(now, auction, PriceStep.of(settings.terms().priceStep())));
    standing = scenario.then(Evaluation::of);
    proposed = scenario.then(sold -> Sale.of(unit.design(), sold.policy()));
  }

  /** A stored floor stands. Offers that come without one get the floor that suits them here. */
  private Pending<Scenario> scenario(Ledger now, Auction auction, PriceStep step) {
    Scenario scenario =
        mapper.scenario(unit.design(), now, proposal.on(unit.name(), unit.roster(), auction));
    return proposal.offers() != null && proposal.unit(unit.name()).floors() == null
        ? scenario.withBestFloor(step)
        : Pending.of(scenario);
  }

  /** Done once all replays are, after which the rest can be asked for. */
  Pending<Boolean> done() {
    return Pending.all(standing, proposed, Pending.each(mechanisms.values(), replay -> replay));
  }

  /** Offers span all ad units, since one without a deal still has a floor. */
  boolean hasProposal() {
    return proposal.offers() != null || proposal.mentions(unit.name());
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
                proposal.offers() != null,
                Optional.empty(),
                null)
            : null);
  }
}
