package dealsmith.io.input.row;

import static java.util.Objects.requireNonNull;

import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.vendor.Marks;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one source's batches of rows into batches of bids. Every other row is counted in the tally,
 * by reason, and is kept as a notice if it tells how an auction ended.
 */
final class BidReader {
  final BidBatch bids = new BidBatch();
  final Batch batch;
  final AuctionIds ids;
  final Clock clock;

  private final String source;
  private final InputSettings.Text spelling;
  private final RowCounts tally;
  private final Meanings meanings;
  private final PriceCells prices;
  private final Column timestamp;
  private final boolean hasVendor;
  private @Nullable Timestamps timestamps;
  private List<@Nullable Meaning> known = List.of();
  private long rowsBefore;

  /**
   * Chooses a source's columns.
   *
   * @param found the column of each field that the source has
   */
  BidReader(
      BidRows.Source source,
      Mapping mapping,
      Map<Mapping.Field, String> found,
      BidRows.Options options,
      RowCounts tally) {
    this.source = source.name();
    this.tally = tally;
    InputSettings settings = mapping.settings;
    spelling = settings.text();
    SourceCursor rows = source.rows();
    List<String> stored =
        found.values().stream()
            .filter(name -> !source.partitions().containsKey(name) || rows.columns().contains(name))
            .distinct()
            .toList();
    batch = rows.batches(stored);
    Map<String, Column> byName = new HashMap<>();
    found
        .values()
        .forEach(
            name ->
                byName.put(
                    name,
                    stored.contains(name)
                        ? batch.columns().get(stored.indexOf(name))
                        : Column.constant(source.partitions().getOrDefault(name, ""))));
    Function<Mapping.Field, Column> columns =
        field -> byName.getOrDefault(found.get(field), Column.ABSENT);
    timestamp = columns.apply(mapping.timestamp);
    Days days = options.days();
    clock =
        new Clock(
            columns.apply(mapping.clock),
            source.name(),
            spelling,
            days == null ? spelling.zone() : days.zone(),
            tally);
    List<String> preview =
        Stream.of(mapping.bid, mapping.floor, mapping.paid)
            .filter(found::containsKey)
            .flatMap(field -> rows.preview(requireNonNull(found.get(field))).stream())
            .toList();
    Prices spelled = new Prices(spelling.decimalMark(), preview, rows.suggestsDecimalComma());
    boolean tellsWins =
        found.keySet().containsAll(mapping.winner.fields()) && !settings.sales().winner().isBlank();
    meanings =
        new Meanings(
            batch,
            mapping,
            columns,
            tellsWins,
            days == null ? null : () -> outside(days),
            spelled,
            tally);
    // A preset's column holds what each bid would have paid, which says nothing without a winner.
    Column paid =
        tellsWins || !settings.sales().presetPaid() ? columns.apply(mapping.paid) : Column.ABSENT;
    Currencies currencies =
        new Currencies(
            settings.money(),
            mapping.currency.stream().<Cell>map(columns::apply).toList(),
            columns.apply(mapping.floorCurrency),
            tally);
    prices =
        new PriceCells(
            columns.apply(mapping.bid),
            columns.apply(mapping.floor),
            paid,
            paid != Column.ABSENT
                && (!mapping.paid.optional() || source.shows(found.get(mapping.paid))),
            spelled,
            currencies,
            settings);
    ids = new AuctionIds(mapping, columns, meanings.adUnit, options.seed());
    hasVendor = !mapping.vendor.columns().isEmpty();
  }

  private @Nullable SkipReason outside(Days days) {
    Instant moment = timestamp();
    return moment == null
        ? SkipReason.UNREADABLE_TIMESTAMP
        : days.contains(moment) ? null : SkipReason.OTHER_DAY;
  }

  /** The current row's time, if the mapping reads timestamps and the row has one. */
  @Nullable Instant timestamp() {
    if (timestamps == null) {
      timestamps = new Timestamps(spelling.timestampFormat(), spelling.zone());
    }
    return timestamps.read(timestamp);
  }

  /** Reads the next batch of rows, if there is one. It may hold no bid. */
  boolean next() throws IOException {
    bids.size = 0;
    int size = batch.next();
    if (size == 0) {
      return false;
    }
    Derived<Meaning> meaning = meanings.update(size);
    if (meaning.results() != known) {
      known = meaning.results();
      bids.kinds = new ArrayList<>();
    }
    prices.update();
    read(meaning.column.ids, size);
    tally.rows += size;
    rowsBefore += size;
    return true;
  }

  private void read(int[] meaningOf, int size) {
    for (int row = 0; row < size; row++) {
      batch.row = row;
      SkipReason unparsed = batch.skipped(row);
      if (unparsed != null) {
        skip(unparsed, true);
        continue;
      }
      Meaning meaning = requireNonNull(known.get(meaningOf[row]));
      ids.look();
      SkipReason reason =
          meaning.unwanted != null
              ? meaning.unwanted
              : !ids.read()
                  ? SkipReason.MISSING_AUCTION_ID
                  : meaning.unnamed != null ? meaning.unnamed : prices.read(row, meaning, bids);
      if (reason != null || Marks.any(meaning.marks, Marks.NOTICE)) {
        setAside(meaning, reason);
      } else {
        add(meaning, prices.outcome);
        if (hasVendor) {
          tally.vendor().add(meaning.note, requireNonNull(meaning.kind).advertiser());
        }
      }
    }
  }

  /** Completes the next place in the bids, which has its prices. */
  private void add(Meaning meaning, int outcome) {
    if (meaning.place != null) {
      ids.setApart(meaning.place.hash());
    }
    if (meaning.kinds[outcome] == 0) {
      addKind(meaning, outcome);
    }
    bids.kindOf[bids.size] = meaning.kinds[outcome] - 1;
    bids.positions[bids.size] = ids.position();
    bids.rows[bids.size++] = batch.row;
  }

  private void addKind(Meaning meaning, int outcome) {
    BidKind kind = requireNonNull(meaning.kind);
    int marks = PriceCells.marks(kind.marks(), outcome);
    bids.kinds.add(
        marks == kind.marks()
            ? kind
            : new BidKind(
                kind.adUnit(),
                kind.member(),
                kind.advertiser(),
                kind.deal(),
                marks,
                kind.floorKey(),
                kind.labels()));
    meaning.kinds[outcome] = bids.kinds.size();
  }

  /**
   * Counts a row that gives no bid. A winner that is filtered out or rejected still shows that its
   * auction was won.
   */
  private void setAside(Meaning meaning, @Nullable SkipReason reason) {
    boolean notice = Marks.any(meaning.marks, Marks.NOTICE);
    skip(reason == null || notice ? SkipReason.NO_BIDS : reason, false);
    if (reason == null) {
      add(meaning, prices.outcome);
    } else if ((notice || Marks.any(meaning.marks, Marks.WON))
        && meaning.kind != null
        && ids.read()) {
      bids.bids[bids.size] = 0;
      bids.floors[bids.size] = 0;
      bids.loggedFloors[bids.size] = 0;
      bids.paid[bids.size] = 0;
      add(meaning, PriceCells.NOT_READ);
    }
  }

  private void skip(SkipReason reason, boolean unparsed) {
    tally.skip(reason);
    if (reason.rejected() && tally.wantsExample()) {
      tally.add(
          new RowCounts.Example(
              source,
              rowsBefore + batch.row + 1,
              reason,
              unparsed ? RowCounts.brief(batch.raw(batch.row)) : cellsAsText(reason)));
    }
  }

  private String cellsAsText(SkipReason reason) {
    List<Cell> cells = new ArrayList<>(ids.parts());
    cells.addAll(List.of(meanings.adUnit, meanings.advertiser, prices.bids.column));
    if (reason == SkipReason.UNREADABLE_FLOOR || reason == SkipReason.UNREADABLE_TIMESTAMP) {
      cells.add(reason == SkipReason.UNREADABLE_FLOOR ? prices.floors.column : timestamp);
    }
    return cells.stream()
        .map(cell -> RowCounts.brief(Objects.toString(cell.value(), "")))
        .collect(Collectors.joining(", "));
  }
}
