package dealsmith.job.nightly;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.job.replay.SummaryReader;
import dealsmith.job.settings.Settings;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The proposal that {@code nightly.pinned} names, and the days to which it applies.
 *
 * @param designedOn the days of the log that the proposal was designed on, where they are known
 * @param from the first day on which the proposal is replayed
 */
record Pin(Summary summary, List<LocalDate> designedOn, LocalDate from) {

  static Optional<Pin> of(Storage storage, Settings.Schedule schedule, Consumer<String> warnings) {
    if (schedule.pinned().isEmpty()) {
      return Optional.empty();
    }
    Summary summary =
        SummaryReader.readEdited(storage, storage.resolve(schedule.pinned()), warnings);
    if (!hasProposal(summary)) {
      throw DealsmithException.input(
          "nightly.pinned names "
              + schedule.pinned()
              + ", which holds no proposal. Pin a summary from a run with proposal.enabled.");
    }
    try {
      List<LocalDate> days = designDays(summary, schedule);
      return Optional.of(new Pin(summary, days, firstDay(summary, days, schedule)));
    } catch (DateTimeException e) {
      throw DealsmithException.input(
          "The summary "
              + schedule.pinned()
              + " has a damaged date in night.designed_on or run.started: "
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
    return Optional.ofNullable(summary.run().started())
        .map(time -> LocalDate.ofInstant(Instant.parse(time), schedule.zone()).plusDays(1))
        .orElse(LocalDate.MIN);
  }

  boolean appliesTo(LocalDate day) {
    return !day.isBefore(from) && !designedOn.contains(day);
  }

  boolean wasReplayedBy(Summary stored) {
    return wasReplayed(summary, stored);
  }

  /** Whether a stored night replayed a pinned proposal with the same deals as this summary's. */
  static boolean wasReplayed(Summary pinned, Summary stored) {
    Night night = stored.night();
    return night != null
        && Night.PINNED.equals(night.replayed())
        && night.deliveries().stream()
            .allMatch(delivery -> pinned.adUnits().stream().anyMatch(unit -> gave(unit, delivery)));
  }

  private static boolean gave(AdUnit unit, Night.Delivery delivery) {
    Proposal proposal = unit.proposal();
    List<Deal> replayed = delivery.delivered().deals();
    return unit.adUnit().equals(delivery.adUnit())
        && proposal != null
        && proposal.deals().size() == replayed.size()
        && IntStream.range(0, replayed.size())
            .allMatch(i -> sameTerms(proposal.deals().get(i), replayed.get(i)));
  }

  private static boolean sameTerms(Deal one, Deal other) {
    return one.advertiser().equals(other.advertiser())
        && Double.compare(one.price(), other.price()) == 0
        && Double.compare(one.minShare(), other.minShare()) == 0;
  }
}
