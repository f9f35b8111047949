package dealsmith.core.policy;

import dealsmith.common.Lists;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One ad unit's part of a {@link Policy}, numbered for its market: deals in priority order, then an
 * auction of what they pass up, among the buyers that hold no deal. Today's auction, a reserve, the
 * paper's deals, a proposal and offers all take this form.
 *
 * @param auction null for the paper's deals, which have none
 */
public record UnitPolicy(List<Deal> deals, @Nullable Auction auction) implements Serializable {
  /** Deals alone, as in the paper. */
  public static UnitPolicy of(List<Deal> deals) {
    return new UnitPolicy(deals, null);
  }

  /** An auction alone. */
  public static UnitPolicy of(Auction auction) {
    return new UnitPolicy(List.of(), auction);
  }

  /** How bids stand to values. With no auction they are the same, as in the paper. */
  public Bidders bidders() {
    return auction == null ? Bidders.SECOND_PRICE : auction.bidders();
  }

  /** The same deals, followed by another auction. */
  public UnitPolicy with(Auction other) {
    return new UnitPolicy(deals, other);
  }

  /** The same with a buyer's deals struck out. It then bids in the auction again. */
  public UnitPolicy without(int buyer) {
    return new UnitPolicy(deals.stream().filter(deal -> deal.buyer() != buyer).toList(), auction);
  }

  /** The same with only the deals of some buyers. */
  public UnitPolicy only(Set<Integer> buyers) {
    return new UnitPolicy(
        deals.stream().filter(deal -> buyers.contains(deal.buyer())).toList(), auction);
  }

  /** The buyers that hold a deal. */
  public List<Integer> holders() {
    return deals.stream().map(Deal::buyer).distinct().toList();
  }

  /** The same with one deal at another price. */
  public UnitPolicy repriced(int place, double price) {
    return new UnitPolicy(Lists.replaced(deals, place, deals.get(place).at(price)), auction);
  }

  /** The same with each deal changed. */
  public UnitPolicy mapDeals(UnaryOperator<Deal> change) {
    return new UnitPolicy(deals.stream().map(change).toList(), auction);
  }

  /** With no minimums, nothing holds a buyer to a dearer tier: only its cheapest deal stands. */
  public UnitPolicy withoutMinimums() {
    Map<Integer, Deal> cheapest = new LinkedHashMap<>();
    for (Deal deal : deals) {
      Deal earlier = cheapest.get(deal.buyer());
      if (earlier == null || deal.price() < earlier.price()) {
        cheapest.remove(deal.buyer());
        cheapest.put(deal.buyer(), new Deal(deal.buyer(), deal.price(), 0));
      }
    }
    return new UnitPolicy(List.copyOf(cheapest.values()), auction);
  }
}
