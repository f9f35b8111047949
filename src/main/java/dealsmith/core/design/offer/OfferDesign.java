package dealsmith.core.design.offer;

import dealsmith.common.Ties;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Waterfall;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A set of offers over some ad units: who gets one, their lines, and each ad unit's open floor. */
public final class OfferDesign {
  private final Standings standings;
  private final BuyerChoice choice;

  private OfferDesign(Standings standings, BuyerChoice choice) {
    this.standings = standings;
    this.choice = choice;
  }

  /**
   * Chooses the buyers, fits and prices their lines on each ad unit, then pools each one's margin.
   *
   * @param listings each ad unit with its signed lines, if any
   */
  public static Pending<OfferDesign> of(List<Listing> listings, OfferTerms terms) {
    Set<Buyer> signed =
        listings.stream()
            .flatMap(listing -> listing.holders().stream())
            .collect(Collectors.toSet());
    Set<Buyer> candidates =
        listings.stream()
            .flatMap(listing -> listing.roster().top().stream())
            .filter(
                buyer ->
                    !signed.contains(buyer)
                        && !terms.excluded().contains(buyer)
                        && terms.budget(buyer) > 0)
            .collect(Collectors.toCollection(TreeSet::new));
    int places =
        terms.maxBuyers() == 0 ? candidates.size() : Math.max(0, terms.maxBuyers() - signed.size());
    return Pending.each(
            listings, listing -> listing.withBestFloor(PriceStep.of(terms.pricing().step())))
        .then(Standings::of)
        .then(alone -> BuyerChoice.upTo(places, alone, terms, candidates))
        .then(choices -> Pending.each(choices, choice -> finished(choice, signed, terms)))
        .map(designs -> designs.stream().reduce(OfferDesign::orRicher).orElseThrow());
  }

  private static Pending<OfferDesign> finished(
      BuyerChoice choice, Set<Buyer> signed, OfferTerms terms) {
    return Pending.each(choice.units(), unit -> unit.finish(choice.holders()))
        .then(Standings::of)
        .then(
            offers ->
                terms.walkAway() ? PooledMargin.spend(offers, signed, terms) : Pending.of(offers))
        .map(offers -> new OfferDesign(offers, choice));
  }

  private OfferDesign orRicher(OfferDesign other) {
    return Ties.above(other.standings.revenue(), standings.revenue()) ? other : this;
  }

  /** The offers, and where they leave everyone. */
  public Standings standings() {
    return standings;
  }

  /**
   * Designs one ad unit again on other auctions, for the same buyers, with nothing else taken over.
   * That is how a log with no auctions to spare is tested.
   */
  public Pending<Waterfall> again(int unit, Market market) {
    UnitDraft draft = choice.units().get(unit);
    Listing listing =
        new Listing(
            draft.listing().roster(),
            market,
            draft.listing().auctions(),
            draft.listing().waterfall());
    Set<Buyer> holders = new TreeSet<>(standings.holders());
    holders.retainAll(choice.holders());
    return UnitDraft.start(listing, draft.terms(), holders)
        .then(fresh -> fresh.finish(holders))
        .map(Listing::waterfall);
  }
}
