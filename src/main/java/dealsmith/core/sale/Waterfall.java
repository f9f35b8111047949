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
 */
public record Waterfall(List<Contract> deals, @Nullable Auction auction) implements Serializable {
  /** Deals alone, as in the paper. */
  public static Waterfall of(List<Contract> deals) {
    return new Waterfall(deals, null);
  }

  /** An auction alone. */
  public static Waterfall of(Auction auction) {
    return new Waterfall(List.of(), auction);
  }

  /** How bids stand to values. With no auction they are the same, as in the paper. */
  public AuctionRule rule() {
    return auction == null ? AuctionRule.secondPrice() : auction.rule();
  }

  /** The same deals, followed by another auction. */
  public Waterfall with(Auction other) {
    return new Waterfall(deals, other);
  }

  /** The same with an advertiser's deals struck out. It then bids in the auction again. */
  public Waterfall without(int advertiser) {
    return new Waterfall(
        deals.stream().filter(deal -> deal.advertiser() != advertiser).toList(), auction);
  }

  /** The advertisers that hold a deal. */
  public List<Integer> holders() {
    return deals.stream().map(Contract::advertiser).distinct().toList();
  }

  /** The same with each deal changed. */
  public Waterfall mapDeals(UnaryOperator<Contract> change) {
    return new Waterfall(deals.stream().map(change).toList(), auction);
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
    return new Waterfall(List.copyOf(cheapest.values()), auction);
  }
}
