package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Lists;
import dealsmith.error.DealsmithException;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Finds the days that cannot be part of a later day's window. Each is judged on its own log alone,
 * so the verdict does not depend on which days a run was asked for.
 */
final class DamagedDays {
  private final LogCalendar calendar;
  private final History history;
  private final Freshness freshness;
  private final Consumer<LocalDate> readAlone;
  private final Map<LocalDate, Boolean> sound = new HashMap<>();

  /** Takes a way to read one day's log alone, which throws if the log is refused. */
  DamagedDays(
      LogCalendar calendar, History history, Freshness freshness, Consumer<LocalDate> readAlone) {
    this.calendar = calendar;
    this.history = history;
    this.freshness = freshness;
    this.readAlone = readAlone;
  }

  /**
   * The earlier days of a day's window whose logs are refused as bad input. A failure of the store
   * is thrown, since it says nothing about the log.
   */
  List<LocalDate> among(LocalDate day, List<LocalDate> earlier) {
    // A result that still stands has shown its days to be sound, which saves reading them. The
    // latest results cover most of the window.
    for (LocalDate witness :
        Lists.plus(earlier, day).stream().sorted(Comparator.reverseOrder()).toList()) {
      if (!sound.keySet().containsAll(earlier)) {
        history.of(witness).ifPresent(this::trustIfCurrent);
      }
    }
    return earlier.stream().filter(other -> !sound.computeIfAbsent(other, this::reads)).toList();
  }

  private void trustIfCurrent(Summary stored) {
    List<LocalDate> days =
        requireNonNull(stored.night()).designedOn().stream().map(LocalDate::parse).toList();
    if (calendar.days().containsAll(days)
        && accepted(() -> calendar.select(days))
            .filter(log -> freshness.holds(stored, log.contents()))
            .isPresent()) {
      days.forEach(day -> sound.putIfAbsent(day, true));
    }
  }

  private boolean reads(LocalDate day) {
    calendar.select(List.of(day)); // A day that cannot even be listed fails the window.
    return accepted(
            () -> {
              readAlone.accept(day);
              return day;
            })
        .isPresent();
  }

  /** What some work gives, unless it refuses a log as bad input. */
  private static <T> Optional<T> accepted(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      DealsmithException failure = DealsmithException.from(e);
      if (failure.kind() != DealsmithException.Kind.INPUT) {
        throw failure;
      }
      return Optional.empty();
    }
  }
}
