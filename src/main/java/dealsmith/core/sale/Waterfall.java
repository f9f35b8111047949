package dealsmith.core.sale;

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
public record Waterfall(List<Contract> deals, @Nullable Auction auction, double valuePerBid)
    implements Serializable {
  /** Deals alone, as in the paper. */
  public static Waterfall of(List<Contract> deals) {
    return new Waterfall(deals, null, 1);
  }

  /** An auction alone. */
  public static Waterfall of(Auction auction) {
    return new Waterfall(List.of(), auction, 1);
  }

  /** The same scheme with each deal changed. */
  public Waterfall mapDeals(UnaryOperator<Contract> change) {
    return new Waterfall(deals.stream().map(change).toList(), auction, valuePerBid);
  }

  /** With no minimums, nothing holds a buyer to a dearer tier: only its cheapest deal stands. */
  public Waterfall withoutMinimums() {
    Map<Integer, Contract> cheapest = new LinkedHashMap<>();
    for (Contract deal : deals) {
      Contract earlier = cheapest.get(deal.advertiser());
      if (earlier == null || deal.price() < earlier.price()) {
        cheapest.remove(deal.advertiser());
        cheapest.put(deal.advertiser(), new Contract(deal.advertiser(), deal.price(), 0));
      }
    }
    return new Waterfall(List.copyOf(cheapest.values()), auction, valuePerBid);
  }
}
