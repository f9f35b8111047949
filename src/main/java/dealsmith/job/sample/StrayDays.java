package dealsmith.job.sample;

import dealsmith.io.text.Figures;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Tells a log's real days from those that only wrong clocks put rows on. A day is judged against
 * the log's own usual day, so a log that is small throughout has no stray days.
 */
public final class StrayDays {
  /** A day with this share of the usual day's rows is real. */
  private static final double FULL_SHARE = 0.1;

  /** So is a day with this share, if that is at least {@link #MANY_ROWS}. */
  private static final double THIN_SHARE = 0.01;

  private static final long MANY_ROWS = 500;

  private StrayDays() {}

  /**
   * The stray days, with the number of rows on each.
   *
   * @param rows the number of rows on every day of the log
   * @param delivered the days that came as a file or partition of their own. Such a day is stray
   *     only if it has few rows and no day beside it
   */
  public static NavigableMap<LocalDate, Long> among(
      Map<LocalDate, Long> rows, Set<LocalDate> delivered) {
    long usual = usual(rows.values());
    double full = FULL_SHARE * (double) usual;
    NavigableMap<LocalDate, Long> stray = new TreeMap<>();
    rows.forEach(
        (day, count) -> {
          long before = rows.getOrDefault(day.minusDays(1), 0L);
          long after = rows.getOrDefault(day.plusDays(1), 0L);
          boolean large =
              count >= full || (count >= MANY_ROWS && count >= THIN_SHARE * (double) usual);
          boolean outage = before >= full && after >= full;
          boolean ownDelivery =
              delivered.contains(day) && (count >= MANY_ROWS || before + after > 0);
          if (!large && !outage && !ownDelivery) {
            stray.put(day, count);
          }
        });
    return stray;
  }

  /** The size of the day that holds the median row, which many tiny days cannot pull down. */
  static long usual(Collection<Long> counts) {
    long left = counts.stream().mapToLong(Long::longValue).sum() / 2;
    for (long count : counts.stream().sorted(Comparator.reverseOrder()).toList()) {
      left -= count;
      if (left < 0) {
        return count;
      }
    }
    return 0;
  }

  public static String warning(NavigableMap<LocalDate, Long> stray) {
    return "No night is made of "
        + Figures.count(stray.values().stream().mapToLong(Long::longValue).sum(), "stray row")
        + " on "
        + Figures.count(stray.size(), "day")
        + " with almost no other rows: "
        + Figures.some(
            stray.entrySet().stream()
                .map(day -> day.getKey() + " (" + day.getValue() + ")")
                .toList())
        + ". Wrong clocks in browsers cause such timestamps. If the log has a server's time, use"
        + " that column instead.";
  }
}
