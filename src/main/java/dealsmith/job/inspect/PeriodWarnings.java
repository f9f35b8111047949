package dealsmith.job.inspect;

import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogPeriod;
import dealsmith.job.sample.LogProfile;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Period;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Signs that the time a log covers is a poor guide to the time that the deals will run for. */
public final class PeriodWarnings {
  private PeriodWarnings() {}

  /** Warns about a log's period, and about the buyers that have a deal in the given results. */
  public static void check(LogProfile profile, List<AdUnit> results, RunContext run) {
    LogPeriod time = profile.time();
    Set<String> buyers =
        results.stream()
            .map(AdUnit::proposal)
            .filter(Objects::nonNull)
            .flatMap(proposal -> proposal.deals().stream())
            .map(Deal::advertiser)
            .collect(Collectors.toSet());
    run.warn(
        "Buyers that get a deal bid on too few of the log's " + time.dates() + " days",
        time.passingBuyers().entrySet().stream()
            .filter(buyer -> buyers.contains(buyer.getKey()))
            .map(buyer -> buyer.getKey() + " (" + Figures.count(buyer.getValue(), "day") + ")")
            .toList(),
        "Held-out auctions come from the same days, so they cannot show whether such a buyer will"
            + " be back. Ask it first, or list it in terms.exclude.");
    if (!run.settings().terms().plan() || run.settings().input().days() > 0) {
      return;
    }
    Period period = profile.period();
    if (profile.tally().unclearTimes()) {
      run.warn(
          "The log's times can be read in more than one way, so money is not shown per month. Set"
              + " input.timestamp-format, or input.days.");
    } else if (time.countsHoursAsDays()) {
      run.warn(
          "The log has only some hours of each day, and money per month takes them for the whole"
              + " day. If the other hours have auctions too, set input.days to the time that the"
              + " log covers.");
    } else if (period != null && period.days() < 1) {
      run.warn(
          "The log covers only "
              + Figures.digits(24 * period.days(), 2)
              + " hours, and money per month assumes that all other hours earn as much. Read at"
              + " least a whole day, or set input.days.");
    }
  }
}
