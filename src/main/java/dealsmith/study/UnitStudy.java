package dealsmith.study;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dealsmith.market.Auction;
import dealsmith.market.Market;
import dealsmith.market.Rounds;
import dealsmith.mechanism.Designer;
import dealsmith.mechanism.Mechanism;
import dealsmith.mechanism.ReserveCurve;
import dealsmith.proposal.Appraisal;
import dealsmith.proposal.Proposer;
import dealsmith.replay.Interval;
import dealsmith.replay.Ledger;
import dealsmith.replay.Outcome;
import dealsmith.replay.Replay;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.sample.SampledUnit;
import dealsmith.search.Pricing;
import dealsmith.search.Terms;
import dealsmith.settings.Settings;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The study of one ad unit. Each step starts a loop, to run beside those of the other ad units. */
final class UnitStudy {
  private final SampledUnit unit;
  private final Settings settings;
  private final Scale scale;
  private final Designer designer;
  private final Terms terms;
  private final Map<Mechanism, Outcome> designs = new EnumMap<>(Mechanism.class);
  private final Map<Mechanism, MechanismResult.HeldOut> heldOut = new EnumMap<>(Mechanism.class);
  private @Nullable ReserveCurve curve;
  private @Nullable Appraisal appraisal;
  private Proposal.@Nullable HeldOut heldOutGain;
  private @Nullable Long heldOutAuctions;

  UnitStudy(SampledUnit unit, Settings settings) {
    this.unit = unit;
    this.settings = settings;
    scale = new Scale(unit, settings.input());
    designer = new Designer(unit.design(), settings.search());
    terms = terms(unit.advertisers(), settings);
  }

  /** The user's terms, for an ad unit with the given top advertisers. */
  static Terms terms(List<String> advertisers, Settings settings) {
    Settings.DealTerms given = settings.terms();
    Pricing pricing =
        new Pricing(
            1,
            given.minimumPurchase() ? given.buyerShare() : 0,
            given.minimumPurchase(),
            given.priceOrder(),
            given.priceStep());
    return new Terms(
        settings.search().tiers(),
        given.exclude().stream().map(advertisers::indexOf).collect(Collectors.toUnmodifiableSet()),
        pricing.withShading(settings.input().shading()),
        Auction.today(advertisers.size(), settings.input().firstPrice()));
  }

  String name() {
    return unit.name();
  }

  CompletableFuture<Boolean> fitsExact() {
    return designer.fitsExact();
  }

  CompletableFuture<Void> design() {
    CompletableFuture<?> mechanisms =
        Rounds.each(
            settings.mechanisms(),
            mechanism ->
                designer.design(mechanism).thenAccept(outcome -> designs.put(mechanism, outcome)));
    return settings.mechanisms().contains(Mechanism.OPTIMAL_RESERVE)
        ? CompletableFuture.allOf(
            mechanisms, designer.reserves().curve().thenAccept(found -> curve = found))
        : CompletableFuture.allOf(mechanisms);
  }

  /** Whether any top advertiser bid in the sample; known after {@link #design}. */
  boolean hasBids() {
    return ledger().benchmark() > 0;
  }

  private Ledger ledger() {
    return designs.values().iterator().next().ledger();
  }

  CompletableFuture<Void> propose() {
    return Appraisal.of(designer, terms).thenAccept(found -> appraisal = found);
  }

  /**
   * Replays each design on auctions that it has not seen, designing again where that takes a split.
   */
  CompletableFuture<Void> holdOut() {
    SampledUnit.HeldOut auctions = unit.heldOut().orElseThrow();
    Market test = auctions.test();
    Optional<Designer> refit = auctions.refit().map(half -> new Designer(half, settings.search()));
    CompletableFuture<?> mechanisms =
        Rounds.each(
            settings.mechanisms(),
            mechanism ->
                refit
                    .orElse(designer)
                    .design(mechanism)
                    .thenCompose(
                        fitted -> replay(test, fitted, replayed -> score(mechanism, replayed))));
    Appraisal found = appraisal;
    if (found == null || found.proposed().cuts().isEmpty()) {
      return CompletableFuture.allOf(mechanisms);
    }
    CompletableFuture<Outcome> proposed =
        refit
            .map(half -> new Proposer(half, terms).propose())
            .orElse(completedFuture(found.proposed()));
    return CompletableFuture.allOf(
        mechanisms,
        Replay.of(test, terms.scheme(List.of()))
            .thenCompose(
                today ->
                    proposed.thenCompose(
                        fitted -> replay(test, fitted, replayed -> scoreGain(replayed, today)))));
  }

  /** Where either side has no bids there is nothing to score, and no figure is given. */
  private static CompletableFuture<Void> replay(
      Market test, Outcome fitted, Consumer<Outcome> score) {
    return Replay.of(test, fitted.scheme())
        .thenAccept(
            replayed -> {
              if (fitted.ledger().benchmark() > 0 && replayed.ledger().benchmark() > 0) {
                score.accept(replayed);
              }
            });
  }

  private void score(Mechanism mechanism, Outcome replayed) {
    Interval interval = Interval.ofSafeShare(replayed, settings.sampling().seed());
    heldOutAuctions = replayed.ledger().auctions();
    heldOut.put(
        mechanism,
        new MechanismResult.HeldOut(
            replayed.share(replayed.safeRevenue()),
            replayed.share(replayed.revenue()),
            replayed.share(replayed.welfare()),
            List.of(interval.low(), interval.high())));
  }

  private void scoreGain(Outcome replayed, Outcome today) {
    Interval perAuction = Interval.ofGain(replayed, today, settings.sampling().seed());
    double toMoney = scale.money((double) ledger().auctions());
    heldOutGain =
        new Proposal.HeldOut(
            toMoney
                * (replayed.safeRevenue() - today.revenue())
                / (double) today.ledger().auctions(),
            List.of(toMoney * perAuction.low(), toMoney * perAuction.high()));
  }

  AdUnit result() {
    Map<String, MechanismResult> mechanisms = new LinkedHashMap<>();
    designs.forEach(
        (mechanism, outcome) ->
            mechanisms.put(
                mechanism.id(),
                scale.mechanism(
                    mechanism,
                    outcome,
                    false,
                    heldOut.get(mechanism),
                    mechanism == Mechanism.OPTIMAL_RESERVE ? curve : null)));
    return new AdUnit(
        unit.name(),
        ledger().auctions(),
        unit.rate(),
        unit.advertisers(),
        ledger().benchmark(),
        heldOutAuctions == null
            ? null
            : unit.heldOut().orElseThrow().refit().isPresent() ? "split" : "outside-sample",
        heldOutAuctions,
        null,
        mechanisms,
        appraisal == null
            ? null
            : scale.proposal(
                appraisal.today(), appraisal.proposed(), Optional.of(appraisal), heldOutGain));
  }
}
