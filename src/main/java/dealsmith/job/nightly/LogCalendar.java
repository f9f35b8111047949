package dealsmith.job.nightly;

import dealsmith.io.input.LogFiles;
import dealsmith.io.input.LogFiles.LogFile;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;

/** Which files under a log root belong to which day. */
interface LogCalendar {
  /** The days that have files, or a folder for them. */
  NavigableSet<LocalDate> days();

  /** A day's files. */
  LogFiles files(LocalDate day);

  /** Whether a day's folder holds a file of the given name. */
  boolean marked(LocalDate day, String marker);

  /** What to call a day's log in messages. */
  String name(LocalDate day);

  /** Trouble that belongs to no day. */
  default List<String> problems() {
    return List.of();
  }

  /** The names of unreadable files that are not counted to a day, but may hold rows of it. */
  default List<String> unreadableNear(LocalDate day) {
    return List.of();
  }

  /** The files of several days together. */
  default LogFiles files(List<LocalDate> days) {
    List<LogFiles> parts = days.stream().map(this::files).toList();
    List<LogFile> files =
        parts.stream()
            .flatMap(part -> part.files().stream())
            .distinct()
            .sorted(Comparator.comparing(LogFile::uri))
            .toList();
    return new LogFiles(files, parts.stream().mapToInt(LogFiles::ignored).sum());
  }
}
