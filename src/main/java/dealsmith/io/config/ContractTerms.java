package dealsmith.io.config;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * The {@code term-sheet} settings: what a contract says beyond its deals. Text that is not set is
 * empty, and a date that is not set is absent.
 */
public record ContractTerms(
    String publisher,
    @Nullable LocalDate start,
    @Nullable LocalDate end,
    String remedy,
    String notice) {
  static final ContractTerms BLANK = new ContractTerms("", null, null, "", "");

  /** Reads the settings, and refuses a date that is none, or an end before the start. */
  public static ContractTerms read(CheckedConfig values) {
    LocalDate start = values.dateIfAny("term-sheet.start", "2026-02-01");
    LocalDate end = values.dateIfAny("term-sheet.end", "2026-02-01");
    if (start != null && end != null && end.isBefore(start)) {
      throw values.bad("term-sheet.end", "a day on or after term-sheet.start, which is " + start);
    }
    return new ContractTerms(
        values.text("term-sheet.publisher").strip(),
        start,
        end,
        values.text("term-sheet.remedy").strip(),
        values.text("term-sheet.notice").strip());
  }

  /** How long the deals run, with their first and last day, or null unless both are set. */
  public @Nullable Long days() {
    return start == null || end == null ? null : ChronoUnit.DAYS.between(start, end) + 1;
  }
}
