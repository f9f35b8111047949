package dealsmith.job.evaluate;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dealsmith.core.design.Designer;
import dealsmith.core.design.Mechanism;
import dealsmith.core.design.ReserveCurve;
import dealsmith.core.design.proposal.Appraisal;
import dealsmith.core.design.proposal.Proposer;
import dealsmith.core.design.search.Pricing;
import dealsmith.core.design.search.Terms;
import dealsmith.core.pass.PassScheduler;
import dealsmith.core.sale.Allocation;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.Outcome;
import dealsmith.core.stats.HeldOutGain;
import dealsmith.job.ResultMapper;
import dealsmith.job.sample.SampledUnit;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The study of one ad unit. Each step starts a loop, to run beside those of the other ad units. */
public final class UnitStudy {
  private final SampledUnit unit;
  private final Settings settings;
  private final ResultMapper mapper;
  private final Designer designer;
  private final Terms terms;
  private final Map<Mechanism, Outcome> designs = new EnumMap<>(Mechanism.class);
  private final HeldOutScores scores;
  private @Nullable ReserveCurve curve;
  private @Nullable Appraisal appraisal;

  UnitStudy(SampledUnit unit, Settings settings) {
    this.unit = unit;
    this.settings = settings;
    mapper = new ResultMapper(unit, settings.input());
    scores = new HeldOutScores(settings.sampling().seed());
    designer = new Designer(unit.design(), settings.search());
    terms = terms(unit.advertisers(), settings);
  }

  /** The user's terms, for an ad unit with the given top advertisers. */
  public static Terms terms(List<String> advertisers, Settings settings) {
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
        PassScheduler.each(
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
    return allocation().benchmark() > 0;
  }

  private Allocation allocation() {
    return designs.values().iterator().next().allocation();
  }

  CompletableFuture<Void> propose() {
    return Appraisal.of(designer, terms).thenAccept(found -> appraisal = found);
  }

  /** Tests each design, and the proposal, on auctions that it has not seen. */
  CompletableFuture<Void> holdOut() {
    Optional<Outcome> proposed =
        Optional.ofNullable(appraisal)
            .map(Appraisal::proposed)
            .filter(outcome -> !outcome.thresholds().isEmpty());
    return PassScheduler.each(
            unit.heldOut(),
            fold -> {
              Designer fitting =
                  fold.refit().map(half -> new Designer(half, settings.search())).orElse(designer);
              CompletableFuture<?> mechanisms =
                  PassScheduler.each(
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
                      fitted ->
                          scores.addProposal(fitted, terms.waterfall(List.of()), fold.test())));
            })
        .thenAccept(done -> {});
  }

  boolean hasDeals() {
    return appraisal != null && !appraisal.proposed().thresholds().isEmpty();
  }

  Optional<HeldOutGain> heldOutGain() {
    return scores.gain(allocation(), mapper.rate());
  }

  AdUnit result() {
    Long heldOutAuctions = scores.auctions();
    Map<String, MechanismResult> mechanisms = new LinkedHashMap<>();
    designs.forEach(
        (mechanism, outcome) ->
            mechanisms.put(
                mechanism.id(),
                mapper.mechanism(
                    mechanism,
                    outcome,
                    false,
                    scores.of(mechanism),
                    mechanism == Mechanism.OPTIMAL_RESERVE ? curve : null)));
    return new AdUnit(
        unit.name(),
        allocation().auctions(),
        unit.rate(),
        unit.advertisers(),
        allocation().benchmark(),
        heldOutAuctions == null
            ? null
            : unit.heldOut().get(0).refit().isPresent() ? "split" : "outside-sample",
        heldOutAuctions,
        null,
        mechanisms,
        appraisal == null
            ? null
            : mapper.proposal(
                appraisal.today(),
                appraisal.proposed(),
                Optional.of(appraisal),
                heldOutGain()
                    .map(gain -> HeldOutScores.total(List.of(gain), settings.sampling().seed()))
                    .orElse(null)));
  }
}
