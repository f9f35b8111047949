package dealsmith.io.input.row;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.ColumnNames;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.source.JsonLayout;
import dealsmith.io.input.vendor.Vendor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The column mapping and the row filter, before they meet a file. */
public final class Mapping {
  private static final int COLUMNS_LISTED = 60;

  /** A field of a bid, and the columns that may hold it. */
  record Field(String setting, List<String> names, boolean optional) {
    static Field of(String setting, String spec) {
      boolean optional = spec.endsWith("?");
      List<String> names =
          spec.isEmpty()
              ? List.of()
              : List.of(spec.substring(0, spec.length() - (optional ? 1 : 0)).split("\\|", -1));
      return new Field("input.columns." + setting, names, optional || spec.isEmpty());
    }
  }

  final InputSettings settings;
  final List<RowFilter> filters;
  final RowFilter winner;
  final RowFilter committed;
  final Vendor vendor;
  final Field bid;
  final Field adUnit;
  final Field advertiser;
  final List<Field> currency;
  final Field record;
  final Field floor;
  final Field floorCurrency;
  final Field paid;
  final Field deal;
  final Field timestamp;
  final Field arm;
  final List<Field> segment;

  /** Where the log's period is read from. A source in which that is unclear goes without. */
  final Field clock;

  final @Nullable PackageIndex packages;
  final List<Field> auctionId;
  private final List<Field> filtered;
  @Nullable AuctionNotes notes;
  AuctionNotes.@Nullable Verdict verdict;

  /** Compiles the settings, with or without the rule that every row has to have a time. */
  public Mapping(InputSettings settings, boolean timestamps) {
    this.settings = settings;
    InputSettings.Columns columns = settings.columns();
    filters =
        List.of(
            new RowFilter("input.filter", settings.filter(), settings.text()),
            new RowFilter("input.extra-filter", settings.extraFilter(), settings.text()));
    winner = new RowFilter("input.winner", settings.sales().winner(), settings.text());
    String commits = settings.sales().committed();
    committed =
        new RowFilter("input.committed", commits.equals("none") ? "" : commits, settings.text());
    vendor = Vendor.of(settings.sales().preset(), settings.text().jsonLayout());
    bid = Field.of("bid", columns.bid());
    adUnit = Field.of("ad-unit", columns.adUnit());
    advertiser = Field.of("advertiser", columns.advertiser());
    currency = nearestFirst(Field.of("currency", columns.currency()), bid);
    record = Field.of("record", columns.record());
    floor = Field.of("floor", columns.floor());
    floorCurrency = Field.of("floor-currency", columns.floorCurrency());
    paid = Field.of("paid", columns.paid());
    deal = Field.of("deal", columns.deal());
    packages =
        settings.packages().patterns().isEmpty() ? null : new PackageIndex(settings.packages());
    timestamp = Field.of("timestamp", timestamps ? columns.timestamp() : "");
    arm = Field.of("arm", columns.arm());
    segment =
        settings.segments().columns().stream()
            .map(spec -> Field.of("", spec))
            .map(field -> new Field("ad-units.split-by", field.names, field.optional))
            .toList();
    List<String> times = Field.of("timestamp", columns.timestamp()).names;
    clock =
        new Field(
            "the period",
            times.isEmpty()
                ? times
                : Stream.concat(times.stream(), Stream.of("date", "dt")).toList(),
            true);
    auctionId = columns.auctionId().stream().map(spec -> Field.of("auction-id", spec)).toList();
    filtered =
        Stream.concat(filters.stream(), Stream.of(winner, committed))
            .flatMap(condition -> condition.fields().stream())
            .toList();
  }

  /** The field for a column that the vendor's reader looks at. */
  static Field vendorField(String column) {
    return new Field("input.preset", List.of(column), true);
  }

  /** An optional field is looked for beside a nested bid too, and at each level above it. */
  private static List<Field> nearestFirst(Field field, Field bid) {
    List<Field> fields = new ArrayList<>();
    for (String path : field.optional && !field.names.isEmpty() ? bid.names : List.<String>of()) {
      for (int dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
        String parent = path.substring(0, dot + 1);
        fields.add(
            new Field(field.setting, field.names.stream().map(parent::concat).toList(), true));
      }
    }
    fields.add(field);
    return fields;
  }

  /** Makes a read note the record that each auction's rows came in. */
  public Mapping noting(AuctionNotes into) {
    notes = into;
    return this;
  }

  /** Makes a read follow what an earlier one found out about its auctions. */
  public Mapping knowing(AuctionNotes.Verdict found) {
    verdict = found;
    return this;
  }

  /** What may surprise the user in how the conditions meet a source with these columns. */
  List<String> warnings(SourceCursor rows, Map<Field, String> found, Set<String> partitions) {
    List<String> warnings = new ArrayList<>();
    if (!settings.filter().contains(settings.presetFilter())
        && !settings.extraFilter().contains(settings.presetFilter())) {
      warnings.add(
          "input.filter replaces the preset's filter, so bids that could not have served may count."
              + " To add to it, set input.extra-filter instead. The preset's is: "
              + settings.presetFilter());
    }
    if (!found.keySet().containsAll(winner.fields()) && settings.sales().requiresWinners()) {
      warnings.add(
          "A file lacks a column of input.winner, so all its auctions count as won by a bid.");
    }
    if (rows.schemaless()
        && settings.text().jsonLayout() == JsonLayout.PLAIN
        && !rows.columns().isEmpty()) {
      for (Field field : filtered) {
        String name = found.get(field);
        if (!field.optional && !rows.columns().contains(name) && !partitions.contains(name)) {
          warnings.add(
              field.setting
                  + " reads "
                  + name
                  + ", which a file's first records do not have, so it counts as NULL where it is"
                  + " absent. Check its spelling, and give a nested field its whole path.");
        }
      }
    }
    return warnings;
  }

  /** All fields, the bid first. */
  List<Field> fields() {
    return Stream.of(
            List.of(bid),
            auctionId,
            List.of(adUnit, advertiser),
            currency,
            List.of(floor, floorCurrency, paid, deal, arm, timestamp, record),
            segment,
            filtered,
            vendor.columns().stream().map(Mapping::vendorField).toList())
        .flatMap(List::stream)
        .toList();
  }

  /** Every column name that it looks for. */
  public List<String> names() {
    return fields().stream().flatMap(field -> field.names.stream()).toList();
  }

  /** The columns that it reads from a source. */
  public Collection<String> columnsIn(SourceCursor rows) {
    return resolve(rows, Set.of()).values();
  }

  /**
   * The column that holds each field that a source has. A missing one that is needed is an error.
   */
  Map<Field, String> resolve(SourceCursor rows, Set<String> partitions) {
    List<String> columns = new ArrayList<>(rows.columns());
    partitions.stream()
        .filter(name -> ColumnNames.matching(name, rows.columns()).isEmpty())
        .forEach(columns::add);
    Map<Field, String> found = new LinkedHashMap<>();
    List<Field> missing = new ArrayList<>();
    for (Field field : fields()) {
      List<String> matches =
          field.names.stream()
              .map(name -> ColumnNames.matching(name, columns))
              .filter(names -> !names.isEmpty())
              .findFirst()
              .orElse(List.of());
      if (matches.size() > 1) {
        throw DealsmithException.input(
            "the columns "
                + matches
                + " all match "
                + field.setting
                + ". Rename one, or give that setting the exact name.");
      } else if (matches.size() == 1) {
        found.put(field, matches.get(0));
      } else if (rows.schemaless() && !field.names.isEmpty() && mayComeLater(field, columns)) {
        found.put(field, field.names.get(0));
      } else if (!field.optional) {
        missing.add(field);
      }
    }
    clock.names.stream()
        .map(name -> ColumnNames.matching(name, rows.columns()))
        .filter(names -> names.size() == 1)
        .findFirst()
        .ifPresent(names -> found.put(clock, names.get(0)));
    if (!missing.isEmpty()) {
      throw missing(missing, columns, rows.missingColumnHint());
    }
    return found;
  }

  /** JSON leaves out what is null, and an empty array hides the fields of its elements. */
  private boolean mayComeLater(Field field, List<String> seen) {
    return field.optional
        || filtered.contains(field)
        || seen.isEmpty()
        || seen.stream().anyMatch(column -> field.names.get(0).startsWith(column + "."));
  }

  private DealsmithException missing(List<Field> fields, List<String> columns, String hint) {
    return DealsmithException.input(
        "there is no column "
            + fields.stream()
                .map(field -> String.join(" or ", field.names))
                .collect(Collectors.joining(", "))
            + ". The columns found are: "
            + columns.stream()
                .limit(COLUMNS_LISTED)
                .map(RowCounts::brief)
                .collect(Collectors.joining(", "))
            + (columns.size() > COLUMNS_LISTED ? ", ..." : "")
            + ". Set "
            + fields.stream().map(Field::setting).distinct().collect(Collectors.joining(", "))
            + " to match, or leave the file out with input.files. "
            + hint
            + settings.hint());
  }
}
