package dealsmith.core.sale;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.UnitPolicy;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who got what on a market, and what they paid. Amounts are sums of CPMs over the sample, and
 * buyers are {@link Roster} numbers. The ledgers of a market's blocks merge into the market's.
 *
 * <p>A gain is the difference of two ledgers. {@link Sale} makes one by running a policy, or by
 * reading a log's wins.
 */
public final class Ledger implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int IMPRESSIONS = 0;
  private static final int VALUE = 1;
  private static final int PAID = 2;
  private static final int WIDTH = 3;

  private final UnitPolicy policy;

  /** What each deal took of the whole market, so it is the same in every block's ledger. */
  private final List<Purchase> purchases;

  private final @Nullable Detail detail;
  private long auctions;

  /** What each buyer won in the auction: its three sums start at {@code WIDTH * buyer}. */
  private double[] won = new double[0];

  /**
   * The sums that only reports and intervals need, by group of auctions. A search does without.
   *
   * @param offered every auction, at the highest bid among the top buyers
   * @param auctioned every impression that the auction sold, at its price
   * @param deals for each deal, what it took, at its buyer's bids and at the best rival's value
   */
  public record Detail(GroupSums offered, GroupSums auctioned, List<GroupSums> deals)
      implements Serializable {}

  /** A ledger of so many auctions, in which the auction has sold nothing yet. */
  Ledger(UnitPolicy policy, List<Purchase> purchases, long auctions, @Nullable Detail detail) {
    this.policy = policy;
    this.purchases = purchases;
    this.auctions = auctions;
    this.detail = detail;
  }

  /** Enters impressions that a buyer won in the auction, each of a value and at a price. */
  void enter(int buyer, double impressions, double value, double price) {
    int at = WIDTH * buyer;
    if (at >= won.length) {
      won = Arrays.copyOf(won, at + WIDTH);
    }
    won[at + IMPRESSIONS] += impressions;
    won[at + VALUE] += impressions * value;
    won[at + PAID] += impressions * price;
  }

  /** Adds the ledger of other auctions under the same policy, and returns this ledger. */
  Ledger merge(Ledger other) {
    auctions += other.auctions;
    won = Arrays.copyOf(won, Math.max(won.length, other.won.length));
    for (int i = 0; i < other.won.length; i++) {
      won[i] += other.won[i];
    }
    if (detail != null) {
      detail.offered.merge(other.detail().offered);
      detail.auctioned.merge(other.detail().auctioned);
      for (int place = 0; place < detail.deals.size(); place++) {
        detail.deals.get(place).merge(other.detail().deals.get(place));
      }
    }
    return this;
  }

  public UnitPolicy policy() {
    return policy;
  }

  /** What each of the policy's deals took, in priority order. */
  public List<Purchase> purchases() {
    return purchases;
  }

  public Detail detail() {
    return requireNonNull(detail, "This sale was not entered in detail");
  }

  public long auctions() {
    return auctions;
  }

  /** The sum over auctions of the highest bid among the top buyers. It needs the detail. */
  public double benchmark() {
    return detail().offered.amount();
  }

  /** An amount as a share of the benchmark, or 0 where that is 0. */
  public double share(double amount) {
    return benchmark() > 0 ? amount / benchmark() : 0;
  }

  public double auctionRevenue() {
    return wonByAll(PAID);
  }

  public double auctionImpressions() {
    return wonByAll(IMPRESSIONS);
  }

  /** The impressions that a buyer won in the auction. */
  public double auctionImpressions(int buyer) {
    return wonBy(buyer, IMPRESSIONS);
  }

  /** What a buyer paid in the auction. */
  public double auctionPayment(int buyer) {
    return wonBy(buyer, PAID);
  }

  /** What a buyer paid by its deals. */
  public double payment(int buyer) {
    return Purchase.paymentBy(buyer, purchases);
  }

  /** A buyer's value less its payments, over its deals and the auction. */
  public double surplus(int buyer) {
    return Purchase.surplusOf(buyer, purchases) + (wonBy(buyer, VALUE) - wonBy(buyer, PAID));
  }

  /** Whether a buyer paid more by its deals than they were worth to it. */
  public boolean overpaid(int buyer) {
    return Ties.above(payment(buyer), payment(buyer) + Purchase.surplusOf(buyer, purchases));
  }

  public double revenue() {
    return purchases.stream().mapToDouble(Purchase::payment).sum() + auctionRevenue();
  }

  /** The revenue with each buyer's payments for deals capped at the value that it got by them. */
  public double safeRevenue() {
    return revenue()
        + policy.holders().stream()
            .mapToDouble(buyer -> Math.min(0, Purchase.surplusOf(buyer, purchases)))
            .sum();
  }

  /** The value of all impressions to those who got them. */
  public double welfare() {
    return purchases.stream().mapToDouble(Purchase::value).sum() + wonByAll(VALUE);
  }

  /** Whether this earns more than another ledger of the same market, beyond rounding. */
  public boolean earnsMoreThan(Ledger other) {
    return revenue() > other.revenue() * (1 + 1e-12);
  }

  /** The other ledger if it earns more, or else this one. */
  public Ledger orRicher(Ledger other) {
    return other.earnsMoreThan(this) ? other : this;
  }

  private double wonBy(int buyer, int sum) {
    return buyer >= 0 && WIDTH * buyer < won.length ? won[WIDTH * buyer + sum] : 0;
  }

  private double wonByAll(int sum) {
    double total = 0;
    for (int at = sum; at < won.length; at += WIDTH) {
      total += won[at];
    }
    return total;
  }
}
