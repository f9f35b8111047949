package dealsmith.job.nightly;

import dealsmith.io.files.Storage;
import dealsmith.io.input.FileLog;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.LogFiles.LogFile;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.Days;
import dealsmith.job.settings.Settings;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;

/** A log whose days are made of files. */
abstract class FileCalendar implements LogCalendar {
  private final JavaSparkContext spark;
  final Storage storage;
  final Settings settings;

  FileCalendar(JavaSparkContext spark, Storage storage, Settings settings) {
    this.spark = spark;
    this.storage = storage;
    this.settings = settings;
  }

  /** A day's files. */
  abstract LogFiles files(LocalDate day);

  /** What to call a day's log in messages. */
  abstract String name(LocalDate day);

  @Override
  public final Selection select(List<LocalDate> days) {
    List<LogFiles> parts = days.stream().map(this::files).toList();
    List<LogFile> files =
        parts.stream()
            .flatMap(part -> part.files().stream())
            .distinct()
            .sorted(Comparator.comparing(LogFile::uri))
            .toList();
    LocalDate last = days.get(days.size() - 1);
    Settings.Schedule schedule = settings.nightly();
    Days rows = schedule.byTimestamp() ? new Days(Set.copyOf(days), schedule.zone()) : null;
    return new Selection(
        files,
        reading ->
            new FileLog(
                spark,
                LogCalendar.name(name(last), days),
                new LogFiles(files, parts.stream().mapToInt(LogFiles::ignored).sum()),
                new FileLog.Opening(
                    storage,
                    reading.input(),
                    new BidRows.Options(reading.sampling().seed(), rows))));
  }
}
