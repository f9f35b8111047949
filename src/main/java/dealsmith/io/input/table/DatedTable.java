package dealsmith.io.input.table;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dealsmith.io.input.row.RowCounts;
import dealsmith.io.text.Figures;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.AtomicType;

/** A catalog table at its current version, whose rows belong to days. */
public final class DatedTable {
  /**
   * How rows get their days.
   *
   * @param zone where days start and end
   * @param clock the zone of timestamps that name none
   */
  public record Dating(String column, ZoneId zone, ZoneId clock) {}

  /** A digest of some files that bear on these days and no others. */
  public record FileGroup(Span days, String digest) {}

  /** The number of some rows and the sum of their hashes, whatever their order and their files. */
  public record Checksum(long rows, String sum) {
    Checksum plus(Checksum other) {
      return new Checksum(
          rows + other.rows, new BigDecimal(sum).add(new BigDecimal(other.sum)).toPlainString());
    }
  }

  /** What a scan found: each day's checksum, and a warning if some rows have no day. */
  public record Census(Map<LocalDate, Checksum> days, Optional<String> undated) {}

  private final String name;
  private final Snapshot snapshot;
  private final Dataset<Row> rows;
  private final DayColumn day;

  /** The rows of the named table that meet {@code input.table-filter}. */
  public DatedTable(String name, String filter, Dating dating) {
    this.name = name;
    snapshot = Snapshot.of(name);
    rows = Catalog.within(name, snapshot.rows(), filter);
    day = DayColumn.of(name, rows.schema(), dating);
  }

  /** Whether every scan sees the same rows, whatever is written meanwhile. */
  public boolean frozen() {
    return snapshot.frozen();
  }

  public Dataset<Row> rows() {
    return rows;
  }

  public Dataset<Row> rows(List<LocalDate> days) {
    return rows.where(day.on(days));
  }

  /** Its files, for the wanted days at least. It is empty if the table's metadata does not tell. */
  public Optional<Set<FileGroup>> files(Span wanted) {
    return Catalog.reading(name, () -> snapshot.files().apply(day, wanted).map(this::groups));
  }

  private Set<FileGroup> groups(Dataset<Row> files) {
    return files
        .groupBy(col("low"), col("high"))
        .agg(sumOf(functions.xxhash64(col("file"))))
        .collectAsList()
        .stream()
        .map(
            row -> new FileGroup(day.between(row.getString(0), row.getString(1)), row.getString(2)))
        .collect(Collectors.toSet());
  }

  /** Scans the given columns on the given days. Only a scan of all days meets rows without one. */
  public Census census(List<Span> spans, List<String> columns) {
    List<Row> groups =
        Catalog.reading(
            name,
            () ->
                rows.where(day.covering(spans))
                    .groupBy(day.label(day.column()))
                    .agg(functions.count(lit(1)), sumOf(hash(columns)), functions.max(day.column()))
                    .collectAsList());
    Map<LocalDate, Checksum> days = new TreeMap<>();
    List<Row> undated = new ArrayList<>();
    for (Row group : groups) {
      Optional<LocalDate> date = DayColumn.day(group.getString(0));
      if (date.isEmpty()) {
        undated.add(group);
      } else if (spans.stream().anyMatch(span -> span.contains(date.get()))) {
        days.merge(date.get(), new Checksum(group.getLong(1), group.getString(2)), Checksum::plus);
      }
    }
    return new Census(
        days, Optional.of(undated).filter(found -> !found.isEmpty()).map(this::warning));
  }

  private String warning(List<Row> undated) {
    return "The column "
        + day.name()
        + " of "
        + name
        + " names no day in "
        + Figures.count(undated.stream().mapToLong(group -> group.getLong(1)).sum(), "row")
        + ", which no night reads. One value is "
        + RowCounts.brief(
            undated.stream()
                .filter(group -> !group.isNullAt(3))
                .map(group -> group.get(3).toString())
                .sorted()
                .findFirst()
                .orElse("NULL"))
        + ", and "
        + DayColumn.remedy();
  }

  /**
   * Stored results depend on this recipe, so it must not change. A null adds nothing to the hash,
   * so a new column leaves the old rows as they were.
   */
  private Column hash(List<String> columns) {
    List<Column> parts = new ArrayList<>();
    for (String column : columns.stream().sorted().toList()) {
      Column value = DayColumn.named(column);
      parts.add(functions.when(value.isNotNull(), column));
      parts.add(
          rows.schema().apply(column).dataType() instanceof AtomicType
              ? value
              : functions.to_json(value));
    }
    return functions.xxhash64(parts.toArray(Column[]::new));
  }

  private static Column sumOf(Column hash) {
    return functions.sum(hash.cast("decimal(20,0)")).cast("string");
  }
}
