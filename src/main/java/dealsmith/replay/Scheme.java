package dealsmith.replay;

import dealsmith.market.Auction;
import java.io.Serializable;
import java.util.List;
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
}
