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
import java.util.Arrays;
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
  private final boolean hasPackages;
  private @Nullable Timestamps timestamps;
  private List<@Nullable Meaning> known = List.of();
  private long rowsBefore;

  /**
   * By meaning: what a unit of its currency is worth, or NaN while its rows each need a closer
   * look.
   */
  private double[] rates = new double[0];

  private final KindNumbers kinds = new KindNumbers(bids);

  // For each row: why it gives no bid, and what its prices add to its marks.
  private final @Nullable SkipReason[] reasons = new SkipReason[Batch.MAX_ROWS];
  private final int[] outcomes = new int[Batch.MAX_ROWS];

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
            mapping.currency.stream().<Cell>map(columns).toList(),
            columns.apply(mapping.floorCurrency),
            tally);
    prices =
        new PriceCells(
            batch,
            bids,
            columns.apply(mapping.bid),
            columns.apply(mapping.floor),
            paid,
            paid != Column.ABSENT
                && (!mapping.paid.optional() || source.shows(found.get(mapping.paid))),
            spelled,
            currencies,
            settings);
    ids = new AuctionIds(batch, mapping, columns, meanings.adUnit, options.seed());
    hasVendor = !mapping.vendor.columns().isEmpty();
    hasPackages = mapping.packages != null;
    bids.bidsAlone = !hasVendor && !tellsWins && !prices.hasMore();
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

  /**
   * Reads the next batch of rows, if there is one. Each step is a short loop over a few arrays, and
   * calls out only for a row that is unusual, or the first of its kind.
   */
  boolean next() throws IOException {
    bids.size = 0;
    int size = batch.next();
    if (size == 0) {
      return false;
    }
    Derived<Meaning> meaning = meanings.update(size);
    meet(meaning.results());
    int[] meaningOf = meaning.column.ids;
    ids.update(size);
    prices.update(size);
    prices.convert(meaningOf, rates, size);
    check(meaningOf, size);
    if (!bids.bidsAlone) {
      readSales(meaningOf, size);
    }
    sort(meaningOf, size);
    if (hasVendor || hasPackages) {
      finish(meaningOf, size);
    }
    ids.place(bids.positions, size);
    bids.size = size;
    tally.rows += size;
    rowsBefore += size;
    return true;
  }

  /** Makes room for new meanings. Where their ids start anew, so do the kinds. */
  private void meet(List<@Nullable Meaning> all) {
    int kept = all == known ? rates.length : 0;
    known = all;
    if (all.size() > kept) {
      rates = Arrays.copyOf(rates, 2 * all.size());

      Arrays.fill(rates, kept, rates.length, Double.NaN);
      kinds.resize(rates.length, kept);
    }
  }

  private Meaning meaning(int id) {
    return requireNonNull(known.get(id));
  }

  /** Finds the rows that give no bid. */
  private void check(int[] meaningOf, int size) {
    Arrays.fill(outcomes, 0, size, PriceCells.AS_IT_IS);
    for (int row = nextInDoubt(0, size); row < size; row = nextInDoubt(row + 1, size)) {
      lookCloser(row, meaningOf[row]);
    }
  }

  private int nextInDoubt(int from, int size) {
    double[] converted = bids.bids;
    long[] auctions = ids.hashes;
    for (int row = from; row < size; row++) {
      if (Double.isNaN(converted[row])
          || auctions[row] == Cell.NO_ID
          || batch.skipped(row) != null) {
        return row;
      }
    }
    return size;
  }

  private void lookCloser(int row, int id) {
    batch.row = row;
    Meaning meaning = meaning(id);
    SkipReason reason = batch.skipped(row) != null ? batch.skipped(row) : meaning.unwanted;
    if (reason == null && ids.hashes[row] == Cell.NO_ID) {
      ids.requireExact();
      reason = SkipReason.MISSING_AUCTION_ID;
    }
    reason =
        reason != null
            ? reason
            : meaning.unnamed != null ? meaning.unnamed : prices.readBid(row, meaning);
    if (reason != null) {
      reject(row, reason);
    } else if (meaning.bidRate != 0) {
      rates[id] = meaning.bidRate;
    }
  }

  private void reject(int row, SkipReason reason) {
    reasons[row] = reason;
    outcomes[row] = PriceCells.NOT_READ;
  }

  private void readSales(int[] meaningOf, int size) {
    for (int row = 0; row < size; row++) {
      if (outcomes[row] != PriceCells.NOT_READ) {
        Meaning meaning = meaning(meaningOf[row]);
        if (prices.readFloor(row, meaning)) {
          outcomes[row] = prices.readPayment(row, meaning);
        } else {
          reject(row, SkipReason.UNREADABLE_FLOOR);
        }
      }
    }
  }

  /** Gives each row its kind, and counts those that are no bid. */
  private void sort(int[] meaningOf, int size) {
    for (int row = kinds.giveKnown(meaningOf, outcomes, 0, size);
        row < size;
        row = kinds.giveKnown(meaningOf, outcomes, row + 1, size)) {
      int id = meaningOf[row];
      bids.kindOf[row] =
          outcomes[row] == PriceCells.NOT_READ
              ? setAside(row, id)
              : kinds.of(id, meaning(id), outcomes[row]);
    }
  }

  /**
   * Counts a row that gives no bid. A winner that is filtered out or rejected still shows that its
   * auction was won.
   */
  private int setAside(int row, int id) {
    batch.row = row;
    Meaning meaning = meaning(id);
    boolean unparsed = batch.skipped(row) != null;
    boolean notice = !unparsed && Marks.any(meaning.marks, Marks.NOTICE);
    skip(notice ? SkipReason.NO_BIDS : requireNonNull(reasons[row]), unparsed);
    if (unparsed
        || !Marks.any(meaning.marks, Marks.NOTICE | Marks.WON)
        || meaning.kind == null
        || ids.hashes[row] == Cell.NO_ID) {
      return BidBatch.NONE;
    }
    bids.bids[row] = 0;
    bids.floors[row] = 0;
    bids.loggedFloors[row] = 0;
    bids.paid[row] = 0;
    return kinds.of(id, meaning, PriceCells.NOT_READ);
  }

  /** Does what only packages and vendors need. A vendor's notice is no bid, however sound it is. */
  private void finish(int[] meaningOf, int size) {
    for (int row = 0; row < size; row++) {
      Meaning meaning = meaning(meaningOf[row]);
      if (meaning.place != null) {
        ids.setApart(row, meaning.place.hash());
      }
      if (!hasVendor || outcomes[row] == PriceCells.NOT_READ) {
        continue;
      }
      if (Marks.any(meaning.marks, Marks.NOTICE)) {
        tally.skip(SkipReason.NO_BIDS);
      } else {
        tally.vendor().add(meaning.note, requireNonNull(meaning.kind).advertiser());
      }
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
