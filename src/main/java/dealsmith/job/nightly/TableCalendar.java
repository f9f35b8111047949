package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.TableLog;
import dealsmith.io.input.table.DatedTable;
import dealsmith.io.input.table.DatedTable.Census;
import dealsmith.io.input.table.DatedTable.Checksum;
import dealsmith.io.input.table.DatedTable.FileGroup;
import dealsmith.io.input.table.Span;
import dealsmith.io.text.Figures;
import dealsmith.job.sample.StrayDays;
import dealsmith.job.settings.Settings;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A catalog table, whose rows go to days by {@code nightly.day-column}.
 *
 * <p>A day stands while the checksum of its rows does, so a compaction redoes nothing. Checksums
 * are remembered, and taken again only for the days whose files the table's metadata shows as
 * changed.
 */
final class TableCalendar implements LogCalendar {
  /**
   * The checksums of the days in a span, while the table had these files.
   *
   * @param recipe a digest of the table's name and schema, and of the settings that read it
   */
  private record KnownChecksums(
      String recipe,
      Span span,
      Set<FileGroup> files,
      Map<String, Checksum> days,
      @Nullable String undated) {
    KnownChecksums {
      // A cache that lacks a field fails to load, like any damaged cache.
      Stream.of(recipe, span, files, days).forEach(Objects::requireNonNull);
    }
  }

  private final String name;
  private final Settings settings;
  private final Span wanted;
  private final NavigableMap<LocalDate, Long> stray;
  private final DatedTable table;
  private final List<String> columns;
  private final NavigableMap<LocalDate, Checksum> checksums = new TreeMap<>();

  TableCalendar(
      Storage storage,
      NightlyJob.Request request,
      Settings settings,
      NightlyJob.Listener listener) {
    name = request.input();
    this.settings = settings;
    Settings.Schedule schedule = settings.nightly();
    if (schedule.byTimestamp() || !schedule.marker().isEmpty()) {
      throw DealsmithException.usage(
          "Setting "
              + (schedule.byTimestamp() ? "nightly.layout" : "nightly.marker")
              + " is for files, and "
              + name
              + " is a table. Leave it out, and use nightly.day-column and"
              + " nightly.complete-after.");
    }
    table =
        new DatedTable(
            name,
            settings.input().tableFilter(),
            new DatedTable.Dating(
                schedule.dayColumn(), schedule.zone(), settings.input().text().zone()));
    columns = log(name, table.rows(), settings).columns();
    wanted =
        new Span(request.from().toEpochDay() - schedule.windowDays() + 1, request.to().toEpochDay())
            .within(Span.ALL);
    Optional<String> undated =
        survey(
            new CacheFile<>(storage, request.output(), "table-days.json", KnownChecksums.class),
            listener);
    if (checksums.isEmpty()) {
      throw DealsmithException.input(
          "The table "
              + name
              + " has no rows for the days asked for. "
              + undated.orElse("Check nightly.day-column and input.table-filter."));
    }
    undated.ifPresent(listener::warning);
    Map<LocalDate, Long> rows = new TreeMap<>();
    checksums.forEach((day, sum) -> rows.put(day, sum.rows()));
    stray = StrayDays.among(rows, rows.keySet());
    checksums.keySet().removeAll(stray.keySet());
  }

  @Override
  public NavigableMap<LocalDate, Long> stray() {
    return stray;
  }

  @Override
  public boolean lacks(LocalDate day) {
    return wanted.contains(day) && !checksums.containsKey(day);
  }

  /** Finds the checksums of the wanted days, and returns the warning about rows without a day. */
  private Optional<String> survey(CacheFile<KnownChecksums> cache, NightlyJob.Listener listener) {
    Optional<Set<FileGroup>> files = table.files(wanted);
    String recipe =
        Fingerprint.of(
            List.of(),
            List.of(
                name,
                table.rows().schema().catalogString(),
                settings.values().get("input"),
                settings.nightly().dayColumn(),
                settings.nightly().zone().getId()));
    Optional<KnownChecksums> known =
        files.flatMap(now -> cache.load()).filter(it -> it.recipe.equals(recipe));
    List<Span> stale =
        Span.joined(
            known.map(it -> changes(it, files.orElseThrow())).orElse(List.of(Span.ALL)).stream()
                .map(wanted::within)
                .toList());
    known.ifPresent(it -> it.days.forEach((day, sum) -> checksums.put(LocalDate.parse(day), sum)));
    checksums
        .keySet()
        .removeIf(
            day -> !wanted.contains(day) || stale.stream().anyMatch(span -> span.contains(day)));
    Optional<String> undated =
        known.map(KnownChecksums::undated).filter(it -> !stale.contains(Span.ALL));
    if (stale.isEmpty()) {
      return undated;
    }
    Census census = table.census(stale, columns);
    listener.progress(
        "Took the checksums of " + Figures.count(census.days().size(), "day") + " of " + name);
    checksums.putAll(census.days());
    undated = census.undated().isPresent() ? census.undated() : undated;
    // A look at some past days does not displace what is known of all of them.
    if (files.isPresent() && known.filter(it -> it.span.last() > wanted.last()).isEmpty()) {
      Map<String, Checksum> days = new TreeMap<>();
      checksums.forEach((day, sum) -> days.put(day.toString(), sum));
      cache.save(new KnownChecksums(recipe, wanted, files.get(), days, undated.orElse(null)));
    }
    return undated;
  }

  /** The days that are not known, and those on which a file came or went. */
  private static List<Span> changes(KnownChecksums known, Set<FileGroup> files) {
    List<Span> days =
        new ArrayList<>(
            List.of(
                new Span(Span.ALL.first(), known.span.first() - 1),
                new Span(known.span.last() + 1, Span.ALL.last())));
    Stream.concat(known.files.stream(), files.stream())
        .filter(group -> known.files.contains(group) != files.contains(group))
        .forEach(group -> days.add(group.days()));
    return days;
  }

  @Override
  public NavigableSet<LocalDate> days() {
    return checksums.navigableKeySet();
  }

  @Override
  public Selection select(List<LocalDate> days) {
    return new Selection(
        days.stream()
            .map(day -> List.of(day.toString(), requireNonNull(checksums.get(day))))
            .toList(),
        reading ->
            log(
                LogCalendar.name(name + " on " + days.get(days.size() - 1), days),
                table.rows(days),
                reading));
  }

  /** A table without versions cannot be held still, so its rows are checked again. */
  @Override
  public boolean heldStill(List<LocalDate> days) {
    if (table.frozen()) {
      return true;
    }
    Map<LocalDate, Checksum> now =
        table
            .census(Span.joined(days.stream().map(day -> Span.of(day, day)).toList()), columns)
            .days();
    boolean still = true;
    for (LocalDate day : days) {
      Checksum sum = now.getOrDefault(day, new Checksum(0, "0"));
      still &= sum.equals(checksums.put(day, sum));
    }
    return still;
  }

  private static TableLog log(String shown, Dataset<Row> rows, Settings settings) {
    return new TableLog(shown, rows, settings.input(), settings.sampling().seed());
  }
}
