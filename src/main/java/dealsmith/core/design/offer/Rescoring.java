package dealsmith.core.design.offer;

import dealsmith.common.Lists;
import dealsmith.core.market.Buyer;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.AuctionRule;
import dealsmith.core.sale.Takings;
import dealsmith.core.sale.Waterfall;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The same deals and floors, if first-price bids are shaded otherwise than was assumed. Buyers who
 * would then do better by declining leave, one at a time, the worst off first.
 *
 * @param left those buyers, in that order
 */
public record Rescoring(double shading, Standings standings, List<Buyer> left) {
  /** Scores some listings at a shading. */
  public static Pending<Rescoring> at(double shading, List<Listing> listings) {
    return Standings.of(
            listings.stream()
                .map(listing -> listing.under(new AuctionRule.FirstPrice(shading)))
                .toList())
        .then(
            all ->
                Pending.iterate(
                    new Rescoring(shading, all, List.of()),
                    now -> now.worstOff().isEmpty(),
                    now -> now.without(now.worstOff().orElseThrow())));
  }

  /**
   * The shading, in whole points, at which the gain turns to a loss on the way down from the one in
   * use. It is found by halving, between the two of some scores where that happens.
   */
  public static Pending<Optional<Double>> losesBelow(
      double inUse, List<Rescoring> scores, List<Listing> listings) {
    Optional<Double> losing =
        scores.stream()
            .filter(score -> score.shading <= inUse && score.loses())
            .map(Rescoring::shading)
            .max(Double::compare);
    Optional<Double> gaining =
        losing.flatMap(
            low ->
                scores.stream()
                    .filter(score -> score.shading > low && !score.loses())
                    .map(Rescoring::shading)
                    .min(Double::compare));
    if (gaining.isEmpty()) {
      return Pending.of(losing.map(everywhere -> 1.0));
    }
    return Pending.iterate(
            List.of(
                Math.floor(100 * losing.orElseThrow() + 1e-6),
                Math.ceil(100 * gaining.get() - 1e-6)),
            ends -> ends.get(1) - ends.get(0) <= 1,
            ends -> {
              double middle = Math.floor((ends.get(0) + ends.get(1)) / 2);
              return at(middle / 100, listings)
                  .map(
                      score ->
                          score.loses()
                              ? List.of(middle, ends.get(1))
                              : List.of(ends.get(0), middle));
            })
        .map(ends -> Optional.of(ends.get(1) / 100));
  }

  /**
   * The revenue if, wherever holders leave the auction, the bids of those who stay fall so far that
   * the winner pays only the second-highest bid or the floor.
   */
  public static Pending<Double> lowCaseRevenue(double shading, List<Listing> listings) {
    return Pending.each(
            listings,
            listing -> {
              Waterfall low =
                  listing
                      .under(new AuctionRule.FirstPrice(shading, !listing.holders().isEmpty()))
                      .waterfall();
              return listing
                  .market()
                  .loop(here -> Takings.of(here, low))
                  .map(
                      takings ->
                          listing.money(
                              takings.revenue() / (double) Math.max(1, takings.auctions())));
            })
        .map(units -> units.stream().mapToDouble(revenue -> revenue).sum());
  }

  private boolean loses() {
    return standings.gain() < 0;
  }

  private Optional<Buyer> worstOff() {
    return standings.holders().stream()
        .filter(buyer -> !standings.of(buyer).leadsBy(0))
        .min(Comparator.comparingDouble(buyer -> standings.of(buyer).lead()));
  }

  private Pending<Rescoring> without(Buyer buyer) {
    return Pending.each(
            standings.units(),
            unit ->
                unit.listing().holders().contains(buyer)
                    ? Standings.of(
                        unit.listing()
                            .with(
                                unit.listing()
                                    .waterfall()
                                    .without(unit.listing().roster().numberOf(buyer))))
                    : Pending.of(unit))
        .map(units -> new Rescoring(shading, new Standings(units), Lists.plus(left, buyer)));
  }
}
