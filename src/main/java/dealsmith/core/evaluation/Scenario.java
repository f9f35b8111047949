package dealsmith.core.evaluation;

import static java.util.Objects.requireNonNull;

import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Sale;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One ad unit's market, and the policy that it is sold under.
 *
 * @param auctions how many auctions of the whole log the market stands for
 */
public record Scenario(Roster roster, Market market, double auctions, UnitPolicy policy) {
  public Scenario with(UnitPolicy other) {
    return new Scenario(roster, market, auctions, other);
  }

  /** The auction of what its deals pass up. */
  public Auction auction() {
    return requireNonNull(policy.auction());
  }

  /** Today's auction, which has no floor of ours. */
  public Auction today() {
    return Auction.today(roster.size(), policy.bidders());
  }

  /** The same deals and floors, with other assumptions about the buyers. */
  public Scenario under(Bidders bidders) {
    return with(policy.with(auction().under(bidders)));
  }

  /** The same deals, with the open floor that earns most after them. */
  public Pending<Scenario> withBestFloor(PriceStep step) {
    UnitPolicy bare = policy.with(today());
    return market
        .loop(
            here ->
                Sale.purchases(List.of(), here, bare)
                    .then(
                        bought ->
                            FloorCurve.openFloor(
                                here, bought, requireNonNull(bare.auction()), step)))
        .map(open -> with(policy.with(today().atLeast(open.floor()))));
  }

  /** The same with only the deals of some buyers. */
  public Scenario among(Collection<String> buyers) {
    return with(policy.only(buyers.stream().map(roster::numberOf).collect(Collectors.toSet())));
  }

  public List<String> holders() {
    return policy.holders().stream().map(roster::buyer).toList();
  }

  /** What a CPM on each auction makes over the whole log. */
  public double money(double perAuction) {
    return perAuction * auctions / 1000;
  }
}
