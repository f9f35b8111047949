package dealsmith.cli;

import dealsmith.error.DealsmithException;
import java.time.LocalDate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose days for {@code nightly}. */
final class DayRange {
  @Option(names = "--date", paramLabel = "DAY", description = "Only this day, as YYYY-MM-DD.")
  private @Nullable LocalDate date;

  @Option(names = "--from", paramLabel = "DAY", description = "No day before this one.")
  private @Nullable LocalDate from;

  @Option(names = "--to", paramLabel = "DAY", description = "No day after this one.")
  private @Nullable LocalDate to;

  void check() {
    if (date != null && (from != null || to != null)) {
      throw DealsmithException.usage("Give either --date, or --from and --to.");
    }
    if (first().isAfter(last())) {
      throw DealsmithException.usage("--from " + from + " is after --to " + to + ". Swap them.");
    }
  }

  LocalDate first() {
    return date != null ? date : Objects.requireNonNullElse(from, LocalDate.MIN);
  }

  LocalDate last() {
    return date != null ? date : Objects.requireNonNullElse(to, LocalDate.MAX);
  }
}
