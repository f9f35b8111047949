package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.replay.RecordedPolicy;
import dealsmith.job.replay.SummaryReader;
import dealsmith.job.settings.Settings;
import dealsmith.result.Night;
import dealsmith.result.Period;
import dealsmith.result.Summary;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The proposal that {@code nightly.pinned} names, and the days to which it applies.
 *
 * @param designedOn the days of the log that the proposal was designed on, where they are known
 * @param from the first day on which the proposal is replayed
 */
record Pin(Promise promise, List<LocalDate> designedOn, LocalDate from) {

  static Optional<Pin> of(Storage storage, Settings.Schedule schedule, Consumer<String> warnings) {
    if (schedule.pinned().isEmpty()) {
      return Optional.empty();
    }
    DealsFile file = DealsFile.read(storage, storage.resolve(schedule.pinned()));
    if (file.proposal().units().isEmpty()) {
      throw DealsmithException.input(
          "nightly.pinned names "
              + schedule.pinned()
              + ", which holds no proposal. Pin a sheet of offers, or a summary from a run with"
              + " proposal.enabled.");
    }
    if (file.isSheet()) {
      LocalDate from = Objects.requireNonNullElse(schedule.pinnedFrom(), LocalDate.MIN);
      return Optional.of(new Pin(new Promise(Night.PINNED, file, Map.of()), List.of(), from));
    }
    Summary summary =
        SummaryReader.readEdited(storage, storage.resolve(schedule.pinned()), warnings);
    try {
      List<LocalDate> days = designDays(summary, schedule);
      return Optional.of(
          new Pin(Promise.of(Night.PINNED, summary), days, firstDay(summary, days, schedule)));
    } catch (DateTimeException e) {
      throw DealsmithException.input(
          "The summary "
              + schedule.pinned()
              + " has a damaged date in night.designed_on, input.period or run.started: "
              + DealsmithException.reason(e)
              + ". Restore it.");
    }
  }

  static boolean hasProposal(Summary summary) {
    return summary.adUnits().stream().anyMatch(unit -> unit.proposal() != null);
  }

  /**
   * The days that a summary was designed on: a night's window, or else the day whose folder the run
   * read.
   */
  private static List<LocalDate> designDays(Summary summary, Settings.Schedule schedule) {
    Night night = summary.night();
    if (night != null && night.designedOn() != null) {
      return night.designedOn().stream().map(LocalDate::parse).toList();
    }
    String input = "/" + summary.run().input() + "/";
    DateTimeFormatter folder = DateTimeFormatter.ofPattern(schedule.folder(), Locale.ROOT);
    return TimestampCalendar.dayInPath(input)
        .filter(day -> input.contains("/" + folder.format(day) + "/"))
        .stream()
        .toList();
  }

  /**
   * The first day on which a pin applies: the day that is set, or else the day after its log ends.
   * A log of unknown days cannot reach past the day on which it was read.
   */
  private static LocalDate firstDay(
      Summary summary, List<LocalDate> designedOn, Settings.Schedule schedule) {
    if (schedule.pinnedFrom() != null) {
      return schedule.pinnedFrom();
    }
    if (!designedOn.isEmpty()) {
      return Collections.max(designedOn).plusDays(1);
    }
    Period period = summary.input().period();
    if (period != null && period.to() != null) {
      return LocalDate.parse(period.to()).plusDays(1);
    }
    return Optional.ofNullable(summary.run().started())
        .map(time -> LocalDate.ofInstant(Instant.parse(time), schedule.zone()).plusDays(1))
        .orElse(LocalDate.MIN);
  }

  boolean appliesTo(LocalDate day) {
    return !day.isBefore(from) && !designedOn.contains(day);
  }

  boolean wasReplayedBy(Summary stored) {
    return wasReplayed(promise.file().proposal(), stored);
  }

  /** Whether a stored night was held against pinned deals and floors that this policy has too. */
  static boolean wasReplayed(Policy pinned, Summary stored) {
    if (!wasHeldAgainstPin(stored)) {
      return false;
    }
    Policy then = RecordedPolicy.of(stored).proposal();
    boolean counted = requireNonNull(stored.night()).actuals() != null;
    return then.units().stream()
        .allMatch(
            unit ->
                counted
                    ? terms(pinned, unit.adUnit()).containsAll(terms(then, unit.adUnit()))
                    : isSame(pinned, then, unit));
  }

  /** Whether a stored night was held against any pinned proposal. */
  static boolean wasHeldAgainstPin(Summary stored) {
    return stored.night() != null && Night.PINNED.equals(stored.night().replayed());
  }

  private static boolean isSame(Policy pinned, Policy then, Policy.Unit unit) {
    Policy.Floors floors = pinned.unit(unit.adUnit()).floors();
    return terms(pinned, unit.adUnit()).equals(terms(then, unit.adUnit()))
        && unit.deals().stream()
            .allMatch(deal -> pinned.status(deal.buyer()) == then.status(deal.buyer()))
        && (pinned.offers() != null || pinned.mentions(unit.adUnit()))
        && (floors == null || floors.equals(unit.floors()));
  }

  private static List<List<?>> terms(Policy policy, String adUnit) {
    return policy.standing(adUnit).stream()
        .<List<?>>map(deal -> List.of(deal.buyer(), deal.price(), deal.minShare()))
        .toList();
  }
}
