package dealsmith.io.output.export;

import static dealsmith.io.output.export.ResultColumns.night;

import dealsmith.io.output.export.ResultColumns.OfferedDeal;
import dealsmith.io.output.export.ResultColumns.PlannedFloor;
import dealsmith.io.output.export.ResultColumns.Row;
import dealsmith.io.output.floors.FloorFiles;
import dealsmith.io.output.floors.TrafficSlices;
import dealsmith.io.output.report.Offers;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Results as tables: those of one run, or with a {@code date} column those of many nights. A CSV
 * sheet is a Parquet table's columns, and then what the sheet needs in order to be read back.
 */
public final class ResultTables {
  public static final String DEALS = "deals.csv";
  public static final String OFFERS = "offers.csv";

  /** What the column {@code mechanism} holds for the proposal's deals. */
  public static final String PROPOSAL = "proposal";

  private final List<Summary> summaries;
  private final boolean history;
  private final Map<String, byte[]> files = new TreeMap<>();

  /** Starts with the tables that a run and a history both have. */
  private ResultTables(List<Summary> summaries, boolean history) {
    this.summaries = summaries;
    this.history = history;
    if (summaries.stream().anyMatch(summary -> summary.steps() != null)) {
      add("floors", ResultColumns.floors(), floorRows());
    }
    add("deals", ResultColumns.deals(), dealRows());
    add("proposals", ResultColumns.proposals(), byMechanism(summaries, ResultTables::proposal));
    addOffers("offers", Summary::offers);
  }

  /** One run's tables and sheets, by file name. */
  public static Map<String, byte[]> of(Summary summary) {
    ResultTables tables = new ResultTables(List.of(summary), false);
    if (summary.steps() == null) {
      tables.addSheet(DEALS, ResultColumns.deals(), tables.dealRows());
    } else {
      tables.addSheet(FloorFiles.SHEET, ResultColumns.floors(), tables.floorRows());
    }
    List<Row<MechanismResult>> mechanisms = byMechanism(List.of(summary), AdUnit::mechanisms);
    if (summary.steps() == null || !mechanisms.isEmpty()) {
      tables.add("mechanisms", ResultColumns.mechanisms(), mechanisms);
      tables.add(
          "reserves",
          ResultColumns.reserves(),
          split(mechanisms, result -> ResultColumns.ifAny(result.reserves(), Map::entrySet)));
    }
    if (summary.offers() != null) {
      tables.addSheet(
          OFFERS, ResultColumns.offersSheet(summary), tables.offerRows(Summary::offers));
    }
    return tables.files;
  }

  /** The history of some nights, by file name. */
  public static Map<String, byte[]> history(List<Summary> nights) {
    ResultTables tables = new ResultTables(nights, true);
    tables.add("mechanisms", ResultColumns.mechanisms(), byMechanism(nights, AdUnit::mechanisms));
    tables.add(
        "deliveries",
        ResultColumns.deliveries(),
        tables.rows(day -> night(day).deliveries().stream(), Night.Delivery::adUnit));
    tables.addOffers("offer-deliveries", day -> night(day).offers());
    tables.files.put("history/days.parquet", ResultColumns.days().parquet(nights));
    return tables.files;
  }

  private <T> void add(String name, Table<Row<T>> table, List<Row<T>> rows) {
    if (history) {
      table.date("date", row -> LocalDate.parse(night(row.summary()).date())).startingWith("date");
    }
    files.put((history ? "history/" : "tables/") + name + ".parquet", table.parquet(rows));
  }

  private void addOffers(String name, Function<Summary, @Nullable List<Offer>> offers) {
    if (summaries.stream().anyMatch(summary -> offers.apply(summary) != null)) {
      add(name, ResultColumns.offers(), offerRows(offers));
    }
  }

  /** Where ad units are split into segments, a run's sheet says which traffic each row is for. */
  private <T> void addSheet(String name, Table<Row<T>> table, List<Row<T>> rows) {
    Summary summary = summaries.get(0);
    if (summary.adUnits().stream().anyMatch(unit -> unit.segment() != null)) {
      TrafficSlices traffic = new TrafficSlices(summary);
      table.text("targeting", row -> traffic.targeting(row.adUnit()).inFull());
    }
    files.put(name, sheet(summary, table).csv(rows));
  }

  /** Where a filter narrowed the log, a sheet's last column says so. */
  static <T> Table<T> sheet(Summary summary, Table<T> table) {
    String narrowedTo = summary.input().narrowedTo();
    return narrowedTo == null ? table : table.text("narrowed_to", row -> narrowedTo);
  }

  /** A row for each of an ad unit's parts, which come by mechanism. */
  private static <T> List<Row<T>> byMechanism(
      List<Summary> summaries, Function<AdUnit, Map<String, T>> parts) {
    List<Row<T>> rows = new ArrayList<>();
    for (Summary summary : summaries) {
      for (AdUnit unit : summary.adUnits()) {
        parts
            .apply(unit)
            .forEach((id, part) -> rows.add(new Row<>(summary, unit.adUnit(), id, part)));
      }
    }
    return rows;
  }

  /** A row for each item that the rows' parts hold. */
  private static <T, U> List<Row<U>> split(
      List<Row<T>> rows, Function<T, @Nullable Collection<U>> items) {
    List<Row<U>> split = new ArrayList<>();
    for (Row<T> row : rows) {
      Stream.ofNullable(items.apply(row.part()))
          .flatMap(Collection::stream)
          .forEach(
              item -> split.add(new Row<>(row.summary(), row.adUnit(), row.mechanism(), item)));
    }
    return split;
  }

  private static Map<String, Proposal> proposal(AdUnit unit) {
    return unit.proposal() == null ? Map.of() : Map.of(PROPOSAL, unit.proposal());
  }

  /** Each summary's deals: the proposal's, then those of every mechanism. */
  private List<Row<Deal>> dealRows() {
    List<Row<Deal>> deals = new ArrayList<>();
    for (Summary summary : summaries) {
      deals.addAll(split(byMechanism(List.of(summary), ResultTables::proposal), Proposal::deals));
      deals.addAll(
          split(byMechanism(List.of(summary), AdUnit::mechanisms), MechanismResult::deals));
    }
    return deals;
  }

  private List<Row<OfferedDeal>> offerRows(Function<Summary, @Nullable List<Offer>> offers) {
    return rows(
        summary -> Offers.all(offers.apply(summary)).stream().flatMap(OfferedDeal::of),
        offered -> offered.deal().adUnit());
  }

  private List<Row<PlannedFloor>> floorRows() {
    return rows(
        summary ->
            summary.steps() == null
                ? Stream.empty()
                : summary.adUnits().stream().flatMap(PlannedFloor::of),
        planned -> planned.rule().adUnit());
  }

  /** A row for each of a summary's parts that belongs to no mechanism. */
  private <T> List<Row<T>> rows(Function<Summary, Stream<T>> parts, Function<T, String> adUnit) {
    return summaries.stream()
        .flatMap(
            summary ->
                parts
                    .apply(summary)
                    .map(part -> new Row<>(summary, adUnit.apply(part), PROPOSAL, part)))
        .toList();
  }
}
