package dealsmith.job.sample;

import dealsmith.io.input.row.BidRows;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What some rows of one auction say of its sale.
 *
 * @param payer the highest bid on a row with a payment, so that it is the winner's whether the log
 *     has the payment on that row alone or on every row
 * @param highest the highest bids of up to two advertisers
 * @param unreadable whether a row has something other than a price, or a blank, for what was paid
 */
public record PaidAuction(@Nullable Bid payer, List<Bid> highest, boolean unreadable)
    implements Serializable {
  private static final Comparator<Bid> HIGHEST_FIRST =
      Comparator.comparingDouble(Bid::amount)
          .thenComparingDouble(Bid::paid)
          .thenComparingDouble(Bid::floor)
          .thenComparing(Bid::advertiser)
          .reversed();

  /** One row, in CPMs. */
  public record Bid(String advertiser, double amount, double floor, double paid)
      implements Serializable {}

  static PaidAuction of(BidRows row) {
    Bid bid = new Bid(row.advertiser(), row.bid(), row.floor(), row.paid());
    return new PaidAuction(bid.paid > 0 ? bid : null, List.of(bid), Double.isNaN(bid.paid));
  }

  PaidAuction merge(PaidAuction other) {
    List<Bid> both =
        Stream.concat(highest.stream(), other.highest.stream()).sorted(HIGHEST_FIRST).toList();
    Bid top = both.get(0);
    return new PaidAuction(
        Stream.of(payer, other.payer).filter(Objects::nonNull).min(HIGHEST_FIRST).orElse(null),
        Stream.concat(Stream.of(top), rivals(top, both).limit(1)).toList(),
        unreadable || other.unreadable);
  }

  /** What a second-price auction would charge a bid: its best rival's, or its floor. */
  public double secondPrice(Bid winner) {
    return rivals(winner, highest).mapToDouble(Bid::amount).reduce(winner.floor, Math::max);
  }

  private static Stream<Bid> rivals(Bid bid, List<Bid> bids) {
    return bids.stream().filter(other -> !other.advertiser.equals(bid.advertiser));
  }
}
