package dealsmith.job.nightly;

import dealsmith.io.text.Figures;
import dealsmith.job.settings.Settings;
import dealsmith.result.Summary;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;

/**
 * Which of the log's days a run attends to, which are complete, and which the log lacks or has
 * lost.
 */
record DueDays(
    LogCalendar calendar, Settings.Schedule schedule, NightlyJob.Request request, Instant now) {
  boolean askedFor(LocalDate day) {
    return !day.isBefore(request.from()) && !day.isAfter(request.to());
  }

  /**
   * Withdraws the results of days that the log no longer has. Days before the log's first are taken
   * to have expired, and their results stand unless they were made of stray rows.
   */
  void withdrawLost(History history) {
    if (calendar.days().isEmpty() || !calendar.problems().isEmpty()) {
      return;
    }
    for (LocalDate day : history.days()) {
      if (!calendar.lacks(day)) {
        continue;
      }
      long strayRows = calendar.stray().getOrDefault(day, 0L);
      if (strayRows > 0
          && history
              .of(day)
              .map(Summary::night)
              .filter(night -> night.bids() <= strayRows)
              .isPresent()) {
        history.withdraw(day, "it was made of stray rows");
      } else if (day.isAfter(calendar.days().first())) {
        history.withdraw(day, "the log has lost that day's rows");
      }
    }
  }

  void warnOfGaps(List<LocalDate> days, Consumer<String> warnings) {
    if (days.isEmpty()) {
      return;
    }
    LocalDate first = request.from().equals(LocalDate.MIN) ? days.get(0) : request.from();
    LocalDate last = request.to().equals(LocalDate.MAX) ? days.get(days.size() - 1) : request.to();
    List<String> gaps =
        first
            .datesUntil(last.plusDays(1))
            .takeWhile(this::ended)
            .filter(day -> !calendar.days().contains(day))
            .map(LocalDate::toString)
            .toList();
    if (!gaps.isEmpty()) {
      warnings.accept("There is no log for " + Figures.some(gaps) + ".");
    }
  }

  boolean complete(LocalDate day) {
    return schedule.marker().isEmpty() ? ended(day) : calendar.marked(day, schedule.marker());
  }

  private boolean ended(LocalDate day) {
    return !now.isBefore(completeAt(day));
  }

  private Instant completeAt(LocalDate day) {
    return day.plusDays(1).atStartOfDay(schedule.zone()).toInstant().plus(schedule.completeAfter());
  }

  /** Why a day is not complete yet. */
  String awaited(LocalDate day) {
    return schedule.marker().isEmpty()
        ? "it is complete at " + completeAt(day)
        : "it has no " + schedule.marker() + " yet";
  }
}
