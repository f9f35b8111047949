package dealsmith.io.input.row;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.RowCursor;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.row.Mapping.Field;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.input.vendor.Note;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the valid bids of one source. Every other row is counted in the tally, by reason.
 * The cursor also stops on those other rows that tell how an auction ended: see {@link #isNotice}.
 */
public final class BidRows implements Closeable {
  /** The name of the one ad unit of a log that has no such column. */
  private static final String ALL = "all";

  static final int MAX_NAME = 1000;

  private final RowCursor rows;
  private final String source;
  private final Mapping mapping;
  private final Options options;
  private final RowCounts tally;
  private final Map<Field, String> columns;
  private final AuctionIds ids;
  private final BooleanSupplier[] filters;
  private final PriceCells amounts;
  private final Cell adUnitCell;
  private final Cell advertiserCell;
  private final Names adUnits;
  private final Names advertisers;
  private final Supplier<Note> notes;
  private final SaleCells sale;
  private final boolean hasVendor;
  private final Cell timestampCell;
  private final Cell armCell;
  private final List<Cell> segmentCells;
  private final Clock clock;
  private final @Nullable PackageIndex packages;
  private @Nullable Timestamps timestamps;
  private long row;

  private String adUnit = "";
  private String advertiser = "";
  private Note note = Note.NONE;
  private @Nullable String member;

  /**
   * How to read.
   *
   * @param days the days to keep, if rows are chosen by timestamp
   */
  public record Options(long seed, @Nullable Days days) implements Serializable {}

  /** Where rows come from, with the columns that its folders' names add. */
  public record Source(String name, RowCursor rows, Map<String, String> partitions) {}

  public BidRows(Source source, Mapping mapping, Options options, RowCounts tally) {
    this.rows = source.rows;
    this.source = source.name;
    this.mapping = mapping;
    this.options = options;
    this.tally = tally;
    columns = mapping.resolve(rows, source.partitions.keySet());
    if (options.days != null && !columns.containsKey(mapping.timestamp)) {
      throw DealsmithException.input(
          "there is no timestamp column among "
              + rows.columns()
              + ", which nightly.layout = timestamps needs. Set input.columns.timestamp.");
    }
    Map<String, Cell> cells = cells(source);
    Function<Field, Cell> cell = field -> cells.getOrDefault(columns.get(field), Cell.ABSENT);
    adUnitCell = columns.containsKey(mapping.adUnit) ? cell.apply(mapping.adUnit) : () -> ALL;
    advertiserCell = cell.apply(mapping.advertiser);
    adUnits = new Names(adUnitCell, tally);
    advertisers = new Names(advertiserCell, tally);
    packages = mapping.packages;
    timestampCell = cell.apply(mapping.timestamp);
    armCell = cell.apply(mapping.arm);
    segmentCells = mapping.segment.stream().map(cell).toList();
    clock =
        new Clock(
            cell.apply(mapping.clock),
            source.name,
            mapping.settings.text(),
            options.days == null ? mapping.settings.text().zone() : options.days.zone(),
            tally);
    Currencies currencies =
        new Currencies(
            mapping.settings.money(),
            mapping.currency.stream().filter(columns::containsKey).map(cell).toList(),
            cell.apply(mapping.floorCurrency),
            tally);
    List<String> preview =
        Stream.of(mapping.bid, mapping.floor, mapping.paid)
            .filter(columns::containsKey)
            .flatMap(field -> rows.preview(requireNonNull(columns.get(field))).stream())
            .toList();
    Prices prices =
        new Prices(mapping.settings.text().decimalMark(), preview, rows.suggestsDecimalComma());
    amounts =
        new PriceCells(
            cell.apply(mapping.bid),
            cell.apply(mapping.floor),
            prices,
            currencies,
            mapping.settings.money().maxBid());
    filters =
        mapping.filters.stream()
            .filter(filter -> !filter.fields().isEmpty())
            .map(filter -> filter.on(cell, prices))
            .toArray(BooleanSupplier[]::new);
    notes = mapping.vendor.notes(column -> cell.apply(Mapping.vendorField(column)));
    hasVendor = !mapping.vendor.columns().isEmpty();
    sale =
        new SaleCells(
            mapping,
            cell,
            columns.keySet().containsAll(mapping.winner.fields()),
            field -> columns.containsKey(field) && (!field.optional() || isSeen(field)),
            prices,
            currencies);
    ids = new AuctionIds(mapping, cell, adUnitCell, options.seed);
    mapping.warnings(rows, columns, source.partitions.keySet()).forEach(tally::warn);
    tally.addAdvertiserColumn(requireNonNull(columns.get(mapping.advertiser)));
  }

  /** Whether the source is known to have a field's column. JSON may yet show one that it lacks. */
  private boolean isSeen(Field field) {
    return !rows.schemaless() || rows.columns().contains(columns.get(field));
  }

  private Map<String, Cell> cells(Source source) {
    Map<String, Cell> cells = new HashMap<>();
    List<String> stored =
        columns.values().stream()
            .filter(name -> !source.partitions.containsKey(name) || rows.columns().contains(name))
            .distinct()
            .toList();
    source.partitions.forEach((name, value) -> cells.put(name, () -> value));
    List<Cell> selected = rows.select(stored);
    for (int i = 0; i < stored.size(); i++) {
      cells.put(stored.get(i), selected.get(i));
    }
    return cells;
  }

  /** Moves to the next valid bid or notice, if there is one. */
  public boolean next() throws IOException {
    while (rows.next()) {
      row++;
      tally.rows++;
      SkipReason unparsed = rows.skipped();
      SkipReason reason = unparsed != null ? unparsed : read();
      if (unparsed == null && isNotice()) {
        tally.skip(SkipReason.NO_BIDS);
        if (reason == null || readAsNotice()) {
          return true;
        }
        continue;
      }
      if (reason == null) {
        if (hasVendor) {
          tally.vendor().add(note, advertiser);
        }
        return true;
      }
      tally.skip(reason);
      if (reason.rejected() && tally.wantsExample()) {
        tally.add(
            new RowCounts.Example(
                source,
                row,
                reason,
                unparsed != null ? RowCounts.brief(rows.raw()) : cellsAsText(reason)));
      }
      // A winner that is filtered out or rejected still shows that its auction was won.
      if (unparsed == null && Marks.any(sale.marks(), Marks.WON) && readAsNotice()) {
        return true;
      }
    }
    return false;
  }

  /** Keeps a row that gives no bid as a notice, if it names its auction. */
  private boolean readAsNotice() {
    String unit = ids.read() ? adUnits.read() : null;
    if (unit == null || unit.length() > MAX_NAME) {
      return false;
    }
    place(unit);
    String buyer = advertisers.read();
    advertiser = buyer == null || buyer.length() > MAX_NAME ? "" : buyer;
    amounts.bid = 0;
    amounts.floor = 0;
    sale.filterOut();
    return true;
  }

  private @Nullable SkipReason read() {
    ids.look();
    note = hasVendor ? notes.get() : Note.NONE;
    sale.read(note.marks());
    for (BooleanSupplier filter : filters) {
      if (!filter.getAsBoolean()) {
        return SkipReason.FILTER;
      }
    }
    if (options.days != null) {
      Instant moment = timestamp();
      if (moment == null || !options.days.contains(moment)) {
        return moment == null ? SkipReason.UNREADABLE_TIMESTAMP : SkipReason.OTHER_DAY;
      }
    }
    if (!ids.read()) {
      return SkipReason.MISSING_AUCTION_ID;
    }
    String unit = adUnits.read();
    String buyer = advertisers.read();
    if (unit == null || buyer == null) {
      return unit == null ? SkipReason.MISSING_AD_UNIT : SkipReason.MISSING_ADVERTISER;
    }
    if (unit.length() > MAX_NAME || buyer.length() > MAX_NAME) {
      return SkipReason.MALFORMED_ROW;
    }
    place(unit);
    advertiser = buyer;
    return amounts.read(sale);
  }

  /** Puts the row in its ad unit, or in the package that holds the ad unit. */
  private void place(String unit) {
    adUnit = unit;
    PackageIndex.Member place = packages == null ? null : packages.find(unit);
    member = place == null ? null : adUnit;
    if (place != null) {
      adUnit = place.packageName();
      ids.setApart(place.hash());
    }
  }

  private String cellsAsText(SkipReason reason) {
    Stream<Cell> atFault =
        reason == SkipReason.UNREADABLE_FLOOR
            ? Stream.of(amounts.floorCell)
            : reason == SkipReason.UNREADABLE_TIMESTAMP ? Stream.of(timestampCell) : Stream.empty();
    return Stream.of(
            ids.parts().stream(), Stream.of(adUnitCell, advertiserCell, amounts.bidCell), atFault)
        .flatMap(cells -> cells)
        .map(cell -> RowCounts.brief(Objects.toString(cell.value(), "")))
        .collect(Collectors.joining(", "));
  }

  /** Where the auction falls in [0, 1), by a seeded hash of its id. This is also its identity. */
  public double position() {
    return ids.position();
  }

  public Labels labels() {
    return Labels.read(armCell, segmentCells);
  }

  /** When the auction ran: see {@link Clock#seconds}. */
  public long seconds() {
    return clock.seconds(position());
  }

  /** The auction id as text, its parts joined. */
  public String auctionId() {
    return ids.text();
  }

  /** The ad unit, or the package that holds it. */
  public String adUnit() {
    return adUnit;
  }

  /** The ad unit as logged if a package holds it, else null. */
  public @Nullable String member() {
    return member;
  }

  public String advertiser() {
    return advertiser;
  }

  /** The bid, as a CPM in the currency of the results. */
  public double bid() {
    return amounts.bid;
  }

  /** The floor that bound the bid, in the same unit, or 0. */
  public double floor() {
    return amounts.floor;
  }

  /** The floor as it was logged, whether or not it bound the bid: 0 if none, NaN if redacted. */
  public double loggedFloor() {
    return amounts.loggedFloor;
  }

  /** The name that a floors server looks the row's ad unit up by, if the log shows it. */
  public @Nullable String floorKey() {
    return note.floorKey();
  }

  /** What the row says was paid, in the bid's unit: 0 if nothing, NaN if it is unreadable. */
  public double paid() {
    return sale.paid();
  }

  /** The id of the bid's deal, or null in the open auction. */
  public @Nullable String deal() {
    return sale.deal();
  }

  /** The row's {@link Marks}, such as whether it won and whether it is committed. */
  public int marks() {
    return sale.marks() & Marks.CARRIED;
  }

  /** Whether the row is no bid, and only tells how its auction ended. */
  public boolean isNotice() {
    return Marks.any(sale.marks(), Marks.NOTICE);
  }

  /** The row's time, if the mapping reads timestamps and it has one. */
  public @Nullable Instant timestamp() {
    if (timestamps == null) {
      timestamps =
          new Timestamps(mapping.settings.text().timestampFormat(), mapping.settings.text().zone());
    }
    return timestamps.read(timestampCell);
  }

  /** The format that the source was read as. */
  public String format() {
    return rows.format();
  }

  /** The columns that each setting found. */
  public Map<String, String> columns() {
    Map<String, String> found = new LinkedHashMap<>();
    columns.forEach(
        (field, column) -> {
          if (isSeen(field) && !field.equals(mapping.clock)) {
            found.merge(field.setting(), column, (a, b) -> a + " + " + b);
          }
        });
    return found;
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
