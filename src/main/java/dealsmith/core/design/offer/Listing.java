package dealsmith.core.design.offer;

import static java.util.Objects.requireNonNull;

import dealsmith.core.market.Buyer;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.sale.Auction;
import dealsmith.core.sale.AuctionRule;
import dealsmith.core.sale.OpenFloor;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Replay;
import dealsmith.core.sale.Waterfall;
import java.util.List;

/**
 * One ad unit, and how it is sold.
 *
 * @param auctions how many of the whole log's its market stands for
 */
public record Listing(Roster roster, Market market, double auctions, Waterfall waterfall) {
  public Listing with(Waterfall other) {
    return new Listing(roster, market, auctions, other);
  }

  /** The auction of what its deals pass up. */
  public Auction auction() {
    return requireNonNull(waterfall.auction());
  }

  /** Today's auction, which has no floor of ours. */
  public Auction today() {
    return Auction.today(roster.size(), waterfall.rule());
  }

  /** The same deals under another rule. */
  public Listing under(AuctionRule rule) {
    return with(waterfall.with(auction().under(rule)));
  }

  /** The same deals, with the open floor that earns most after them. */
  public Pending<Listing> withBestFloor(PriceStep step) {
    Waterfall bare = waterfall.with(today());
    return market
        .loop(
            here ->
                Replay.purchases(here, List.of(), bare.deals(), bare.rule())
                    .then(
                        bought ->
                            OpenFloor.after(here, bought, requireNonNull(bare.auction()), step)))
        .map(open -> with(waterfall.with(today().atLeast(open.floor()))));
  }

  public List<Buyer> holders() {
    return waterfall.holders().stream().map(roster::buyer).toList();
  }

  /** What a CPM on each auction makes over the whole log. */
  public double money(double perAuction) {
    return perAuction * auctions / 1000;
  }
}
