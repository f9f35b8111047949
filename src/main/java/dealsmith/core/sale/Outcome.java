package dealsmith.core.sale;

import dealsmith.core.market.Threshold;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a scheme did on a market. Amounts are sums of CPMs over the sample.
 *
 * @param thresholds what each of the scheme's deals took
 */
public record Outcome(Waterfall waterfall, List<Threshold> thresholds, Allocation allocation)
    implements Serializable {
  /** What the buyer paid for the deal at a place in the list. */
  public double payment(int place) {
    return waterfall.deals().get(place).price() * allocation.deal(place).impressions();
  }

  /** What the impressions of the deal at a place in the list were worth to its buyer. */
  public double value(int place) {
    return waterfall.rule().value(allocation.deal(place).bids());
  }

  /** What an advertiser paid for all its deals. */
  public double paymentBy(int advertiser) {
    return placesOf(advertiser).mapToDouble(this::payment).sum();
  }

  /** What all of an advertiser's deals were worth to it. */
  public double valueTo(int advertiser) {
    return placesOf(advertiser).mapToDouble(this::value).sum();
  }

  /** A bidder's value less its payments, over its deals and the auction. */
  public double surplus(int bidder) {
    Account won = allocation.winners().get(bidder);
    return valueTo(bidder) - paymentBy(bidder) + waterfall.rule().value(won.bids()) - won.cost();
  }

  public double revenue() {
    return places().mapToDouble(this::payment).sum() + allocation.auctionRevenue();
  }

  /** Whether this earns more than another outcome on the same market, beyond rounding. */
  public boolean earnsMoreThan(Outcome other) {
    return revenue() > other.revenue() * (1 + 1e-12);
  }

  /** The other outcome if it earns more, else this one. */
  public Outcome orRicher(Outcome other) {
    return other.earnsMoreThan(this) ? other : this;
  }

  /** Revenue with each advertiser's payments capped at the value it got. */
  public double safeRevenue() {
    return allocation.auctionRevenue()
        + thresholds.stream()
            .mapToInt(Threshold::advertiser)
            .distinct()
            .mapToDouble(a -> Math.min(paymentBy(a), valueTo(a)))
            .sum();
  }

  /** The value of all impressions to those who got them. */
  public double welfare() {
    return places().mapToDouble(this::value).sum()
        + waterfall.rule().value(allocation.winners().stream().mapToDouble(Account::bids).sum());
  }

  /** An amount as a share of the benchmark, or 0 where that is 0. */
  public double share(double amount) {
    return allocation.benchmark() > 0 ? amount / allocation.benchmark() : 0;
  }

  private IntStream places() {
    return IntStream.range(0, thresholds.size());
  }

  private IntStream placesOf(int advertiser) {
    return places().filter(place -> thresholds.get(place).advertiser() == advertiser);
  }
}
