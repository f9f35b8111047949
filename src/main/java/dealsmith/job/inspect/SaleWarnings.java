package dealsmith.job.inspect;

import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.row.VendorFindings;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.LoggedResults;
import dealsmith.job.sample.Reconciliation;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.result.Observed;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what was left out of the market, and where today's revenue is not what the log shows. */
record SaleWarnings(LogProfile profile, List<UnitEstimate> units, RunContext run) {
  /** Today's revenue may differ from the log's by this share without a warning. */
  private static final double TOLERANCE = 0.02;

  private static final int AD_UNITS_EXPLAINED = 10;

  void check() {
    requests();
    existingDeals();
    leftOut();
    differences();
  }

  private void requests() {
    InputSettings input = profile.settings().input();
    VendorFindings vendor = profile.tally().vendor();
    if (vendor.secondPriceShare() > 0 && input.firstPrice()) {
      run.warn(
          Figures.points(vendor.secondPriceShare())
              + " of the bids answer a request for a second-price auction (at = 2), but all are"
              + " taken to be first-price, which overstates today's revenue. Study each kind apart,"
              + " with input.auction and input.extra-filter = \"request.at = 2\".");
    } else if (vendor.secondPriceShare() > 0 && input.auctionFromLog()) {
      run.warn(
          "Every request says at = 2, so the auction is taken to be second-price. If winners pay"
              + " what they bid, set input.auction = first-price.");
    }
    String most = Figures.digits(vendor.highestMultiplier(), 4);
    if (vendor.lowestMultiplier() == 1 && vendor.highestMultiplier() == 1) {
      return;
    }
    run.warn(
        vendor.lowestMultiplier() == vendor.highestMultiplier()
                && input.upstreamRate() == 1 / vendor.highestMultiplier()
            ? "By imp.qty.multiplier, each win is billed as "
                + most
                + " impressions. Money and impressions are multiplied by that; prices are not."
            : "By imp.qty.multiplier, a win is billed as "
                + Figures.digits(vendor.lowestMultiplier(), 4)
                + " to "
                + most
                + " impressions, but each counts as one here, so money and impressions are wrong."
                + " The multiplier is applied only if it is the same throughout and"
                + " input.upstream-rate is 1: study one at a time, with input.extra-filter.");
  }

  /** An ad unit that committed bids bought up may be too small to study, and is named too. */
  private void existingDeals() {
    LoggedResults results = new LoggedResults(profile);
    List<String> deals = new ArrayList<>();
    List<String> own = new ArrayList<>();
    List<String> untold = new ArrayList<>();
    double impressions = 0;
    double revenue = 0;
    for (UnitEstimate unit : profile.adUnits()) {
      Observed observed = results.observed(unit);
      if (observed == null) {
        continue;
      }
      for (Observed.ExistingDeal deal : observed.deals()) {
        String where = deal.advertiser() + " in " + unit.name();
        String id = deal.id() == null ? where : deal.id() + " with " + where;
        if (deal.own()) {
          own.add(where + " won " + Figures.count(Math.round(deal.impressions()), "impression"));
        } else if (deal.committed()) {
          deals.add(id + (deal.price() == null ? "" : " at " + Figures.price(deal.price())));
          impressions += deal.impressions();
          revenue += deal.revenue();
        } else if (observed.revenue() == null
            && profile.settings().input().sales().committed().isBlank()) {
          untold.add(id);
        }
      }
    }
    run.warn(
        "Existing deals that do not compete on price bought "
            + Figures.count(Math.round(impressions), "impression")
            + " for "
            + money(revenue),
        deals,
        "The auctions that they won are left out, so that money is not in today's revenue, and"
            + " their other bids do not count as values."
            + (profile.tellsWins()
                ? ""
                : " The log names no winners, so a deal is taken to win where its price is the"
                    + " highest."));
    run.warn(
        "The seller's own campaigns bid in the log",
        own,
        "The auctions that they won are left out, their bids do not count as values, and they get"
            + " no offer.");
    run.warn(
        "Some bids carry a deal id, but the log has no payments to show whether those deals have"
            + " fixed prices",
        untold,
        "Those bids compete like any others. Set input.committed to name the ones that do not.");
  }

  private void leftOut() {
    long unwon = profile.inWholeLog(Reconciliation.LeftOut::unwon);
    String about = profile.rankedShare() < 1 ? "about " : "";
    if (unwon > 0) {
      run.warn(
          "Left out "
              + about
              + Figures.count(unwon, "auction")
              + " with no winner, where no row meets input.winner (in Prebid.js, where no bidWon"
              + " follows). The impression went to other demand or to nobody, and what it earned is"
              + " not in the log.");
    }
    long late = profile.tally().count(SkipReason.LATE_BID);
    if (late > 0) {
      run.warn(
          "Left out "
              + about
              + Figures.count(late, "late bid")
              + " that came after the auction had ended and could not win.");
    }
    long several =
        units.stream().mapToLong(unit -> unit.reconciliation().causes().severalWinners()).sum();
    if (several > 0) {
      run.warn(
          "The log has two winners or more in "
              + Figures.count(several, "auction")
              + " examined, as when a cached bid is shown later or one id covers several slots."
              + " Where each winner meets input.winner and has a payment of its own, each counts as"
              + " an auction. Elsewhere today's auction sells one impression.");
    }
    run.warn(
        "The log does not say who won some auctions, so its revenue covers only part of today's in",
        units.stream()
            .filter(unit -> unit.reconciliation().checked() > 0)
            .filter(
                unit ->
                    (double) unit.reconciliation().checked()
                        < (1 - TOLERANCE) * (double) unit.sampled().auctions())
            .map(UnitEstimate::name)
            .toList(),
        "Only the other auctions are compared.");
  }

  private void differences() {
    List<UnitEstimate> differing = units.stream().filter(this::differs).toList();
    differing.stream().limit(AD_UNITS_EXPLAINED).forEach(this::explain);
    run.warn(
        "Today's auction also differs from the log in",
        differing.stream().skip(AD_UNITS_EXPLAINED).map(UnitEstimate::name).toList(),
        "ad_units[].observed in summary.json has the counts.");
  }

  /** Without payments, it is the winners that can differ. */
  private boolean differs(UnitEstimate unit) {
    Reconciliation check = unit.reconciliation();
    return profile.tellsPayments()
        ? Math.abs(check.today() - check.logged())
            > TOLERANCE * Math.min(check.today(), check.logged())
        : (double) (check.causes().notHighest() + check.causes().underFloor())
            > TOLERANCE * (double) check.checked();
  }

  private void explain(UnitEstimate unit) {
    Reconciliation check = unit.reconciliation();
    Reconciliation.Causes causes = check.causes();
    double scale = 1000 * profile.rankedShare() * profile.settings().input().upstreamRate();
    String counts =
        Stream.of(
                Map.entry("the winner was not the highest bid", causes.notHighest()),
                Map.entry("a bid won under the floor", causes.underFloor()),
                Map.entry("the auction's rule does not explain the payment", causes.unexplained()),
                Map.entry("there were two winners or more", causes.severalWinners()),
                Map.entry("there was no winner", causes.noWinner()))
            .filter(cause -> cause.getValue() > 0)
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .map(cause -> cause.getKey() + " in " + Figures.count((double) cause.getValue()))
            .collect(Collectors.joining(", "));
    run.warn(
        "In "
            + RowCounts.brief(unit.name())
            + (profile.tellsPayments()
                ? ", today's revenue is simulated as "
                    + money(check.today() / scale)
                    + ", but the log says that the auction earned "
                    + money(check.logged() / scale)
                : ", today's auction has other winners than the log")
            + ". Of "
            + Figures.count(check.checked(), "auction")
            + " examined, "
            + (counts.isEmpty() ? "each payment is within a cent of the simulated price" : counts)
            + ". Gains are measured from the simulation, so check input.auction, input.committed"
            + " and the floor column.");
  }

  private String money(double amount) {
    return Figures.money(amount) + " " + profile.currency();
  }
}
