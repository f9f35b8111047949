package dealsmith.core.design;

import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The rules that deals are designed under.
 *
 * @param tiers the most deals that one buyer may hold
 * @param excluded the buyers that get no deal
 * @param auction what sells the impressions that the deals pass up, if anything does
 */
public record Terms(int tiers, Set<Integer> excluded, Pricing pricing, @Nullable Auction auction)
    implements Serializable {
  /** The paper's terms: buyers keep nothing, and there is no auction. */
  public static Terms paper(int tiers) {
    return new Terms(tiers, Set.of(), new Pricing(Bidders.secondPrice(), 0, true, false, 0), null);
  }

  public Terms with(Pricing changed) {
    return new Terms(
        tiers, excluded, changed, auction == null ? null : auction.under(changed.rule()));
  }

  /** The most deals that the given buyer may hold. */
  int allowance(int buyer) {
    return excluded.contains(buyer) ? 0 : pricing.minimums() ? tiers : 1;
  }

  /** The given deals, followed by the auction. */
  public UnitPolicy policy(List<Deal> deals) {
    return new UnitPolicy(deals, auction);
  }
}
