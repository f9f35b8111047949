package dealsmith.core.policy;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A way to sell an ad unit: deals in priority order, then perhaps an auction of what they pass up,
 * among those who hold no deal.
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
  public Bidders rule() {
    return auction == null ? Bidders.secondPrice() : auction.rule();
  }

  /** The same deals, followed by another auction. */
  public UnitPolicy with(Auction other) {
    return new UnitPolicy(deals, other);
  }

  /** The same with a buyer's deals struck out. It then bids in the auction again. */
  public UnitPolicy without(int buyer) {
    return new UnitPolicy(deals.stream().filter(deal -> deal.buyer() != buyer).toList(), auction);
  }

  /** The buyers that hold a deal. */
  public List<Integer> holders() {
    return deals.stream().map(Deal::buyer).distinct().toList();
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
