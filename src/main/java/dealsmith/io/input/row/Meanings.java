package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.io.input.settings.SaleSettings;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.input.vendor.Note;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out the {@link Meaning} of one source's rows, once for each combination of the values that
 * bear on it.
 */
final class Meanings {
  static final int MAX_NAME = 1000;

  final Column adUnit;
  final Column advertiser;

  private final Batch batch;
  private final Mapping mapping;
  private final RowCounts tally;
  private final Column deal;
  private final Column arm;
  private final List<Cell> segment;

  /**
   * The columns that are worked out first, each of which is null where its answer is the usual one.
   */
  private final List<Derived<?>> stages = new ArrayList<>();

  private final List<Column> filters = new ArrayList<>();
  private final Column notes;
  private final Column committed;
  private final @Nullable Column won;
  private final Derived<Meaning> all;

  /**
   * For a batch's columns.
   *
   * @param tellsWins whether the source has the columns of {@code input.winner}
   * @param onOtherDay why the current row is not of the days to read, or null to read all days
   */
  Meanings(
      Batch batch,
      Mapping mapping,
      Function<Mapping.Field, Column> columns,
      boolean tellsWins,
      @Nullable Supplier<@Nullable SkipReason> onOtherDay,
      Prices prices,
      RowCounts tally) {
    this.batch = batch;
    this.mapping = mapping;
    this.tally = tally;
    Column logged = columns.apply(mapping.adUnit);
    adUnit = logged == Column.ABSENT ? Column.constant("all") : logged;
    advertiser = columns.apply(mapping.advertiser);
    deal = columns.apply(mapping.deal);
    arm = columns.apply(mapping.arm);
    segment = mapping.segment.stream().<Cell>map(columns).toList();
    for (RowFilter filter : mapping.filters) {
      filters.add(condition(filter, columns, prices, null, SkipReason.FILTER));
    }
    if (onOtherDay != null) {
      filters.add(stage(List.of(columns.apply(mapping.timestamp)), onOtherDay));
    }
    filters.removeIf(filter -> filter == Column.ABSENT);
    Supplier<Note> vendor = mapping.vendor.notes(name -> columns.apply(Mapping.vendorField(name)));
    notes =
        stage(
            mapping.vendor.columns().stream().map(Mapping::vendorField).map(columns).toList(),
            vendor);
    won = tellsWins ? condition(mapping.winner, columns, prices, true, null) : null;
    committed = condition(mapping.committed, columns, prices, true, null);
    // Currencies are among the inputs because a meaning remembers their rates.
    List<Column> inputs =
        new ArrayList<>(
            List.of(adUnit, advertiser, deal, arm, columns.apply(mapping.floorCurrency)));
    Stream.concat(mapping.segment.stream(), mapping.currency.stream())
        .map(columns)
        .forEach(inputs::add);
    stages.forEach(stage -> inputs.add(stage.column));
    all = new Derived<>(batch, inputs, this::read);
  }

  private Column condition(
      RowFilter filter,
      Function<Mapping.Field, Column> columns,
      Prices prices,
      @Nullable Object ifMet,
      @Nullable Object otherwise) {
    BooleanSupplier met = filter.on(columns::apply, prices);
    return stage(
        filter.fields().stream().map(columns).toList(),
        () -> met.getAsBoolean() ? ifMet : otherwise);
  }

  private <T> Column stage(List<Column> inputs, Supplier<@Nullable T> rule) {
    if (inputs.isEmpty()) {
      return Column.ABSENT;
    }
    Derived<T> stage = new Derived<>(batch, inputs, rule);
    stages.add(stage);
    return stage.column;
  }

  /** Works out a new batch. */
  Derived<Meaning> update(int size) {
    stages.forEach(stage -> stage.update(size));
    all.update(size);
    return all;
  }

  private Meaning read() {
    Note note = notes.value() instanceof Note given ? given : Note.NONE;
    int marks = marks(note.marks());
    SkipReason unwanted = null;
    for (int i = 0; unwanted == null && i < filters.size(); i++) {
      unwanted = (SkipReason) filters.get(i).value();
    }
    if (unwanted != null && !Marks.any(marks, Marks.WON | Marks.NOTICE)) {
      return new Meaning(unwanted, null, null, null, note, marks);
    }
    String unit = name(adUnit);
    String buyer = name(advertiser);
    SkipReason unnamed =
        unit == null
            ? SkipReason.MISSING_AD_UNIT
            : buyer == null
                ? SkipReason.MISSING_ADVERTISER
                : Math.max(unit.length(), buyer.length()) > MAX_NAME
                    ? SkipReason.MALFORMED_ROW
                    : null;
    if (unit == null || unit.length() > MAX_NAME) {
      return new Meaning(unwanted, unnamed, null, null, note, marks);
    }
    PackageIndex.Member place = mapping.packages == null ? null : mapping.packages.find(unit);
    BidKind kind =
        new BidKind(
            place == null ? unit : place.packageName(),
            place == null ? null : unit,
            buyer == null || buyer.length() > MAX_NAME ? "" : buyer,
            deal(),
            marks & Marks.CARRIED,
            note.floorKey(),
            Labels.read(arm, segment));
    return new Meaning(unwanted, unnamed, kind, place, note, marks);
  }

  private @Nullable String name(Cell cell) {
    String logged = cell.text();
    String name = logged == null ? null : WholeNumberIds.plain(logged);
    if (!Objects.equals(name, logged)) {
      tally.warn(
          "Ad units or advertisers that are logged like 40.0 are named like 40. Spell them without"
              + " the point in packages and in offers.csv.");
    }
    return name;
  }

  private @Nullable String deal() {
    String id = deal.name();
    return id == null || id.equals("0") || Prices.isMissingOrNaN(id)
        ? null
        : id.substring(0, Math.min(id.length(), MAX_NAME));
  }

  /** Says who won and on what terms, of a row to which its vendor gave some marks. */
  private int marks(int given) {
    SaleSettings settings = mapping.settings.sales();
    int marks = given & ~Marks.LOST;
    if (won == null || (Marks.any(given, Marks.UNTOLD) && settings.presetWinner())) {
      // Without input.winner, the bids are to be taken as they are, whatever became of them.
      marks &= ~Marks.when(Marks.any(given, Marks.LOST), Marks.UNDER_FLOOR);
    } else if (won.value() != null) {
      marks |= Marks.WON;
    } else {
      // Where a floor turned every bid away, nothing was sold, and a lower floor could sell it.
      boolean unsold = (given & (Marks.UNDER_FLOOR | Marks.LOST)) == Marks.UNDER_FLOOR;
      marks |= unsold ? Marks.UNSOLD : Marks.LOST;
    }
    if (!settings.presetCommitted()) {
      marks &= ~(Marks.COMMITTED | Marks.TERMS_STATED);
      marks |= Marks.when(!settings.committed().isBlank(), Marks.TERMS_STATED);
    }
    return marks
        | Marks.when(Marks.any(given, Marks.OWN) || committed.value() != null, Marks.COMMITTED);
  }
}
