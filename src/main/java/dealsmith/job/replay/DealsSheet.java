package dealsmith.job.replay;

import static dealsmith.job.replay.SheetCells.name;
import static dealsmith.job.replay.SheetCells.shared;
import static dealsmith.job.replay.SheetCells.word;
import static dealsmith.job.replay.SheetOffers.AUCTIONS;
import static dealsmith.job.replay.SheetOffers.STATUSES;

import dealsmith.core.design.Mechanism;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.output.export.ResultTables;
import dealsmith.io.sheet.CurrencySigns;
import dealsmith.io.sheet.Sheet;
import dealsmith.job.settings.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Reads {@code deals.csv} or {@code offers.csv} back, after whatever a user and a spreadsheet have
 * done to it. An edit takes effect or is refused, and a refusal names the cell that was edited.
 *
 * <p>A column of a deal is read in {@link #deal}, and a column of a buyer's offer in {@link
 * SheetOffers}. Columns that are not read need no mention.
 */
final class DealsSheet {
  private static final List<String> REQUIRED =
      List.of("ad_unit", "priority", "advertiser", "price", "min_share");
  private static final List<Mechanism> MECHANISMS =
      Stream.of(Mechanism.values()).filter(each -> each.sells() == Mechanism.Sells.DEALS).toList();

  /** What the column {@code mechanism} may say. */
  private static final List<String> LISTS =
      Stream.concat(Stream.of(ResultTables.PROPOSAL), MECHANISMS.stream().map(Mechanism::id))
          .toList();

  private final String name;
  private final Sheet sheet;
  private final List<String> warnings = new ArrayList<>();

  /** A row's deal, and the list that it is on: the proposal's, or a mechanism's. */
  private record DealRow(
      Sheet.Row row, String list, String adUnit, Policy.Entry deal, SheetPrices prices) {
    DealsFile.SheetRow names() {
      return new DealsFile.SheetRow(
          row.where(), adUnit, deal.buyer(), RoundedNumber.in(row, "payment").value());
    }
  }

  DealsSheet(String name, String text) {
    this.name = name;
    sheet = new Sheet(name, text, REQUIRED, List.of("ad_unit", "advertiser", "deal_id"));
  }

  DealsFile read() {
    requireNamed("status", STATUSES);
    requireNamed("auction", AUCTIONS);
    boolean offers = sheet.hasColumn("status");
    if (!offers) {
      requireSheetOfDeals();
    }
    SheetOffers whole = offers ? new SheetOffers(name, sheet) : null;
    Map<String, Policy.Status> statuses = whole == null ? Map.of() : whole.statuses();
    boolean named = !offers && sheet.rows().stream().anyMatch(row -> row.has("mechanism"));
    List<DealRow> rows =
        sheet.rows().stream()
            .map(row -> deal(row, named ? word(row, "mechanism", LISTS) : ResultTables.PROPOSAL))
            .toList();
    List<DealRow> standing =
        rows.stream()
            .filter(each -> statuses.get(each.deal.buyer()) != Policy.Status.DECLINED)
            .toList();
    String currency = currency();
    requireOwnPriorities(standing);
    requireOwnIds(standing);
    Map<String, Object> settings =
        whole == null
            ? Map.of()
            : whole.assumptions(standing.stream().map(DealRow::prices).toList(), warnings::add);

    List<DealsFile.AdUnitScope> adUnits =
        rows.stream()
            .map(DealRow::adUnit)
            .distinct()
            .map(adUnit -> scope(adUnit, standing))
            .toList();
    Map<Mechanism, Policy> mechanisms = new EnumMap<>(Mechanism.class);
    MECHANISMS.forEach(each -> mechanisms.put(each, policy(rows, each.id(), DealRow::deal)));
    // On an ad unit that has only mechanisms' deals, a proposal keeps today's auction.
    Policy proposed = policy(rows, ResultTables.PROPOSAL, DealRow::deal);
    List<Policy.Unit> proposal =
        proposed.units().isEmpty()
            ? List.of()
            : adUnits.stream().map(unit -> proposed.unit(unit.name())).toList();
    return new DealsFile(
        currency,
        settings,
        null,
        List.of(),
        adUnits,
        new Policy(proposal, offers ? statuses : null, whole == null ? List.of() : whole.turns()),
        whole != null && whole.isPlan(),
        offers ? asOffered(rows) : new Policy(proposal, null),
        mechanisms,
        rows.stream().map(DealRow::names).toList(),
        List.copyOf(warnings));
  }

  private DealRow deal(Sheet.Row row, String list) {
    int priority = SheetCells.place(row, "priority");
    DealFigures figures = new DealFigures(row.where(), column -> RoundedNumber.in(row, column));
    SheetPrices prices = SheetPrices.of(row, figures.priceAsWritten(), warnings::add);
    Policy.Entry deal =
        new Policy.Entry(
            name(row, "advertiser"),
            priority,
            prices.price().value(),
            row.share("min_share"),
            row.has("deal_id") ? name(row, "deal_id").strip() : null);
    Stream.of("min_impressions", "min_spend").filter(row::has).forEach(row::number);
    figures.checkMinimum(deal.price(), deal.minShare(), warnings::add);
    return new DealRow(row, list, name(row, "ad_unit"), deal, prices);
  }

  /** The deals before any edit. A row is new if others say what was offered, and it does not. */
  private static Policy asOffered(List<DealRow> rows) {
    List<DealRow> stated = rows.stream().filter(each -> each.row.has("offered_price")).toList();
    return policy(stated.isEmpty() ? rows : stated, ResultTables.PROPOSAL, DealsSheet::beforeEdits);
  }

  /** A row's deal before any edit, as far as the row's other cells show it. */
  private static Policy.Entry beforeEdits(DealRow listed) {
    Sheet.Row row = listed.row;
    Policy.Entry deal = listed.deal;
    if (row.has("offered_price") && row.has("offered_min_share")) {
      return deal.at(
          row.numberNear("offered_price", deal.price()).doubleValue(),
          row.share("offered_min_share"));
    }
    RoundedNumber price =
        RoundedNumber.in(row, "payment").over(RoundedNumber.in(row, "impressions")).times(1000);
    RoundedNumber share =
        RoundedNumber.in(row, "min_impressions").over(RoundedNumber.in(row, "reach"));
    return deal.at(price.unlessNear(deal.price()), Math.min(1, share.unlessNear(deal.minShare())));
  }

  /** One buyer's deal may span ad units, but a win under an id has to belong to one line. */
  private static void requireOwnIds(List<DealRow> standing) {
    Map<List<?>, DealRow> taken = new HashMap<>();
    for (DealRow each : standing.stream().filter(each -> each.deal.dealId() != null).toList()) {
      DealRow first = taken.computeIfAbsent(List.of(each.list, each.deal.dealId()), id -> each);
      DealRow here = taken.put(List.of(each.list, each.deal.dealId(), each.adUnit), each);
      if (here != null || !first.deal.buyer().equals(each.deal.buyer())) {
        throw each.row.bad(
            "deal_id",
            "Row "
                + (here == null ? first : here).row.line()
                + " has the same. Give each deal its own id, or leave it blank to have one made");
      }
    }
  }

  /** The code in the column {@code currency}, or else the sign beside the prices, or else empty. */
  private String currency() {
    String currency =
        shared(sheet, "currency", row -> row.text("currency").toUpperCase(Locale.ROOT)).orElse("");
    for (Sheet.Row row : sheet.rows()) {
      for (String column : List.of("price", "gross_price")) {
        String sign = row.currency(column);
        if (currency.isEmpty() || CurrencySigns.canMean(currency, sign)) {
          currency = sign;
        } else if (!sign.isEmpty() && !CurrencySigns.canMean(sign, currency)) {
          throw row.bad(
              column, "The sheet is in " + currency + ", so convert the amount to " + currency);
        }
      }
    }
    return currency;
  }

  /** A renamed column would go unread, and the sheet would then mean something else. */
  private void requireNamed(String column, List<String> words) {
    Optional<String> other = sheet.columnOf(words);
    if (!sheet.hasColumn(column) && other.isPresent()) {
      throw DealsmithException.input(
          name
              + " has no column "
              + column
              + ", but the column '"
              + RowCounts.brief(other.get())
              + "' looks like it. Name that column "
              + column
              + ".");
    }
  }

  private void requireSheetOfDeals() {
    if (Stream.of("gross_price", "walk_away_price", "offer_surplus").anyMatch(sheet::hasColumn)) {
      throw DealsmithException.input(
          name
              + " is a sheet of offers with no column status. Add it, and give each row one of "
              + String.join(", ", STATUSES)
              + ".");
    }
    requireNamed("mechanism", LISTS);
    if (sheet.rows().isEmpty()) {
      throw DealsmithException.input(name + " has no deals. Add a row for each.");
    }
  }

  private static void requireOwnPriorities(List<DealRow> standing) {
    Map<List<?>, Sheet.Row> taken = new HashMap<>();
    for (DealRow each : standing) {
      Sheet.Row other = taken.put(List.of(each.list, each.adUnit, each.deal.priority()), each.row);
      if (other != null) {
        throw each.row.bad(
            "priority",
            "Row "
                + other.line()
                + " has the same on this ad unit. Give each deal its own priority, or tell the two"
                + " apart by the column mechanism");
      }
    }
  }

  private DealsFile.AdUnitScope scope(String adUnit, List<DealRow> standing) {
    List<String> buyers =
        standing.stream()
            .filter(each -> each.adUnit.equals(adUnit))
            .sorted(
                Comparator.comparing(DealRow::list).thenComparingInt(each -> each.deal.priority()))
            .map(each -> each.deal.buyer())
            .distinct()
            .toList();
    if (buyers.size() > Settings.MAX_ADVERTISERS) {
      throw DealsmithException.input(
          name
              + " has "
              + buyers.size()
              + " advertisers in "
              + adUnit
              + ". Keep at most "
              + Settings.MAX_ADVERTISERS
              + ".");
    }
    return new DealsFile.AdUnitScope(adUnit, null, buyers);
  }

  /** The deals on one list, as a policy with no floors and no offers. */
  private static Policy policy(
      List<DealRow> rows, String list, Function<DealRow, Policy.Entry> terms) {
    List<DealRow> own = rows.stream().filter(each -> each.list.equals(list)).toList();
    return new Policy(StoredPolicies.byAdUnit(own, DealRow::adUnit, terms), null);
  }
}
