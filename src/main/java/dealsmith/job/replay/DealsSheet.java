package dealsmith.job.replay;

import dealsmith.core.design.Mechanism;
import dealsmith.error.DealsmithException;
import dealsmith.io.output.export.DealRow;
import dealsmith.io.sheet.Sheet;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Reads {@code deals.csv} or {@code offers.csv} back, after whatever a user and a spreadsheet have
 * done to it.
 */
final class DealsSheet {
  private static final List<String> REQUIRED =
      List.of("ad_unit", "priority", "advertiser", "price", "min_share");
  private static final List<String> NUMERIC =
      Stream.of(List.of("priority"), DealRow.figures().keySet(), OfferColumns.NUMERIC)
          .flatMap(Collection::stream)
          .toList();

  private DealsSheet() {}

  static DealsFile read(String name, String text, Consumer<String> warnings) {
    Sheet sheet = new Sheet(name, text, REQUIRED, NUMERIC);
    boolean offers = sheet.hasColumn("status");
    if (sheet.rows().isEmpty() && !offers) {
      throw DealsmithException.input(name + " has no deals. Add a row for each.");
    }
    boolean named = sheet.rows().stream().anyMatch(row -> row.has("mechanism"));
    Map<String, Map<String, SortedMap<Integer, Deal>>> units = new LinkedHashMap<>();

    OfferColumns columns = new OfferColumns();
    String currency = "";
    for (Sheet.Row row : sheet.rows()) {
      currency = currency(row, currency);
      Deal deal = deal(row);
      if (!offers) {
        new DealFigures(
                column -> row.has(column) ? Optional.of(row.number(column)) : Optional.empty(),
                true)
            .check(row.where(), deal.price(), deal.minShare(), warnings);
      } else if (!columns.add(row, deal)) {
        units.computeIfAbsent(row.text("ad_unit"), unit -> new HashMap<>());
        continue;
      }
      SortedMap<Integer, Deal> list =
          units
              .computeIfAbsent(row.text("ad_unit"), unit -> new HashMap<>())
              .computeIfAbsent(named ? mechanism(row) : DealRow.PROPOSAL, id -> new TreeMap<>());
      if (list.put(deal.priority(), deal) != null) {
        throw row.bad(
            "priority", "Another deal of this ad unit and mechanism has it too. Give each its own");
      }
    }
    boolean proposes =
        offers || units.values().stream().anyMatch(unit -> unit.containsKey(DealRow.PROPOSAL));
    return new DealsFile(
        currency,
        columns.settings(),
        units.entrySet().stream()
            .map(unit -> unit(name, unit.getKey(), unit.getValue(), proposes))
            .toList(),
        false,
        offers ? Optional.of(columns.negotiation()) : Optional.empty(),
        null);
  }

  private static String currency(Sheet.Row row, String above) {
    String code = row.has("currency") ? row.text("currency").toUpperCase(Locale.ROOT) : above;
    if (!above.isEmpty() && !above.equals(code)) {
      throw row.bad("currency", "The rows above are in " + above + ". Use one currency");
    }
    return code;
  }

  private static String mechanism(Sheet.Row row) {
    String id = row.text("mechanism").toLowerCase(Locale.ROOT);
    List<String> known =
        Stream.concat(
                Stream.of(DealRow.PROPOSAL),
                Stream.of(Mechanism.values())
                    .filter(each -> each.sells() == Mechanism.Sells.DEALS)
                    .map(Mechanism::id))
            .toList();
    if (!known.contains(id)) {
      throw row.bad("mechanism", "Give one of " + String.join(", ", known));
    }
    return id;
  }

  private static Deal deal(Sheet.Row row) {
    BigDecimal priority = row.number("priority");
    if (priority.intValue() < 1 || priority.compareTo(new BigDecimal(priority.intValue())) != 0) {
      throw row.bad("priority", "Give a whole number from 1");
    }
    double price = row.number("price").doubleValue();
    if (price < 0) {
      throw row.bad("price", "Give a CPM of 0 or more");
    }
    double share = row.share("min_share");
    return new Deal(
        priority.intValue(), row.text("advertiser"), 0, price, share, 0, 0, 0, 0, 0, 0, 0, false);
  }

  private static AdUnit unit(
      String file, String name, Map<String, SortedMap<Integer, Deal>> lists, boolean proposes) {
    List<String> holders =
        lists.values().stream()
            .flatMap(list -> list.values().stream())
            .map(Deal::advertiser)
            .distinct()
            .toList();
    if (holders.size() > Settings.MAX_ADVERTISERS) {
      throw DealsmithException.input(
          file
              + " has "
              + holders.size()
              + " advertisers in "
              + name
              + ". Keep at most "
              + Settings.MAX_ADVERTISERS
              + ".");
    }
    Map<String, MechanismResult> mechanisms = new HashMap<>();
    List<Deal> proposed = List.of();
    for (Map.Entry<String, SortedMap<Integer, Deal>> list : lists.entrySet()) {
      List<Deal> deals = List.copyOf(list.getValue().values());
      if (list.getKey().equals(DealRow.PROPOSAL)) {
        proposed = deals;
      } else {
        mechanisms.put(
            list.getKey(),
            new MechanismResult(null, null, 0, 0, null, deals, null, null, null, null));
      }
    }
    return AdUnits.holding(
        name, holders, mechanisms, proposes ? AdUnits.proposing(proposed) : null);
  }
}
