package dealsmith.job.sample;

import dealsmith.result.AdUnit;
import dealsmith.result.LoggedFloor;
import dealsmith.result.Observed;
import dealsmith.result.Segment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parts of a summary that come straight from the log, whatever the command. */
public final class LoggedResults {
  private final LogProfile profile;

  /** The share of all impressions that the log holds. */
  private final double rate;

  public LoggedResults(LogProfile profile) {
    this.profile = profile;
    rate = profile.settings().input().upstreamRate();
  }

  /** The same results, each with what this log says was sold, and a package with its ad units. */
  public List<AdUnit> addedTo(List<AdUnit> results) {
    Map<String, UnitEstimate> byName =
        profile.adUnits().stream().collect(Collectors.toMap(UnitEstimate::name, unit -> unit));
    Map<String, List<String>> packages =
        profile.wholeAdUnits().stream()
            .filter(unit -> !unit.totals().members().isEmpty())
            .collect(Collectors.toMap(UnitEstimate::name, unit -> unit.totals().members()));
    return results.stream()
        .map(
            result -> {
              UnitEstimate unit = byName.get(result.adUnit());
              Segment segment = profile.segment(result.adUnit());
              return unit == null && segment == null
                  ? result
                  : result.withLogged(
                      packages.getOrDefault(
                          segment == null ? result.adUnit() : segment.adUnit(), result.members()),
                      unit == null ? null : observed(unit),
                      segment);
            })
        .toList();
  }

  /**
   * The range of the logged floors on every ad unit of the log, or on each of its segments, in name
   * order.
   */
  public List<LoggedFloor> floors() {
    List<LoggedFloor> all = new ArrayList<>();
    for (UnitEstimate unit :
        profile.adUnits().stream().sorted(Comparator.comparing(UnitEstimate::name)).toList()) {
      Segment segment = profile.segment(unit.name());
      unit.totals()
          .floors()
          .forEach(
              (name, floors) ->
                  all.add(
                      new LoggedFloor(
                          name,
                          floors.keys().stream().allMatch(name::equals) ? null : floors.keys(),
                          Math.min(floors.lowest(), floors.highest()),
                          floors.highest(),
                          segment == null ? null : segment.values())));
    }
    all.sort(Comparator.comparing(LoggedFloor::adUnit));
    return all;
  }

  /** What the log says that an ad unit sold, or null if it says nothing of sales or deals. */
  public @Nullable Observed observed(UnitEstimate unit) {
    List<Sales.Line> lines = unit.sales().lines();
    List<Sales.Line> deals =
        lines.stream()
            .filter(line -> line.deal() != null || line.committed())
            .sorted(Comparator.comparingDouble(line -> -line.sums().spend()))
            .toList();
    Reconciliation check = unit.reconciliation();
    boolean told = check.checked() > 0 || (profile.tellsWins() && unit.sampled().auctions() == 0);
    if (!told && deals.isEmpty()) {
      return null;
    }
    boolean priced = told && profile.tellsPayments();
    Observed.Sold auction = sold(lines.stream().filter(line -> !line.committed()).toList());
    Reconciliation.Causes causes = check.causes();
    return new Observed(
        priced ? auction.revenue() : null,
        told ? auction.impressions() : null,
        priced ? auction.byAdvertiser() : null,
        sold(lines.stream().filter(Sales.Line::committed).toList()),
        deals.stream().map(this::deal).toList(),
        unit.sales().exact(),
        told
            ? new Observed.Check(
                check.checked(),
                priced ? money(check.today()) / profile.rankedShare() : null,
                priced ? money(check.logged()) / profile.rankedShare() : null,
                causes.notHighest(),
                causes.underFloor(),
                causes.unexplained(),
                causes.severalWinners(),
                causes.noWinner() + check.leftOut().unwon())
            : null);
  }

  private Observed.Sold sold(List<Sales.Line> lines) {
    Map<String, Sales.Sums> sums = new TreeMap<>();
    lines.stream()
        .filter(line -> line.sums().wins() > 0)
        .forEach(line -> sums.merge(line.buyer(), line.sums(), Sales.Sums::plus));
    Map<String, Observed.Bought> byBuyer = new TreeMap<>();
    sums.forEach(
        (buyer, own) ->
            byBuyer.put(
                buyer,
                new Observed.Bought(
                    money(own.spend()), own.wins() / rate, own.spend() / own.wins())));
    Sales.Sums total = sums.values().stream().reduce(Sales.Sums.NONE, Sales.Sums::plus);
    return new Observed.Sold(money(total.spend()), total.wins() / rate, byBuyer);
  }

  private Observed.ExistingDeal deal(Sales.Line line) {
    Sales.Sums sums = line.sums();
    return new Observed.ExistingDeal(
        line.buyer(),
        line.deal(),
        line.committed(),
        line.own(),
        sums.spend() == 0
            ? null
            : Double.valueOf(sums.onePrice() ? sums.highestPrice() : sums.spend() / sums.wins()),
        sums.wins() / rate,
        money(sums.spend()));
  }

  private double money(double cpms) {
    return cpms / 1000 / rate;
  }
}
