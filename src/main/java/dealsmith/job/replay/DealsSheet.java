package dealsmith.job.replay;

import dealsmith.core.design.Mechanism;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.output.export.ResultTables;
import dealsmith.io.sheet.CurrencySigns;
import dealsmith.io.sheet.Sheet;
import dealsmith.job.settings.Settings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads {@code deals.csv} or {@code offers.csv} back, after whatever a user and a spreadsheet have
 * done to it. An edit takes effect or is refused, and a refusal names the cell that was edited.
 *
 * <p>A column of a deal is read in {@link #deal}, and a column of a buyer's offer in {@link
 * #statuses}. Columns that are not read need no mention.
 */
final class DealsSheet {
  private static final List<String> REQUIRED =
      List.of("ad_unit", "priority", "advertiser", "price", "min_share");
  private static final List<String> STATUSES =
      Stream.of(Policy.Status.values()).map(Policy.Status::id).toList();
  private static final List<String> AUCTIONS = List.of("first-price", "second-price");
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
  private record Listed(
      Sheet.Row row, String list, String adUnit, Policy.Entry deal, SheetPrices prices) {}

  DealsSheet(String name, String text) {
    this.name = name;
    sheet = new Sheet(name, text, REQUIRED, List.of("ad_unit", "advertiser"));
  }

  DealsFile read() {
    requireNamed("status", STATUSES);
    requireNamed("auction", AUCTIONS);
    boolean offers = sheet.hasColumn("status");
    if (!offers) {
      requireSheetOfDeals();
    }
    Map<String, Policy.Status> statuses = offers ? statuses() : Map.of();
    boolean named = !offers && sheet.rows().stream().anyMatch(row -> row.has("mechanism"));
    List<Listed> rows =
        sheet.rows().stream()
            .map(row -> deal(row, named ? word(row, "mechanism", LISTS) : ResultTables.PROPOSAL))
            .toList();
    List<Listed> standing =
        rows.stream()
            .filter(each -> statuses.get(each.deal.buyer()) != Policy.Status.DECLINED)
            .toList();
    String currency = currency();
    requireOwnPriorities(standing);
    Map<String, Object> settings = offers ? assumptions(standing) : Map.of();

    List<DealsFile.AdUnitScope> adUnits =
        rows.stream()
            .map(Listed::adUnit)
            .distinct()
            .map(adUnit -> scope(adUnit, standing))
            .toList();
    Map<Mechanism, Policy> mechanisms = new EnumMap<>(Mechanism.class);
    MECHANISMS.forEach(each -> mechanisms.put(each, new Policy(units(rows, each.id()), null)));
    // On an ad unit that has only mechanisms' deals, a proposal keeps today's auction.
    Policy proposed = new Policy(units(rows, ResultTables.PROPOSAL), null);
    List<Policy.Unit> proposal =
        proposed.units().isEmpty()
            ? List.of()
            : adUnits.stream().map(unit -> proposed.unit(unit.name())).toList();
    return new DealsFile(
        currency,
        settings,
        null,
        adUnits,
        new Policy(proposal, offers ? statuses : null),
        mechanisms,
        rows.stream()
            .map(each -> new DealsFile.SheetRow(each.row.where(), each.adUnit, each.deal.buyer()))
            .toList(),
        List.copyOf(warnings));
  }

  private Listed deal(Sheet.Row row, String list) {
    BigDecimal priority = row.numberNear("priority", 1);
    if (priority.intValue() < 1 || priority.compareTo(new BigDecimal(priority.intValue())) != 0) {
      throw row.bad("priority", "Give a whole number from 1");
    }
    DealFigures figures = new DealFigures(row.where(), column -> Rough.shown(row.figure(column)));
    SheetPrices prices = SheetPrices.of(row, figures.priceAsWritten(), warnings::add);
    Policy.Entry deal =
        new Policy.Entry(
            name(row, "advertiser"),
            priority.intValue(),
            prices.price().value(),
            row.share("min_share"));
    Stream.of("min_impressions", "min_spend").filter(row::has).forEach(row::number);
    figures.checkMinimum(deal.price(), deal.minShare(), warnings::add);
    return new Listed(row, list, name(row, "ad_unit"), deal, prices);
  }

  private Map<String, Policy.Status> statuses() {
    Map<String, Policy.Status> statuses = new TreeMap<>();
    sheet.rows().stream()
        .collect(
            Collectors.groupingBy(
                row -> name(row, "advertiser"), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (buyer, rows) ->
                shared(
                        rows,
                        "status",
                        row -> word(row, "status", STATUSES),
                        "An offer is signed or declined whole, so give all rows of "
                            + RowCounts.brief(buyer)
                            + " one status")
                    .flatMap(Policy.Status::named)
                    .ifPresent(status -> statuses.put(buyer, status)));
    return statuses;
  }

  /** What the prices of offers assume, as a summary's settings would have it. */
  private Map<String, Object> assumptions(List<Listed> standing) {
    Optional<String> auction = shared("auction", row -> word(row, "auction", AUCTIONS));
    Optional<Double> shading = shared("bid_shading", row -> belowOne(row, "bid_shading"));
    Optional<Double> fee = shared("fee", row -> belowOne(row, "fee"));
    List<SheetPrices> prices = standing.stream().map(Listed::prices).toList();
    if (fee.isPresent()) {
      SheetPrices.checkGross(prices, fee.get(), warnings::add);
    } else if (prices.stream()
        .anyMatch(each -> each.gross().isKnown() && !each.gross().agrees(each.price()))) {
      warnings.add(
          name
              + " has a gross_price that differs from its price, and no fee. Only price is read, so"
              + " add the column fee, or set terms.fee.");
    }
    if (auction.equals(Optional.of("first-price")) && !sheet.hasColumn("bid_shading")) {
      warnings.add(
          name
              + " is for a first-price auction, and has no column bid_shading. Add it, or set"
              + " input.bid-shading to the shading that its prices assume.");
    }
    Map<String, Object> input = new TreeMap<>();
    auction.ifPresent(value -> input.put("auction", value));
    shading.ifPresent(value -> input.put("bid-shading", value));
    return Map.of("input", input, "terms", fee.map(value -> Map.of("fee", value)).orElse(Map.of()));
  }

  /** The code in the column {@code currency}, or else the sign beside the prices, or else empty. */
  private String currency() {
    String currency =
        shared("currency", row -> row.text("currency").toUpperCase(Locale.ROOT)).orElse("");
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

  private static void requireOwnPriorities(List<Listed> standing) {
    Map<List<?>, Sheet.Row> taken = new HashMap<>();
    for (Listed each : standing) {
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

  private DealsFile.AdUnitScope scope(String adUnit, List<Listed> standing) {
    List<String> buyers =
        standing.stream()
            .filter(each -> each.adUnit.equals(adUnit))
            .sorted(
                Comparator.comparing(Listed::list).thenComparingInt(each -> each.deal.priority()))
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

  private static List<Policy.Unit> units(List<Listed> rows, String list) {
    return rows.stream()
        .filter(each -> each.list.equals(list))
        .collect(
            Collectors.groupingBy(
                Listed::adUnit,
                LinkedHashMap::new,
                Collectors.mapping(Listed::deal, Collectors.toList())))
        .entrySet()
        .stream()
        .map(unit -> new Policy.Unit(unit.getKey(), unit.getValue(), null))
        .toList();
  }

  /** The value of a column that applies to the whole sheet. Its cells may be left blank. */
  private <T> Optional<T> shared(String column, Function<Sheet.Row, T> read) {
    return shared(
        sheet.rows().stream().filter(row -> row.has(column)).toList(),
        column,
        read,
        "Give all rows the same " + column);
  }

  /** The one value that some rows must share. If they do not, the rarest is taken for the edit. */
  private static <T> Optional<T> shared(
      List<Sheet.Row> rows, String column, Function<Sheet.Row, T> read, String remedy) {
    List<T> values = rows.stream().map(read).toList();
    Optional<T> usual =
        values.stream()
            .distinct()
            .max(Comparator.comparingInt(value -> Collections.frequency(values, value)));
    for (int i = 0; i < rows.size(); i++) {
      if (!values.get(i).equals(usual.orElseThrow())) {
        Sheet.Row other = rows.get(values.indexOf(usual.orElseThrow()));
        throw rows.get(i)
            .bad(
                column,
                "Row "
                    + other.line()
                    + " has '"
                    + RowCounts.brief(other.text(column))
                    + "'. "
                    + remedy);
      }
    }
    return usual;
  }

  /** A name as a log's is read, so that 7.0 is 7. */
  private static String name(Sheet.Row row, String column) {
    return WholeNumberIds.plain(row.text(column));
  }

  private static String word(Sheet.Row row, String column, List<String> known) {
    String word =
        row.has(column)
            ? row.text(column).replaceAll("\\h", " ").strip().toLowerCase(Locale.ROOT)
            : "";
    if (!known.contains(word)) {
      throw row.bad(column, "Give one of " + String.join(", ", known));
    }
    return word;
  }

  private static double belowOne(Sheet.Row row, String column) {
    if (row.share(column) == 1) {
      throw row.bad(column, "Give a number from 0 to below 1");
    }
    return row.share(column);
  }
}
