package dealsmith.core.design.search;

import dealsmith.core.sale.Auction;
import dealsmith.core.sale.AuctionRule;
import dealsmith.core.sale.Contract;
import dealsmith.core.sale.Waterfall;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rules that deals are designed under.
 *
 * @param tiers the most deals that one advertiser may hold
 * @param excluded the advertisers that get no deal
 * @param auction what sells the impressions that the deals pass up, if anything does
 */
public record Terms(int tiers, Set<Integer> excluded, Pricing pricing, @Nullable Auction auction)
    implements Serializable {
  /** The paper's terms: buyers keep nothing, and there is no auction. */
  public static Terms paper(int tiers) {
    return new Terms(
        tiers, Set.of(), new Pricing(AuctionRule.secondPrice(), 0, true, false, 0), null);
  }

  public Terms with(Pricing changed) {
    return new Terms(
        tiers, excluded, changed, auction == null ? null : auction.under(changed.rule()));
  }

  /** The most deals that the given advertiser may hold. */
  int allowance(int advertiser) {
    return excluded.contains(advertiser) ? 0 : pricing.minimums() ? tiers : 1;
  }

  /** The given deals, followed by the auction. */
  public Waterfall waterfall(List<Contract> deals) {
    return new Waterfall(deals, auction);
  }
}
