package dealsmith.job.nightly;

import dealsmith.io.input.BidLog;
import dealsmith.io.text.Figures;
import dealsmith.job.settings.Settings;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.function.Function;

/** Which part of a log belongs to which day. */
interface LogCalendar {
  /**
   * The log of some days.
   *
   * @param contents what tells whether those days have changed: their files, or the checksums of
   *     their rows
   * @param log opens the log under some settings
   */
  record Selection(List<?> contents, Function<Settings, BidLog> log) {}

  /** The days that have rows, files, or a folder for them. */
  NavigableSet<LocalDate> days();

  /** The days that are left out of {@link #days} as the work of wrong clocks, and their rows. */
  default NavigableMap<LocalDate, Long> stray() {
    return Collections.emptyNavigableMap();
  }

  /** Whether the log is known to have nothing on a day. */
  default boolean lacks(LocalDate day) {
    return !days().contains(day);
  }

  /** The log of these days, which are in order. */
  Selection select(List<LocalDate> days);

  /** Whether a day's folder holds a file of the given name. */
  default boolean marked(LocalDate day, String marker) {
    return false;
  }

  /** Messages about faults in the log that belong to no day. */
  default List<String> problems() {
    return List.of();
  }

  /** The names of unreadable files that are not counted to a day, but may hold rows of it. */
  default List<String> unreadableNear(LocalDate day) {
    return List.of();
  }

  /**
   * Whether these days' rows have stayed the same since they were selected. If they have not,
   * select and read them again.
   */
  default boolean heldStill(List<LocalDate> days) {
    return true;
  }

  /** What to call the log of some days in messages, given the name of the last one's. */
  static String name(String last, List<LocalDate> days) {
    return last
        + (days.size() > 1 ? " with " + Figures.count(days.size() - 1L, "day") + " before it" : "");
  }
}
