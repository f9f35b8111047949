package dealsmith.job.inspect;

import dealsmith.io.text.Figures;
import dealsmith.io.text.TextTable;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.LoggedResults;
import dealsmith.job.sample.Reconciliation;
import dealsmith.job.sample.Sales;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.result.Observed;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What {@code inspect} shows of money: today's revenue beside the log's, buyers and deals. */
final class RevenueTables {
  private static final int ROWS_SHOWN = 10;
  private static final int BUYERS_SHOWN = 50;

  private final LogProfile profile;
  private final LoggedResults results;
  private final double rate;
  private final String currency;

  private RevenueTables(LogProfile profile) {
    this.profile = profile;
    results = new LoggedResults(profile);
    rate = profile.settings().input().upstreamRate();
    currency = " (" + profile.currency() + ")";
  }

  static String of(LogProfile profile) {
    RevenueTables tables = new RevenueTables(profile);
    return tables.adUnits() + tables.buyers() + tables.deals();
  }

  private String adUnits() {
    boolean paid = profile.tellsPayments();
    // The last three columns need the log's payments.
    int columns = paid ? 7 : 4;
    String[] header = {
      "ad unit", "bids", "auctions", "revenue" + currency, "log says", "difference", "committed"
    };
    TextTable table = new TextTable("l", Arrays.copyOf(header, columns));
    for (UnitEstimate unit : profile.adUnits().stream().limit(ROWS_SHOWN).toList()) {
      Observed observed = results.observed(unit);
      Double logged = observed == null ? null : observed.revenue();
      Reconciliation check = unit.reconciliation();
      String[] cells = {
        unit.name(),
        Figures.count((double) unit.totals().rows()),
        Figures.count(unit.auctions()),
        Figures.money(unit.revenue() / 1000 / rate),
        logged == null ? "-" : Figures.money(logged),
        Figures.change(check.today() - check.logged(), check.logged()),
        observed == null ? "-" : Figures.money(observed.committed().revenue())
      };
      table.row(Arrays.copyOf(cells, columns));
    }
    return "\nTop ad units by today's revenue\n"
        + table
        + (paid ? "" : "The log has no payments to check today's revenue against.\n");
  }

  private String buyers() {
    if (!profile.tellsPayments()) {
      return "";
    }
    Map<String, Sales.Sums> byBuyer = new TreeMap<>();
    profile.adUnits().stream()
        .flatMap(unit -> unit.sales().lines().stream())
        .filter(line -> line.sums().wins() > 0 && !line.own())
        .forEach(line -> byBuyer.merge(line.buyer(), line.sums(), Sales.Sums::plus));
    TextTable table =
        new TextTable("l", "advertiser", "impressions", "spend" + currency, "average CPM");
    byBuyer.entrySet().stream()
        .sorted(Comparator.comparingDouble(buyer -> -buyer.getValue().spend()))
        .limit(BUYERS_SHOWN)
        .forEach(
            buyer -> {
              Sales.Sums sums = buyer.getValue();
              table.row(
                  buyer.getKey(),
                  Figures.count(sums.wins() / rate),
                  Figures.money(sums.spend() / 1000 / rate),
                  Figures.cpm(sums.spend() / sums.wins()));
            });
    return "\nWhat buyers spend now, by the log, on all ad units and deals\n"
        + table
        + more(byBuyer.size() - BUYERS_SHOWN);
  }

  private String deals() {
    record Placed(String adUnit, Observed.ExistingDeal deal) {}
    List<Placed> deals =
        profile.adUnits().stream()
            .flatMap(
                unit ->
                    Stream.ofNullable(results.observed(unit))
                        .flatMap(observed -> observed.deals().stream())
                        .map(deal -> new Placed(unit.name(), deal)))
            .sorted(Comparator.comparingDouble(placed -> -placed.deal.revenue()))
            .toList();
    TextTable table =
        new TextTable(
            "llllrrr",
            "deal",
            "advertiser",
            "ad unit",
            "kind",
            "CPM",
            "impressions",
            "spend" + currency);
    for (Placed placed : deals.stream().limit(BUYERS_SHOWN).toList()) {
      Observed.ExistingDeal deal = placed.deal;
      table.row(
          Objects.toString(deal.id(), "-"),
          deal.advertiser(),
          placed.adUnit,
          deal.own() ? "own campaigns" : deal.committed() ? "committed" : "competes on price",
          deal.price() == null ? "-" : Figures.cpm(deal.price()),
          Figures.count(deal.impressions()),
          Figures.money(deal.revenue()));
    }
    return deals.isEmpty() ? "" : "\nExisting deals\n" + table + more(deals.size() - BUYERS_SHOWN);
  }

  private static String more(int rows) {
    return rows > 0 ? "and " + Figures.count((double) rows) + " more\n" : "";
  }
}
