package dealsmith.job.nightly;

import dealsmith.common.Ties;
import dealsmith.core.policy.Policy;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.sheet.DealIds;
import dealsmith.job.RunContext;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sales;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.result.Night;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Counts what the pinned deals bought on one day, from the log's own wins. Once deals run, their
 * buyers' bids no longer show values, so that day cannot be replayed.
 */
final class SignedDeals {
  /** A pinned deal, and the sums of the log's rows that belong to it. */
  private static final class DealSales {
    final String adUnit;
    final Policy.Entry deal;
    final String id;
    Sales.Sums sums = Sales.Sums.NONE;
    boolean seenById;

    /** Its wins, on its own ad unit, that the log's market leaves out as committed. */
    double setApart;

    DealSales(String adUnit, Policy.Entry deal, String id) {
      this.adUnit = adUnit;
      this.deal = deal;
      this.id = id;
    }
  }

  private final DealsFile pinned;
  private final LogProfile profile;
  private final List<DealSales> counts = new ArrayList<>();

  private SignedDeals(DealsFile pinned, LogProfile profile) {
    this.pinned = pinned;
    this.profile = profile;
    for (Policy.Unit unit : pinned.proposal().units()) {
      DealIds ids = new DealIds(unit.adUnit());
      for (Policy.Entry deal : pinned.proposal().standing(unit.adUnit())) {

        counts.add(new DealSales(unit.adUnit(), deal, ids.next(deal.buyer(), deal.dealId())));
      }
    }
    for (UnitEstimate unit : profile.adUnits()) {
      unit.sales().lines().forEach(sale -> assign(unit.name(), sale));
    }
  }

  /** The day's figures, or nothing if no deal is signed or the log cannot say what was bought. */
  static Optional<List<Night.Actual>> count(DealsFile pinned, LogProfile profile, RunContext run) {
    if (profile.settings().input().columns().deal().isEmpty()) {
      if (pinned.hasSigned()) {
        run.warn(
            "The signed deals were replayed, not counted. Once they run, a replay of their log is"
                + " meaningless: set input.columns.deal to the column of deal ids.");
      }
      return Optional.empty();
    }
    return new SignedDeals(pinned, profile).actuals(run);
  }

  /**
   * A sale belongs to the deal whose id it carries, or else to a deal of its buyer on its ad unit.
   */
  private void assign(String adUnit, Sales.Line sale) {
    if (sale.own() || (sale.deal() == null && !sale.committed())) {
      return;
    }
    Optional<DealSales> byId =
        counts.stream()
            .filter(count -> count.id.equals(sale.deal()))
            .min(Comparator.comparing(count -> !count.adUnit.equals(adUnit)));
    double paid = sale.sums().spend() / Math.max(sale.sums().wins(), Double.MIN_NORMAL);
    byId.or(
            () ->
                counts.stream()
                    .filter(
                        count ->
                            count.adUnit.equals(adUnit) && count.deal.buyer().equals(sale.buyer()))
                    .min(
                        Comparator.comparingDouble(
                            count -> paid > 0 ? Math.abs(count.deal.price() - paid) : 0)))
        .ifPresent(
            count -> {
              count.sums = count.sums.plus(sale.sums());
              count.seenById |= byId.isPresent();
              count.setApart +=
                  sale.committed() && count.adUnit.equals(adUnit) ? sale.sums().wins() : 0;
            });
  }

  /**
   * The buyers that are held to their minimums: those marked signed, and those whose deals run.
   * Where nobody is marked, offers that are signed together are taken to have been signed.
   */
  private Set<String> boundBuyers() {
    Policy policy = pinned.proposal();
    Set<String> buyers = new TreeSet<>(policy.buyers(Policy.Status.SIGNED));
    boolean unmarked = buyers.isEmpty();
    if (unmarked && !pinned.plan()) {
      buyers.addAll(policy.buyers(Policy.Status.OFFERED));
    }
    counts.stream()
        .filter(count -> count.seenById || (unmarked && count.sums.wins() > 0))
        .forEach(count -> buyers.add(count.deal.buyer()));
    return buyers;
  }

  private Optional<List<Night.Actual>> actuals(RunContext run) {
    Set<String> buyers = boundBuyers();
    List<DealSales> signed =
        counts.stream().filter(count -> buyers.contains(count.deal.buyer())).toList();
    if (signed.isEmpty()) {
      return Optional.empty();
    }
    if (!profile.tellsWins() && signed.stream().allMatch(count -> count.sums.wins() == 0)) {
      run.warn(
          "The pinned deals were replayed, not counted, because the log names no winners. Set"
              + " input.winner or input.columns.paid.");
      return Optional.empty();
    }
    if (pinned.plan()) {
      run.warn(
          "Deals are running that the pinned plan does not mark as signed, for",
          buyers.stream()
              .filter(buyer -> pinned.proposal().status(buyer) != Policy.Status.SIGNED)
              .toList(),
          "Mark them signed, or a day on which they buy nothing goes uncounted.");
    }
    List<Night.Actual> actuals = new ArrayList<>();
    signed.stream()
        .collect(
            Collectors.groupingBy(count -> count.adUnit, LinkedHashMap::new, Collectors.toList()))
        .forEach((adUnit, deals) -> actuals.addAll(on(adUnit, deals, run)));

    return Optional.of(actuals);
  }

  /**
   * One ad unit's deals in priority order. Each is offered the auctions that no earlier one took.
   */
  private List<Night.Actual> on(String adUnit, List<DealSales> deals, RunContext run) {
    Optional<UnitEstimate> unit =
        profile.adUnits().stream().filter(each -> each.name().equals(adUnit)).findFirst();
    if (unit.isEmpty()) {
      run.warn(
          "The log has no auction on "
              + RowCounts.brief(adUnit)
              + ", so its signed deals have no minimum on this day.");
    } else if (!unit.get().sales().exact()) {
      run.warn(
          "The wins on "
              + RowCounts.brief(adUnit)
              + " are estimated from a sample, because the log repeats a win on several rows. Set"
              + " input.winner to count them exactly.");
    }
    double logged = profile.settings().input().upstreamRate();
    double reach =
        unit.map(SignedDeals::auctioned).orElse(0.0)
            + deals.stream().mapToDouble(count -> count.setApart).sum();
    Set<String> seen = new HashSet<>();
    List<Night.Actual> actuals = new ArrayList<>();
    for (DealSales count : deals) {
      Policy.Entry deal = count.deal;
      double bought = count.sums.wins() / logged;
      double least = deal.minShare() * Math.max(0, reach) / logged;
      double spend =
          count.sums.spend() > 0
              ? count.sums.spend() / logged / 1000
              : bought * deal.price() / 1000;
      double open =
          seen.add(deal.buyer())
              ? unit.map(it -> openBids(it, deal.buyer())).orElse(0.0) / logged
              : 0;
      double missing = Ties.above(least, bought) ? (least - bought) * deal.price() / 1000 : 0;
      actuals.add(
          new Night.Actual(
              deal.buyer(),
              adUnit,
              deal.priority(),
              count.id,
              deal.price(),
              deal.minShare(),
              bought,
              spend,
              least,
              open,
              missing,
              new Night.Total(1, bought, spend, least, open, missing)));
      reach -= count.sums.wins();
    }
    return actuals;
  }

  /**
   * The auctions that no committed bid won, sold or not. Only on a large log is that an estimate.
   */
  private static double auctioned(UnitEstimate unit) {
    double sold =
        unit.sales().lines().stream()
            .filter(sale -> !sale.committed())
            .mapToDouble(sale -> sale.sums().wins())
            .sum();
    UnitEstimate.Sampled sampled = unit.sampled();
    return sampled.rows() == 0
        ? sold
        : Math.max(
            sold,
            (double) (sampled.auctions() + unit.reconciliation().leftOut().unwon())
                * ((double) unit.totals().rows() / sampled.rows()));
  }

  private static double openBids(UnitEstimate unit, String buyer) {
    return unit.sales().lines().stream()
        .filter(sale -> sale.buyer().equals(buyer) && sale.deal() == null && !sale.committed())
        .mapToDouble(sale -> sale.sums().bids())
        .sum();
  }
}
