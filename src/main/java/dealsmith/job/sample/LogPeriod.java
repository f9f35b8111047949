package dealsmith.job.sample;

import dealsmith.io.input.row.Clock;
import dealsmith.result.Period;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The time that a log covers, and which buyers were there for it, as judged on its {@link Moments}.
 */
public final class LogPeriod {
  private static final long HOUR = 3600;
  private static final long DAY = 24 * HOUR;

  /**
   * An hour at either end of a log is the work of wrong clocks if it has under this share of the
   * usual hour's bids.
   */
  private static final double THIN_HOUR = 0.05;

  /** A length that is within so many days of a whole number of days is that number. */
  private static final double NEARLY = 0.04;

  /**
   * A buyer is absent on a day when its share of the bids is under this part of its usual share.
   */
  private static final double TRACE = 0.1;

  /** In a sample, a buyer is judged only if it has this many bids for each day. */
  private static final int BIDS_A_DAY = 4;

  private final NavigableMap<LocalDate, List<Moments.Moment>> byDay = new TreeMap<>();
  private final double rate;
  private final double stated;
  private double days;
  private boolean slices;

  /** Takes {@code stated} as the number of days, unless that is 0. */
  LogPeriod(Moments moments, boolean unclear, double stated) {
    rate = moments.cutoff();
    this.stated = stated;
    List<Moments.Moment> timed =
        moments.all().stream().filter(moment -> moment.seconds() != Clock.UNKNOWN).toList();
    if (unclear || 2 * timed.size() <= moments.all().size()) {
      return;
    }
    timed.forEach(
        moment ->
            byDay
                .computeIfAbsent(
                    LocalDate.ofEpochDay(moment.seconds() / DAY), day -> new ArrayList<>())
                .add(moment));
    Map<LocalDate, Long> bids = new HashMap<>();
    byDay.forEach((day, own) -> bids.put(day, Math.round(own.size() / rate)));
    byDay.keySet().removeAll(StrayDays.among(bids, Set.of()).keySet());
    List<LocalDate> run = new ArrayList<>();
    for (LocalDate day : byDay.keySet()) {
      run.add(day);
      if (!byDay.containsKey(day.plusDays(1))) {
        addRun(run);
        run.clear();
      }
    }
  }

  /** Adds the length of some days that follow each other. */
  private void addRun(List<LocalDate> run) {
    double length = length(run);
    double logged = run.stream().mapToDouble(day -> length(List.of(day))).sum();
    if (length == 0 || (length > 0.5 && length > 2 * logged)) {
      // A log with dates alone has one time a day. Any other logs only some hours of each day.
      slices |= logged > 0;
      days += run.size();
      return;
    }
    long distinct = times(run).distinct().count();
    double whole = Math.min(run.size(), Math.max(1, Math.rint(length)));
    days += Math.abs(length - whole) <= NEARLY + 3 * length / (double) distinct ? whole : length;
  }

  private LongStream times(List<LocalDate> run) {
    return run.stream()
        .flatMap(day -> byDay.getOrDefault(day, List.of()).stream())
        .mapToLong(Moments.Moment::seconds);
  }

  /** In days, from the first time to one usual gap after the last; 0 if there is only one time. */
  private double length(List<LocalDate> run) {
    NavigableMap<Long, Long> byHour = new TreeMap<>();
    times(run).forEach(time -> byHour.merge(time / HOUR, 1L, Long::sum));
    double thin = THIN_HOUR * (double) StrayDays.usual(byHour.values());
    byHour.values().removeIf(bids -> bids < thin);
    long[] times =
        times(run)
            .filter(time -> time / HOUR >= byHour.firstKey() && time / HOUR <= byHour.lastKey())
            .distinct()
            .sorted()
            .toArray();
    long[] gaps =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).sorted().toArray();
    return gaps.length == 0
        ? 0
        : (double) (times[gaps.length] - times[0] + gaps[(gaps.length - 1) / 2]) / DAY;
  }

  /** The period for the summary, or null if nothing tells it. */
  @Nullable Period period() {
    if (byDay.isEmpty()) {
      return stated > 0 ? new Period(null, null, stated) : null;
    }
    return new Period(
        byDay.firstKey().toString(),
        byDay.lastKey().toString(),
        stated > 0 ? stated : new BigDecimal(days, new MathContext(4)).doubleValue());
  }

  /** Whether the log has only some hours of each day, and each was yet counted as a whole day. */
  public boolean countsHoursAsDays() {
    return slices && stated == 0;
  }

  /** The number of calendar days that have bids. */
  public int dates() {
    return byDay.size();
  }

  /** The buyers that bid on half of the log's dates or fewer, with the number that each bid on. */
  public Map<String, Integer> passingBuyers() {
    Map<String, Integer> passing = new TreeMap<>();
    if (days < 2) {
      return passing;
    }
    Map<String, Long> total = bidsByBuyer(byDay.values().stream().flatMap(List::stream));
    double all = byDay.values().stream().mapToInt(List::size).sum();
    for (List<Moments.Moment> day : byDay.values()) {
      bidsByBuyer(day.stream())
          .forEach(
              (buyer, bids) -> {
                boolean there =
                    (double) bids / day.size() >= TRACE * total.getOrDefault(buyer, 0L) / all;
                passing.merge(buyer, there ? 1 : 0, Integer::sum);
              });
    }
    passing
        .entrySet()
        .removeIf(
            buyer ->
                2 * buyer.getValue() > dates()
                    || (rate < 1
                        && total.getOrDefault(buyer.getKey(), 0L) < (long) BIDS_A_DAY * dates()));
    return passing;
  }

  private static Map<String, Long> bidsByBuyer(Stream<Moments.Moment> moments) {
    return moments.collect(Collectors.groupingBy(Moments.Moment::buyer, Collectors.counting()));
  }
}
