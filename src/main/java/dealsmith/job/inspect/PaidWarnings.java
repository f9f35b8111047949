package dealsmith.job.inspect;

import dealsmith.common.Ties;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Reconciliation;
import dealsmith.job.sample.UnitEstimate;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Checks {@code input.auction} against what the log says that winners paid. */
final class PaidWarnings {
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
  private record Sale(double bid, double paid, double second) {
    double slack() {
      return CLOSE * Math.max(1, bid) * (1 + Ties.TOLERANCE);
    }

    /** With a tie, or a floor at the bid, both kinds of auction charge the same. */
    boolean tells() {
      return bid - second > 2 * slack();
    }

    boolean paidBidTimes(double factor) {
      return Math.abs(paid / factor - bid) <= slack();
    }

    boolean paidSecond() {
      return Math.abs(paid - second) <= slack();
    }
  }

  private final List<Sale> sales;
  private final RunContext run;

  private PaidWarnings(List<Sale> sales, RunContext run) {
    this.sales = sales;
    this.run = run;
  }

  static void check(LogProfile profile, RunContext run) {
    InputSettings input = run.settings().input();
    List<Reconciliation> checks =
        profile.adUnits().stream().map(UnitEstimate::reconciliation).toList();
    List<Reconciliation.Payment> payments =
        checks.stream().flatMap(check -> check.payments().stream()).toList();
    long unreadable = checks.stream().mapToLong(Reconciliation::unreadable).sum();
    String column = input.columns().paid();
    if (column.isEmpty()
        || input.sales().presetPaid()
        || (column.endsWith("?") && payments.isEmpty() && unreadable == 0)) {
      return;
    }
    long auctions = profile.adUnits().stream().mapToLong(unit -> unit.sampled().auctions()).sum();
    String examined = " of the " + Figures.count(auctions, "auction") + " examined";
    if (unreadable > 0) {
      run.warn(
          "input.columns.paid is negative or not a price in "
              + Figures.count((double) unreadable)
              + examined
              + ". Those cells count as blank. Check that it names the right column.");
    }
    List<Sale> sales =
        payments.stream()
            .map(sale -> new Sale(sale.bid(), sale.paid(), sale.secondPrice()))
            .filter(Sale::tells)
            .toList();
    if (sales.size() < ENOUGH_SALES) {
      run.warn(
          "The kind of auction was not checked: input.columns.paid shows a winner clear of its"
              + " rivals and its floor in only "
              + sales.size()
              + examined
              + ". Check that it names the right column.");
    } else {
      new PaidWarnings(sales, run).judge(run.settings().input().firstPrice());
    }
  }

  private void judge(boolean firstPrice) {
    double factor =
        sales.stream()
            .mapToDouble(sale -> sale.paid / sale.bid)
            .sorted()
            .toArray()[sales.size() / 2];
    Predicate<Sale> ownBid = sale -> sale.paidBidTimes(1);
    Predicate<Sale> scaledBid = sale -> sale.paidBidTimes(factor);
    String scaled = Figures.digits(factor, 3) + " times its bid";
    if (share(ownBid) >= MOST) {
      looksFirstPrice(firstPrice, "its own bid" + in(ownBid));
    } else if (share(scaledBid) >= MOST && variedPayments(scaledBid)) {
      looksFirstPrice(firstPrice, scaled + in(scaledBid));
      run.warn(
          "By input.columns.paid, winners pay a fixed multiple of their bids, "
              + Figures.digits(factor, 3)
              + ". A fee or another unit would explain it. All revenue is worked out from the"
              + " bids.");
    } else if (share(ownBid) > FEW) {
      run.warn(
          "The log seems to mix kinds of auction: by input.columns.paid, the winner paid its own"
              + " bid"
              + in(ownBid)
              + ". input.auction applies to all of it, so study each kind apart with"
              + " input.extra-filter.");
    } else if (factor > 1 || factor < TINY) {
      run.warn(
          "The kind of auction was not checked: by input.columns.paid, the typical winner paid "
              + scaled
              + ". Give that column in the unit and currency of the bids.");
    } else if (firstPrice) {
      run.warn(
          "The log looks second-price, but input.auction is first-price: by input.columns.paid, the"
              + " winner paid less than its bid"
              + in(sale -> sale.paid < sale.bid - sale.slack())
              + ", and the next bid or the floor in "
              + count(Sale::paidSecond)
              + ". Today's revenue is then overstated. Set input.auction = second-price.");
    }
  }

  private void looksFirstPrice(boolean firstPrice, String evidence) {
    if (!firstPrice) {
      run.warn(
          "The log looks first-price, but input.auction is second-price: by input.columns.paid, the"
              + " winner paid "
              + evidence
              + ". Today's revenue is then understated, and the gain overstated. Set input.auction"
              + " = first-price.");
    }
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
    return (double) sales.stream().filter(test).count() / sales.size();
  }

  private String count(Predicate<Sale> test) {
    return Figures.count((double) sales.stream().filter(test).count());
  }

  private String in(Predicate<Sale> test) {
    return " in "
        + count(test)
        + " of "
        + Figures.count(sales.size(), "auction")
        + " that can tell";
  }
}
