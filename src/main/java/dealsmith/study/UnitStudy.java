package dealsmith.study;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dealsmith.market.Auction;
import dealsmith.market.Rounds;
import dealsmith.mechanism.Designer;
import dealsmith.mechanism.Mechanism;
import dealsmith.mechanism.ReserveCurve;
import dealsmith.proposal.Appraisal;
import dealsmith.proposal.Proposer;
import dealsmith.replay.HeldOutGain;
import dealsmith.replay.Ledger;
import dealsmith.replay.Outcome;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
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
  private final HeldOutScores scores;
  private @Nullable ReserveCurve curve;
  private @Nullable Appraisal appraisal;

  UnitStudy(SampledUnit unit, Settings settings) {
    this.unit = unit;
    this.settings = settings;
    scale = new Scale(unit, settings.input());
    scores = new HeldOutScores(settings.sampling().seed());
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

  /** Tests each design, and the proposal, on auctions that it has not seen. */
  CompletableFuture<Void> holdOut() {
    Optional<Outcome> proposed =
        Optional.ofNullable(appraisal)
            .map(Appraisal::proposed)
            .filter(outcome -> !outcome.cuts().isEmpty());
    return Rounds.each(
            unit.heldOut(),
            fold -> {
              Designer fitting =
                  fold.refit().map(half -> new Designer(half, settings.search())).orElse(designer);
              CompletableFuture<?> mechanisms =
                  Rounds.each(
                      settings.mechanisms(),
                      mechanism ->
                          fitting
                              .design(mechanism)
                              .thenCompose(fitted -> scores.add(mechanism, fitted, fold.test())));
              if (proposed.isEmpty()) {
                return CompletableFuture.allOf(mechanisms);
              }
              CompletableFuture<Outcome> deals =
                  fold.refit().isPresent()
                      ? new Proposer(fitting, terms).propose()
                      : completedFuture(proposed.get());
              return CompletableFuture.allOf(
                  mechanisms,
                  deals.thenCompose(
                      fitted -> scores.addProposal(fitted, terms.scheme(List.of()), fold.test())));
            })
        .thenAccept(done -> {});
  }

  boolean hasDeals() {
    return appraisal != null && !appraisal.proposed().cuts().isEmpty();
  }

  Optional<HeldOutGain> heldOutGain() {
    return scores.gain(ledger(), scale.rate());
  }

  AdUnit result() {
    Long heldOutAuctions = scores.auctions();
    Map<String, MechanismResult> mechanisms = new LinkedHashMap<>();
    designs.forEach(
        (mechanism, outcome) ->
            mechanisms.put(
                mechanism.id(),
                scale.mechanism(
                    mechanism,
                    outcome,
                    false,
                    scores.of(mechanism),
                    mechanism == Mechanism.OPTIMAL_RESERVE ? curve : null)));
    return new AdUnit(
        unit.name(),
        ledger().auctions(),
        unit.rate(),
        unit.advertisers(),
        ledger().benchmark(),
        heldOutAuctions == null
            ? null
            : unit.heldOut().get(0).refit().isPresent() ? "split" : "outside-sample",
        heldOutAuctions,
        null,
        mechanisms,
        appraisal == null
            ? null
            : scale.proposal(
                appraisal.today(),
                appraisal.proposed(),
                Optional.of(appraisal),
                heldOutGain()
                    .map(gain -> HeldOutScores.total(List.of(gain), settings.sampling().seed()))
                    .orElse(null)));
  }
}
