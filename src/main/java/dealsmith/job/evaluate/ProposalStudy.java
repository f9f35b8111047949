package dealsmith.job.evaluate;

import dealsmith.core.design.offer.Listing;
import dealsmith.core.design.offer.OfferDesign;
import dealsmith.core.design.offer.OfferTerms;
import dealsmith.core.design.offer.PriceLimits;
import dealsmith.core.design.offer.Standings;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.AuctionRule;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.stats.HeldOutGain;
import dealsmith.job.Findings;
import dealsmith.job.offer.Negotiation;
import dealsmith.job.offer.OfferMapper;
import dealsmith.job.offer.ShadingStudy;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What to sign on all studied ad units, in steps: design it, test it, and say what it rests on. */
final class ProposalStudy {
  private final List<UnitStudy> units;
  private final Settings settings;
  private final Negotiation negotiation;
  private final Pending<Optional<OfferDesign>> offers;
  private final Pending<Standings> standings;
  private final Pending<List<List<PriceLimits>>> limits;
  private Optional<Standings> heldOut = Optional.empty();

  /** Starts the design. */
  ProposalStudy(List<UnitStudy> units, Settings settings, Negotiation negotiation) {
    this.units = units;
    this.settings = settings;
    this.negotiation = negotiation;
    if (settings.terms().offers()) {
      Pending<OfferDesign> design = OfferDesign.of(signed(), terms());
      offers = design.map(Optional::of);
      standings = design.map(OfferDesign::standings);
      limits = standings.then(found -> PriceLimits.of(found, settings.terms().priceStep()));
    } else {
      offers = Pending.of(Optional.empty());
      standings = Pending.each(units, UnitStudy::propose).then(Standings::of);
      limits = Pending.of(List.of());
    }
  }

  private List<Listing> signed() {
    return units.stream().map(unit -> unit.listing(negotiation.signedOn(unit.name()))).toList();
  }

  private OfferTerms terms() {
    return settings.offerTerms(negotiation.buyers(Negotiation.Status.DECLINED));
  }

  /** Done once each ad unit has its proposal, with all that a negotiator should know of it. */
  Pending<Boolean> design() {
    return Pending.all(
        limits,
        standings.then(
            found -> Pending.each(places(), u -> units.get(u).adopt(found.units().get(u)))));
  }

  /** Tests the proposal on auctions that it has not seen, and each offer from its buyer's side. */
  Pending<Boolean> holdOut() {
    Pending<List<List<Listing>>> tested =
        Pending.each(
            places(),
            u ->
                units
                    .get(u)
                    .holdOutProposal(offers.get().map(design -> half -> design.again(u, half))));
    return offers.get().isEmpty()
        ? Pending.all(tested)
        : Pending.all(
            tested
                .then(folds -> Standings.of(folds.stream().flatMap(List::stream).toList()))
                .map(found -> heldOut = Optional.of(found)));
  }

  Pending<Findings.Shading> shading() {
    return settings.rule() instanceof AuctionRule.FirstPrice rule
        ? ShadingStudy.of(
            standings.get(),
            rule.shading(),
            PriceStep.of(settings.terms().priceStep()),
            this::gainAt)
        : Pending.of(Findings.Shading.NONE);
  }

  private Pending<Double> gainAt(double shading) {
    if (offers.get().isEmpty()) {
      return Pending.each(units, unit -> unit.gainAt(shading))
          .map(gains -> gains.stream().mapToDouble(gain -> gain).sum());
    }
    List<Listing> listings =
        signed().stream()
            .map(listing -> listing.under(new AuctionRule.FirstPrice(shading)))
            .toList();
    return OfferDesign.of(listings, terms().withShading(shading))
        .map(design -> design.standings().gain());
  }

  /** The results, once every step that is wanted has run. */
  Findings findings(Findings.Shading shading) {
    List<AdUnit> results = units.stream().map(UnitStudy::result).toList();
    List<HeldOutGain> gains = units.stream().flatMap(unit -> unit.heldOutGain().stream()).toList();
    // There is no total unless every ad unit that would change could be scored.
    boolean whole =
        !gains.isEmpty() && gains.size() == units.stream().filter(UnitStudy::changes).count();
    return new Findings(
        results,
        whole ? HeldOutScores.total(gains, settings.sampling().seed()) : null,
        offers.get().isEmpty()
            ? null
            : new OfferMapper(standings.get(), negotiation, settings.terms().fee(), heldOut)
                .offers(results, limits.get()),
        shading);
  }

  private List<Integer> places() {
    return IntStream.range(0, units.size()).boxed().toList();
  }
}
