package dealsmith.core.sale;

import dealsmith.core.market.Threshold;
import dealsmith.core.policy.UnitPolicy;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a scheme did on a market. Amounts are sums of CPMs over the sample.
 *
 * @param thresholds what each of the scheme's deals took
 */
public record Ledger(UnitPolicy policy, List<Threshold> thresholds, Allocation allocation)
    implements Serializable {
  /** What the buyer paid for the deal at a place in the list. */
  public double payment(int place) {
    return policy.deals().get(place).price() * allocation.deal(place).impressions();
  }

  /** What the impressions of the deal at a place in the list were worth to its buyer. */
  public double value(int place) {
    return policy.rule().value(allocation.deal(place).bids());
  }

  /** What a buyer paid for all its deals. */
  public double paymentBy(int buyer) {
    return placesOf(buyer).mapToDouble(this::payment).sum();
  }

  /** What all of a buyer's deals were worth to it. */
  public double valueTo(int buyer) {
    return placesOf(buyer).mapToDouble(this::value).sum();
  }

  /** A buyer's value less its payments, over its deals and the auction. */
  public double surplus(int buyer) {
    GroupSums won = allocation.winners().get(buyer);
    return valueTo(buyer) - paymentBy(buyer) + policy.rule().value(won.bids()) - won.cost();
  }

  public double revenue() {
    return places().mapToDouble(this::payment).sum() + allocation.auctionRevenue();
  }

  /** Whether this earns more than another outcome on the same market, beyond rounding. */
  public boolean earnsMoreThan(Ledger other) {
    return revenue() > other.revenue() * (1 + 1e-12);
  }

  /** The other outcome if it earns more, else this one. */
  public Ledger orRicher(Ledger other) {
    return other.earnsMoreThan(this) ? other : this;
  }

  /** Revenue with each buyer's payments capped at the value it got. */
  public double safeRevenue() {
    return allocation.auctionRevenue()
        + thresholds.stream()
            .mapToInt(Threshold::buyer)
            .distinct()
            .mapToDouble(a -> Math.min(paymentBy(a), valueTo(a)))
            .sum();
  }

  /** The value of all impressions to those who got them. */
  public double welfare() {
    return places().mapToDouble(this::value).sum()
        + policy.rule().value(allocation.winners().stream().mapToDouble(GroupSums::bids).sum());
  }

  /** An amount as a share of the benchmark, or 0 where that is 0. */
  public double share(double amount) {
    return allocation.benchmark() > 0 ? amount / allocation.benchmark() : 0;
  }

  private IntStream places() {
    return IntStream.range(0, thresholds.size());
  }

  private IntStream placesOf(int buyer) {
    return places().filter(place -> thresholds.get(place).buyer() == buyer);
  }
}
