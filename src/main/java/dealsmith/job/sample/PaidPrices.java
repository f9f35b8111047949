package dealsmith.job.sample;

import dealsmith.common.Ties;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What kind of auction a log's payments show, judged on the sales in which the two kinds differ.
 */
public final class PaidPrices {
  private static final int ENOUGH_SALES = 5;

  /** From this share of winners paying their bids, the log is first-price. */
  private static final double MOST = 0.8;

  /** Up to this share do so at second price too, under floors that were not logged. */
  private static final double FEW = 1.0 / 3;

  /**
   * Prices this close are the same: a cent for rounding and increments, or this share of the bid.
   */
  private static final double CLOSE = 0.01;

  /** A typical payment under this share of the bid is in another unit. */
  private static final double TINY = 0.005;

  /** A sale, in CPMs, with the price that a second-price auction would have set. */
  public record Sale(double bid, double paid, double second) {
    double slack() {
      return CLOSE * Math.max(1, bid) * (1 + Ties.TOLERANCE);
    }

    /** With a tie, or a floor at the bid, both kinds of auction charge the same. */
    boolean tells() {
      return bid - second > 2 * slack();
    }

    public boolean paidBidTimes(double factor) {
      return Math.abs(paid / factor - bid) <= slack();
    }

    public boolean paidLess() {
      return paid < bid - slack();
    }

    public boolean paidSecond() {
      return Math.abs(paid - second) <= slack();
    }
  }

  /** What winners pay. */
  public enum Kind {
    TOO_FEW,
    OWN_BID,
    MULTIPLE_OF_BID,
    MIXED,
    OTHER_UNIT,
    LESS_THAN_BID
  }

  private final List<Sale> sales;

  public PaidPrices(List<UnitEstimate> adUnits) {
    sales =
        adUnits.stream()
            .flatMap(unit -> unit.reconciliation().payments().stream())
            .map(sale -> new Sale(sale.bid(), sale.paid(), sale.secondPrice()))
            .filter(Sale::tells)
            .toList();
  }

  public Kind kind() {
    if (sales.size() < ENOUGH_SALES) {
      return Kind.TOO_FEW;
    }
    double factor = factor();
    double ownBid = share(sale -> sale.paidBidTimes(1));
    Predicate<Sale> scaledBid = sale -> sale.paidBidTimes(factor);
    if (ownBid >= MOST) {
      return Kind.OWN_BID;
    } else if (share(scaledBid) >= MOST && variedPayments(scaledBid)) {
      return Kind.MULTIPLE_OF_BID;
    } else if (ownBid > FEW) {
      return Kind.MIXED;
    }
    return factor > 1 || factor < TINY ? Kind.OTHER_UNIT : Kind.LESS_THAN_BID;
  }

  /** The median of what a winner paid over what it bid. There must be a sale. */
  public double factor() {
    return sales.stream()
        .mapToDouble(sale -> sale.paid / sale.bid)
        .sorted()
        .toArray()[sales.size() / 2];
  }

  /** The number of sales that can tell. */
  public int sales() {
    return sales.size();
  }

  public long count(Predicate<Sale> test) {
    return sales.stream().filter(test).count();
  }

  /** A flat bid over a flat second price is a fixed multiple too, and shows nothing. */
  private boolean variedPayments(Predicate<Sale> test) {
    long commonest =
        Collections.max(
            sales.stream()
                .filter(test)
                .collect(Collectors.groupingBy(Sale::paid, Collectors.counting()))
                .values());
    return 2 * commonest < sales.size() && share(Sale::paidSecond) < FEW;
  }

  private double share(Predicate<Sale> test) {
    return (double) count(test) / sales.size();
  }
}
