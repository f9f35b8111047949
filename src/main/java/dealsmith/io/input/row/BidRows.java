package dealsmith.io.input.row;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.RowCursor;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.row.Mapping.Field;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the valid bids of one source. Every other row is counted in the tally, by reason.
 */
public final class BidRows implements Closeable {
  /** The name of the one ad unit of a log that has no such column. */
  private static final String ALL = "all";

  /** No price is this high, and sums of such numbers would overflow. */
  private static final double TOO_HIGH = 1e18;

  private static final int MAX_NAME = 1000;

  private final RowCursor rows;
  private final String source;
  private final Mapping mapping;
  private final Options options;
  private final RowCounts tally;
  private final Map<Field, String> columns;
  private final AuctionIds ids;
  private final BooleanSupplier[] filters;
  private final Cell bidCell;
  private final Cell adUnitCell;
  private final Cell advertiserCell;
  private final Names adUnits;
  private final Names advertisers;
  private final Cell floorCell;
  private final @Nullable Cell paidCell;
  private final Cell timestampCell;
  private final @Nullable PackageIndex packages;
  private final Currencies currencies;
  private final Prices prices;
  private final double maxBid;
  private @Nullable Timestamps timestamps;
  private long row;

  private String adUnit = "";
  private String advertiser = "";
  private double bid;
  private double floor;
  private double paid;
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
    maxBid = mapping.settings.money().maxBid();
    columns = mapping.resolve(rows, source.partitions.keySet());
    if (options.days != null && !columns.containsKey(mapping.timestamp)) {
      throw DealsmithException.input(
          "there is no timestamp column among "
              + rows.columns()
              + ", which nightly.layout = timestamps needs. Set input.columns.timestamp.");
    }
    Map<String, Cell> cells = cells(source);
    Function<Field, Cell> cell = field -> cells.getOrDefault(columns.get(field), Cell.ABSENT);
    bidCell = cell.apply(mapping.bid);
    adUnitCell = columns.containsKey(mapping.adUnit) ? cell.apply(mapping.adUnit) : () -> ALL;
    advertiserCell = cell.apply(mapping.advertiser);
    adUnits = new Names(adUnitCell, tally);
    advertisers = new Names(advertiserCell, tally);
    floorCell = cell.apply(mapping.floor);
    paidCell = mapping.paid.names().isEmpty() ? null : cell.apply(mapping.paid);
    packages = mapping.packages;
    timestampCell = cell.apply(mapping.timestamp);
    currencies =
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
    prices =
        new Prices(mapping.settings.text().decimalMark(), preview, rows.suggestsDecimalComma());
    filters =
        mapping.filters.stream()
            .filter(filter -> !filter.fields().isEmpty())
            .map(filter -> filter.on(cell, prices))
            .toArray(BooleanSupplier[]::new);
    BooleanSupplier won =
        columns.keySet().containsAll(mapping.winner.fields())
            ? mapping.winner.on(cell, prices)
            : () -> true;
    ids = new AuctionIds(mapping, cell, adUnitCell, won, options.seed);
    mapping.warnings(rows, columns, source.partitions.keySet()).forEach(tally::warn);
    tally.addAdvertiserColumn(requireNonNull(columns.get(mapping.advertiser)));
  }

  private Map<String, Cell> cells(Source source) {
    Map<String, Cell> cells = new HashMap<>();
    List<String> stored =
        columns.values().stream()
            .filter(name -> !source.partitions.containsKey(name) || rows.columns().contains(name))
            .toList();
    source.partitions.forEach((name, value) -> cells.put(name, () -> value));
    List<Cell> selected = rows.select(stored);
    for (int i = 0; i < stored.size(); i++) {
      cells.put(stored.get(i), selected.get(i));
    }
    return cells;
  }

  /** Moves to the next valid bid, if there is one. */
  public boolean next() throws IOException {
    while (rows.next()) {
      row++;
      tally.rows++;
      SkipReason unparsed = rows.skipped();
      SkipReason reason = unparsed != null ? unparsed : read();
      if (reason == null) {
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
    }
    return false;
  }

  private @Nullable SkipReason read() {
    ids.look();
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
    adUnit = unit;
    advertiser = buyer;
    if (packages != null) {
      enter(packages.find(unit));
    }
    SkipReason unpriced = readPrices();
    return unpriced == null && ids.unwon() ? SkipReason.NO_WINNER : unpriced;
  }

  private void enter(PackageIndex.@Nullable Member place) {
    member = place == null ? null : adUnit;
    if (place != null) {
      adUnit = place.packageName();
      ids.setApart(place.hash());
    }
  }

  private @Nullable SkipReason readPrices() {
    double price = prices.read(bidCell);
    if (!(price >= 0 && price < TOO_HIGH)) {
      if (Double.isNaN(price)) {
        return Prices.isMissing(bidCell.text())
            ? SkipReason.MISSING_BID
            : SkipReason.UNREADABLE_BID;
      }
      return Math.abs(price) >= TOO_HIGH ? SkipReason.INFINITE_BID : SkipReason.NEGATIVE_BID;
    }
    bid = price > 0 ? currencies.bid(price, prices.currency()) : 0;
    if (bid > maxBid) {
      return SkipReason.MAX_BID;
    }
    floor = 0;
    if (floorCell.value() != null) {
      double logged = prices.read(floorCell);
      if (logged > 0 && logged < TOO_HIGH) {
        floor = currencies.floor(logged);
      } else if (logged != 0
          && !(Double.isNaN(logged) && Prices.isMissingOrNaN(floorCell.text()))) {
        return SkipReason.UNREADABLE_FLOOR;
      }
    }
    if (paidCell != null) {
      paid = price > 0 ? readPaid(paidCell) * bid / price : 0;
    }
    return null;
  }

  /** What was paid only serves a check, so a bad cell rejects no row. */
  private double readPaid(Cell cell) {
    double logged = prices.read(cell);
    if (Double.isNaN(logged)) {
      return Prices.isMissingOrNaN(cell.text()) ? 0 : Double.NaN;
    }
    return logged >= 0 && logged < TOO_HIGH ? logged : Double.NaN;
  }

  private String cellsAsText(SkipReason reason) {
    Stream<Cell> atFault =
        reason == SkipReason.UNREADABLE_FLOOR
            ? Stream.of(floorCell)
            : reason == SkipReason.UNREADABLE_TIMESTAMP ? Stream.of(timestampCell) : Stream.empty();
    return Stream.of(ids.parts().stream(), Stream.of(adUnitCell, advertiserCell, bidCell), atFault)
        .flatMap(cells -> cells)
        .map(cell -> RowCounts.brief(Objects.toString(cell.value(), "")))
        .collect(Collectors.joining(", "));
  }

  /** Where the auction falls in [0, 1), by a seeded hash of its id. This is also its identity. */
  public double position() {
    return ids.position();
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
    return bid;
  }

  /** The floor likewise, or 0. */
  public double floor() {
    return floor;
  }

  /** Whether the settings name a column for {@link #paid}. */
  public boolean readsPaid() {
    return paidCell != null;
  }

  /** What the row says was paid, converted as its bid is: 0 if nothing, NaN if it is unreadable. */
  public double paid() {
    return paid;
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
          if (!rows.schemaless() || rows.columns().contains(column)) {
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
