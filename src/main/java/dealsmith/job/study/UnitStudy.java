package dealsmith.job.study;

import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Mechanisms;
import dealsmith.core.design.Reserves;
import dealsmith.core.design.plan.PlanDesigner;
import dealsmith.core.evaluation.HeldOut;
import dealsmith.core.evaluation.Interval;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Policy;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Sale;
import dealsmith.job.sample.SampledUnit;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One ad unit's sample, today's auction on it, and the paper's mechanisms, whether they are
 * designed here or replayed. Each step starts a loop, to run beside those of the other ad units.
 */
public final class UnitStudy {
  private final SampledUnit unit;
  private final Settings settings;
  private final ResultMapper mapper;
  private final Auction auction;
  private final Pending<Ledger> today;
  private final Map<Mechanism, Pending<Ledger>> ledgers = new EnumMap<>(Mechanism.class);
  private final Map<Mechanism, HeldOut> heldOut = new EnumMap<>(Mechanism.class);
  private @Nullable Pending<Reserves.Curve> curve;
  private boolean replayed;

  public UnitStudy(SampledUnit unit, Settings settings) {
    this.unit = unit;
    this.settings = settings;
    mapper = new ResultMapper(unit.roster(), unit.rate() * settings.input().upstreamRate());
    auction = Auction.today(unit.roster().size(), settings.bidders(unit.roster()));
    today = Sale.inDetail(unit.design(), UnitPolicy.of(auction));
  }

  public SampledUnit unit() {
    return unit;
  }

  public String name() {
    return unit.name();
  }

  /** The ad unit as the design of a plan knows it. */
  public PlanDesigner.Unit forPlan() {
    return new PlanDesigner.Unit(unit.name(), unit.members(), unit.heldOut());
  }

  ResultMapper mapper() {
    return mapper;
  }

  /** The ledger of today's auction, once the mechanisms are designed or replayed. */
  public Ledger today() {
    return today.get();
  }

  /** Designs the mechanisms that the settings name. */
  public Pending<Boolean> design(Mechanisms mechanisms) {
    settings
        .mechanisms()
        .forEach(each -> ledgers.put(each, mechanisms.design(unit.design(), each)));
    curve =
        ledgers.containsKey(Mechanism.OPTIMAL_RESERVE)
            ? mechanisms.reserves(unit.design()).curve()
            : null;
    return done();
  }

  /**
   * Replays stored mechanisms. The paper's deals have no auction, and its auctions only the top.
   */
  public Pending<Boolean> replay(Map<Mechanism, Policy> stored) {
    replayed = true;
    stored.forEach(
        (mechanism, policy) -> {
          if (policy.mentions(name())) {
            Auction open =
                mechanism.sells() == Mechanism.Sells.DEALS
                    ? null
                    : Auction.amongTop(unit.roster().size());
            ledgers.put(
                mechanism, Sale.inDetail(unit.design(), policy.on(name(), unit.roster(), open)));
          }
        });
    return done();
  }

  private Pending<Boolean> done() {
    return Pending.all(today, Pending.each(ledgers.values(), ledger -> ledger));
  }

  /** Scores each mechanism on auctions that it was not designed on. */
  public Pending<Boolean> holdOut(Mechanisms mechanisms) {
    return Pending.all(
        Pending.each(
            settings.mechanisms(),
            mechanism ->
                folds(half -> mechanisms.design(half.orElse(unit.design()), mechanism))
                    .then(folds -> HeldOut.of(folds, null))
                    .map(scored -> Optional.ofNullable(heldOut.put(mechanism, scored)))));
  }

  /**
   * The held-out folds, given how to design on the whole sample, or on the half that a fold has.
   */
  Pending<List<HeldOut.Trial>> folds(Function<Optional<Market>, Pending<Ledger>> design) {
    return Pending.each(
        unit.heldOut(),
        fold ->
            design.apply(fold.refit()).map(designed -> new HeldOut.Trial(designed, fold.test())));
  }

  /** Whether the log has so few auctions that its halves take turns to be held out. */
  boolean isSplit() {
    return unit.heldOut().stream().anyMatch(fold -> fold.refit().isPresent());
  }

  /** The ad unit under its part of a policy, whose floors lie on top of today's. */
  public Scenario under(Policy policy) {
    return mapper.scenario(unit.design(), today(), policy.on(name(), unit.roster(), auction));
  }

  /** The ad unit's results, with a proposal if there is one, and that proposal's held-out score. */
  public AdUnit result(@Nullable Proposal proposal, HeldOut proposalHeldOut) {
    Map<String, MechanismResult> mechanisms = new LinkedHashMap<>();
    // A share of a benchmark of 0 means nothing.
    if (!replayed || today().benchmark() > 0) {
      ledgers.forEach(
          (mechanism, ledger) -> mechanisms.put(mechanism.id(), result(mechanism, ledger.get())));
    }
    Long scoredOn =
        Stream.concat(heldOut.values().stream(), Stream.of(proposalHeldOut))
            .map(HeldOut::auctions)
            .filter(auctions -> auctions > 0)
            .findFirst()
            .orElse(null);
    return new AdUnit(
        name(),
        null,
        today().auctions(),
        unit.rate(),
        unit.roster().top(),
        today().benchmark(),
        scoredOn == null ? null : isSplit() ? "split" : "outside-sample",
        scoredOn,
        replayed ? unit.vanished() : null,
        mechanisms,
        proposal);
  }

  private MechanismResult result(Mechanism mechanism, Ledger ledger) {
    Reserves.Curve drawn =
        mechanism == Mechanism.OPTIMAL_RESERVE && curve != null ? curve.get() : null;
    return mapper.mechanism(mechanism, ledger, replayed, score(mechanism), drawn);
  }

  private MechanismResult.@Nullable HeldOut score(Mechanism mechanism) {
    HeldOut held = heldOut.getOrDefault(mechanism, HeldOut.NONE);
    if (held.auctions() == 0) {
      return null;
    }
    Interval interval = held.safeShare(settings.sampling().seed());
    return new MechanismResult.HeldOut(
        held.share(Ledger::safeRevenue),
        held.share(Ledger::revenue),
        held.share(Ledger::welfare),
        List.of(interval.low(), interval.high()));
  }
}
