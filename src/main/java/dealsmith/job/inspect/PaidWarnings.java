package dealsmith.job.inspect;

import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.PaidPrices;
import dealsmith.job.sample.Reconciliation;
import dealsmith.job.sample.UnitEstimate;
import java.util.List;
import java.util.function.Predicate;

/** Checks {@code input.auction} against what the log says that winners paid. */
record PaidWarnings(PaidPrices prices, RunContext run) {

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
    PaidPrices prices = new PaidPrices(profile.adUnits());
    if (prices.kind() == PaidPrices.Kind.TOO_FEW) {
      run.warn(
          "The kind of auction was not checked: input.columns.paid shows a winner clear of its"
              + " rivals and its floor in only "
              + prices.sales()
              + examined
              + ". Check that it names the right column.");
    } else {
      new PaidWarnings(prices, run).judge(run.settings().input().firstPrice());
    }
  }

  private void judge(boolean firstPrice) {
    double factor = prices.factor();
    String ownBid = "its own bid" + in(sale -> sale.paidBidTimes(1));
    String scaled = Figures.digits(factor, 3) + " times its bid";
    switch (prices.kind()) {
      case OWN_BID -> looksFirstPrice(firstPrice, ownBid);
      case MULTIPLE_OF_BID -> {
        looksFirstPrice(firstPrice, scaled + in(sale -> sale.paidBidTimes(factor)));
        run.warn(
            "By input.columns.paid, winners pay a fixed multiple of their bids, "
                + Figures.digits(factor, 3)
                + ". A fee or another unit would explain it. All revenue is worked out from the"
                + " bids.");
      }
      case MIXED ->
          run.warn(
              "The log seems to mix kinds of auction: by input.columns.paid, the winner paid "
                  + ownBid
                  + ". input.auction applies to all of it, so study each kind apart with"
                  + " input.extra-filter.");
      case OTHER_UNIT ->
          run.warn(
              "The kind of auction was not checked: by input.columns.paid, the typical winner paid "
                  + scaled
                  + ". Give that column in the unit and currency of the bids.");
      default -> {
        if (firstPrice) {
          run.warn(
              "The log looks second-price, but input.auction is first-price: by input.columns.paid,"
                  + " the winner paid less than its bid"
                  + in(PaidPrices.Sale::paidLess)
                  + ", and the next bid or the floor in "
                  + count(PaidPrices.Sale::paidSecond)
                  + ". Today's revenue is then overstated. Set input.auction = second-price.");
        }
      }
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

  private String count(Predicate<PaidPrices.Sale> test) {
    return Figures.count((double) prices.count(test));
  }

  private String in(Predicate<PaidPrices.Sale> test) {
    return " in "
        + count(test)
        + " of "
        + Figures.count(prices.sales(), "auction")
        + " that can tell";
  }
}
