package dealsmith.job.nightly;

import dealsmith.io.input.BidLog;
import dealsmith.io.text.Figures;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableSet;
import java.util.function.Supplier;

/** Which part of a log belongs to which day. */
interface LogCalendar {
  /**
   * The log of some days.
   *
   * @param contents what differs if those days do: their files, or the checksums of their rows
   */
  record Selection(List<?> contents, Supplier<BidLog> log) {}

  /** The days that have rows, files, or a folder for them. */
  NavigableSet<LocalDate> days();

  /** The log of these days, which are in order. */
  Selection select(List<LocalDate> days);

  /** Whether a day's folder holds a file of the given name. */
  default boolean marked(LocalDate day, String marker) {
    return false;
  }

  /** Trouble that belongs to no day. */
  default List<String> problems() {
    return List.of();
  }

  /** The names of unreadable files that are not counted to a day, but may hold rows of it. */
  default List<String> unreadableNear(LocalDate day) {
    return List.of();
  }

  /** Whether scans since these days were selected saw what was selected. If not, select again. */
  default boolean heldStill(List<LocalDate> days) {
    return true;
  }

  /** What to call the log of some days in messages, given the name of the last one's. */
  static String name(String last, List<LocalDate> days) {
    return last
        + (days.size() > 1 ? " with " + Figures.count(days.size() - 1L, "day") + " before it" : "");
  }
}
