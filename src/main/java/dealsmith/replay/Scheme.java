package dealsmith.replay;

import dealsmith.market.Auction;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A way to sell an ad unit: deals in priority order, then perhaps an auction of what they pass up,
 * among those who hold no deal.
 *
 * @param valuePerBid what an impression is worth for each unit bid on it: 1 unless bids are shaded
 */
public record Scheme(List<Contract> deals, @Nullable Auction auction, double valuePerBid)
    implements Serializable {
  /** Deals alone, as in the paper. */
  public static Scheme of(List<Contract> deals) {
    return new Scheme(deals, null, 1);
  }

  /** An auction alone. */
  public static Scheme of(Auction auction) {
    return new Scheme(List.of(), auction, 1);
  }

  /** The same scheme with each deal changed. */
  public Scheme mapDeals(UnaryOperator<Contract> change) {
    return new Scheme(deals.stream().map(change).toList(), auction, valuePerBid);
  }

  /** With no minimums, nothing holds a buyer to a dearer tier: only its cheapest deal stands. */
  public Scheme withoutMinimums() {
    Map<Integer, Contract> cheapest = new LinkedHashMap<>();
    for (Contract deal : deals) {
      Contract earlier = cheapest.get(deal.advertiser());
      if (earlier == null || deal.price() < earlier.price()) {
        cheapest.remove(deal.advertiser());
        cheapest.put(deal.advertiser(), new Contract(deal.advertiser(), deal.price(), 0));
      }
    }
    return new Scheme(List.copyOf(cheapest.values()), auction, valuePerBid);
  }
}
