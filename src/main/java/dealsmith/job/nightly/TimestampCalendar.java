package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.BidStream;
import dealsmith.io.input.FileLog;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.LogFiles.LogFile;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.Days;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import dealsmith.job.sample.StrayDays;
import dealsmith.job.settings.Settings;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A log whose rows go to days by their timestamps, whatever file they came in.
 *
 * <p>Each new or changed file is read once to learn which days it touches. That is kept beside the
 * results, only to save time: if it is lost or damaged, the files are read again.
 */
final class TimestampCalendar extends FileCalendar {
  private static final Pattern DATE_IN_PATH =
      Pattern.compile(
          "(?<!\\d)(20\\d\\d)[-/]?(0[1-9]|1[0-2])[-/]?(0[1-9]|[12]\\d|3[01])(?=\\D|\\d\\d(\\D|$)|$)");

  /**
   * The number of a file's bids on each day, and what went wrong in reading it, if anything did.
   */
  private record FileDays(Map<String, Long> bids, @Nullable String trouble)
      implements Serializable {}

  /** Each sound file's bids by day, under a digest of the file and of the settings that read it. */
  private record KnownFiles(Map<String, Map<String, Long>> bids) {}

  private final String root;
  private final NavigableMap<LocalDate, Long> stray;
  private final NavigableMap<LocalDate, List<LogFile>> byDay = new TreeMap<>();
  private final List<String> problems = new ArrayList<>();
  private final NavigableMap<LocalDate, List<LogFile>> unreadable = new TreeMap<>();

  TimestampCalendar(
      JavaSparkContext spark, Storage storage, String root, Path results, Settings settings) {
    super(spark, storage, settings);
    this.root = root;
    List<LogFile> files = LogFiles.at(storage, root, settings.input()).files();
    CacheFile<KnownFiles> cache =
        new CacheFile<>(storage, results, "file-days.json", KnownFiles.class);
    Function<LogFile, String> key =
        file ->
            Fingerprint.of(
                List.of(file),
                List.of(settings.values().get("input"), settings.nightly().zone().getId()));
    Map<String, Map<String, Long>> known = cache.load().map(KnownFiles::bids).orElse(Map.of());
    List<LogFile> unread =
        files.stream().filter(file -> !known.containsKey(key.apply(file))).toList();
    Iterator<FileDays> readings = read(spark, unread).iterator();
    Map<String, Map<String, Long>> sound = new TreeMap<>();
    Map<LocalDate, Long> bidsByDay = new TreeMap<>();
    Set<LocalDate> withOwnFile = new TreeSet<>();
    for (LogFile file : files) {
      Map<String, Long> bids = known.get(key.apply(file));
      FileDays reading = bids != null ? new FileDays(bids, null) : readings.next();
      long inFile = reading.bids.values().stream().mapToLong(Long::longValue).sum();
      Set<LocalDate> touched = new TreeSet<>();
      for (Map.Entry<String, Long> count : reading.bids.entrySet()) {
        LocalDate day = LocalDate.parse(count.getKey());
        touched.add(day);
        bidsByDay.merge(day, count.getValue(), Long::sum);
        if (2 * count.getValue() >= inFile) {
          withOwnFile.add(day);
        }
      }
      if (reading.trouble == null) {
        sound.put(key.apply(file), reading.bids);
      } else {
        // The days that it may belong to read it too, and fail or skip it as the settings say.
        dayInPath(file.name())
            .ifPresent(
                day -> {
                  touched.add(day);
                  unreadable.computeIfAbsent(day, none -> new ArrayList<>()).add(file);
                });
        if (touched.isEmpty()) {
          problems.add(
              reading.trouble
                  + " It is not known which day this file belongs to, so any day may be"
                  + " incomplete.");
        }
      }
      touched.forEach(day -> byDay.computeIfAbsent(day, none -> new ArrayList<>()).add(file));
    }
    stray = StrayDays.among(bidsByDay, withOwnFile);
    stray.keySet().removeAll(unreadable.keySet());
    byDay.keySet().removeAll(stray.keySet());
    if (byDay.isEmpty() && problems.isEmpty()) {
      throw DealsmithException.input(
          root
              + " has no bids with a timestamp. Check input.files and input.filter. "
              + settings.input().hint());
    }
    if (!sound.equals(known)) {
      cache.save(new KnownFiles(sound));
    }
  }

  private List<FileDays> read(JavaSparkContext spark, List<LogFile> files) {
    if (files.isEmpty()) {
      return List.of();
    }
    Days all = new Days(null, settings.nightly().zone());
    FileLog.Opening opening =
        new FileLog.Opening(storage, settings.input(), new BidRows.Options(0, all));
    return SparkJobs.collect(
        "Find the days of new files",
        spark
            .parallelize(
                files.stream().map(JavaSerialized::new).toList(),
                Math.min(files.size(), 4 * spark.defaultParallelism()))
            .map(file -> new JavaSerialized<>(read(opening, file.content(), all))));
  }

  private static FileDays read(FileLog.Opening opening, LogFile file, Days all) {
    Map<LocalDate, Long> days = new TreeMap<>();
    try (BidStream bids = opening.stream(file)) {
      for (BidRows row = bids.next(); row != null; row = bids.next()) {
        days.merge(all.dayOf(requireNonNull(row.timestamp())), 1L, Long::sum);
      }
      Map<String, Long> counts = new TreeMap<>();
      days.forEach((day, count) -> counts.put(day.toString(), count));
      return new FileDays(counts, trouble(file, bids.tally(), days.isEmpty()));
    }
  }

  private static @Nullable String trouble(LogFile file, RowCounts tally, boolean noBids) {
    if (tally.refusal().isPresent()) {
      return tally.refusal().get();
    } else if (!tally.damaged().isEmpty()) {
      RowCounts.Damage damage = tally.damaged().get(0);
      return "Cannot read "
          + damage.file()
          + " ("
          + damage.reason()
          + "). Fetch it again, or leave it out with input.files.";
    }
    return noBids && !tally.counts(true).isEmpty()
        ? "Every row of "
            + file.name()
            + " was rejected "
            + tally.counts(true)
            + ". Check input.columns and input.timestamp-format."
        : null;
  }

  /** The last date that a path spells. */
  static Optional<LocalDate> dayInPath(String path) {
    return DATE_IN_PATH
        .matcher(path)
        .results()
        .reduce((earlier, later) -> later)
        .map(
            date ->
                LocalDate.of(Integer.parseInt(date.group(1)), Integer.parseInt(date.group(2)), 1)
                    .plusDays(Integer.parseInt(date.group(3)) - 1L));
  }

  @Override
  public NavigableSet<LocalDate> days() {
    return byDay.navigableKeySet();
  }

  @Override
  public NavigableMap<LocalDate, Long> stray() {
    return stray;
  }

  @Override
  LogFiles files(LocalDate day) {
    return new LogFiles(byDay.getOrDefault(day, List.of()), 0);
  }

  @Override
  String name(LocalDate day) {
    return root + " on " + day;
  }

  /** A file's name may be in another time zone, and rows come late. */
  @Override
  public List<String> unreadableNear(LocalDate day) {
    return Stream.of(day.minusDays(1), day.plusDays(1))
        .flatMap(near -> unreadable.getOrDefault(near, List.of()).stream())
        .map(file -> file.path().getName())
        .toList();
  }

  @Override
  public List<String> problems() {
    return problems;
  }
}
