package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.settings.InputSettings;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Decides from the tally whether a log can be used. Each refusal is bad input. */
public final class LogChecks {
  private static final int FILES_NAMED = 5;

  private LogChecks() {}

  /** Stops at what no setting can skip, and at damaged files unless skipping them is allowed. */
  public static void requireReadable(RowCounts tally, InputSettings settings) {
    tally
        .refusal()
        .ifPresent(
            message -> {
              throw DealsmithException.input(message);
            });
    List<RowCounts.Damage> damaged = tally.damaged();
    if (!damaged.isEmpty() && !settings.files().skipUnreadable()) {
      throw DealsmithException.input(
          "Cannot read "
              + damaged.stream()
                  .limit(FILES_NAMED)
                  .map(file -> file.file() + " (" + file.reason() + ")")
                  .collect(Collectors.joining(", "))
              + (damaged.size() > FILES_NAMED
                  ? " and " + (damaged.size() - FILES_NAMED) + " more files"
                  : "")
              + ". Fetch what is empty, cut short or damaged again, or set"
              + " input.skip-unreadable-files=true to go on without it.");
    }
  }

  /** Stops if the log has too many rejected rows. */
  public static void requireFewRejected(String log, RowCounts tally, InputSettings settings) {
    long rejected = tally.rejected();
    // Where only some days of the files are read, rows of no known day weigh on the others too.
    long undated =
        tally.count(SkipReason.MALFORMED_ROW) + tally.count(SkipReason.UNREADABLE_TIMESTAMP);
    double here =
        (double) rejected
            - (double) undated
                * (double) tally.count(SkipReason.OTHER_DAY)
                / (double) Math.max(1, tally.rows() - undated);
    if (here > settings.maxRejectedShare() * (here + (double) tally.bids())) {
      throw DealsmithException.input(
          String.format(
              Locale.ROOT,
              "%,d of %,d rows in %s were rejected %s, which is more than input.max-rejected-share"
                  + " = %s allows. Fix the rows or the column mapping, or raise that setting. For"
                  + " example:%s",
              rejected,
              rejected + tally.bids(),
              log,
              tally.counts(true),
              settings.maxRejectedShare(),
              examples(tally)));
    }
  }

  private static String examples(RowCounts tally) {
    return tally.examples().stream().map(row -> "\n  " + row).collect(Collectors.joining());
  }

  /** Stops if the log has no bids. */
  public static void requireBids(String log, RowCounts tally, InputSettings settings) {
    if (tally.bids() > 0) {
      return;
    }
    requireFewRejected(log, tally, settings);
    if (tally.rows() == 0) {
      throw DealsmithException.input(
          log + " is empty: it has no rows. Point --input at a log with bids.");
    }
    String filtered =
        tally.counts(false).isEmpty()
            ? ""
            : " Filtered: "
                + tally.counts(false)
                + ". Check input.filter, input.extra-filter, input.winner, input.max-bid and"
                + " input.preset.";
    String rejected =
        tally.rejected() == 0
            ? ""
            : " Rejected: "
                + tally.counts(true)
                + ". Fix the rows or the column mapping. For example:"
                + examples(tally);
    throw DealsmithException.input(
        String.format(
            Locale.ROOT,
            "None of the %,d rows in %s is a bid to keep.%s%s",
            tally.rows(),
            log,
            filtered,
            rejected));
  }

  /** The currency of the results. A mix that no rates convert is refused. */
  public static String currency(String log, RowCounts tally, InputSettings.Money money) {
    Set<String> found = tally.currencies();
    String currency =
        money.currency() != null
            ? money.currency()
            : found.contains("USD") || found.isEmpty() ? "USD" : found.iterator().next();
    found.remove(currency);
    if (!found.isEmpty()) {
      throw DealsmithException.input(
          log
              + " has prices in "
              + String.join(", ", found)
              + ", which cannot be added to "
              + currency
              + ". Give a rate for each, as in --set input.currency="
              + currency
              + " --set input.currency-rates."
              + found.iterator().next()
              + "=1.08, or keep one currency with input.filter.");
    }
    return currency;
  }
}
