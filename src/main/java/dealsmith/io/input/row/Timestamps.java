package dealsmith.io.input.row;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Cell;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads timestamps in their usual spellings. */
final class Timestamps {
  private static final Pattern SLASHED =
      Pattern.compile("(\\d\\d?)[/-](\\d\\d?)[/-](\\d{4}|\\d\\d)\\b.*");
  private static final Pattern NUMBER = Pattern.compile("\\d+(\\.\\d+)?");
  private static final LocalDate SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30);
  private static final List<String> DATES =
      List.of(
          "uuuu-M-d",
          "uuuu/M/d",
          "uuuu.M.d",
          "d.M.uuuu",
          "d.M.uu",
          "M/d/uuuu",
          "d/M/uuuu",
          "M/d/uu",
          "d/M/uu",
          "M-d-uuuu",
          "d-M-uuuu",
          "d-MMM-uuuu",
          "d-MMM-uu",
          "[EEEE, ][EEE, ]d MMM uuuu",
          "[EEEE, ][EEE, ]d MMMM uuuu",
          "[EEEE, ][EEE, ]MMM d[,] uuuu",
          "[EEEE, ][EEE, ]MMMM d[,] uuuu",
          "uuuuMMdd['T'HHmmss]");

  private final ZoneId zone;
  private final boolean detecting;
  private final List<DateTimeFormatter> formats = new ArrayList<>();
  private String lastText = "";
  private @Nullable Instant lastInstant;

  /** Without a pattern, the spelling is detected. The zone is for times that name none. */
  Timestamps(@Nullable String pattern, ZoneId zone) {
    this.zone = zone;
    detecting = pattern == null;
    if (pattern != null) {
      formats.add(DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH));
      return;
    }
    for (String date : DATES) {
      formats.add(format(date, "H", ""));
      formats.add(format(date, "h", "[ ]a"));
    }
  }

  private static DateTimeFormatter format(String date, String hour, String halfDay) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(date)
        .optionalStart()
        .appendPattern("[,]['T'][ ][-]" + hour + ":mm[:ss]")
        .optionalStart()
        .appendFraction(java.time.temporal.ChronoField.NANO_OF_SECOND, 1, 9, true)
        .optionalEnd()
        .appendPattern(halfDay)
        .optionalEnd()
        .appendPattern("[ ][XXX][XX][X][VV]")
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  /** The moment in a cell, or null if it holds none. */
  @Nullable Instant read(Cell cell) {
    Object value = cell.value();
    if (value instanceof Instant instant) {
      return instant;
    } else if (value instanceof LocalDateTime time) {
      return time.atZone(zone).toInstant();
    } else if (value instanceof LocalDate date) {
      return date.atStartOfDay(zone).toInstant();
    }
    String text =
        value instanceof Double number && Double.isFinite(number)
            ? BigDecimal.valueOf(number).toPlainString()
            : cell.text();
    if (text == null) {
      return null;
    }
    if (!text.equals(lastText)) {
      lastInstant =
          detecting && NUMBER.matcher(text).matches() && !text.matches("(19|20)\\d{6}")
              ? counted(new BigDecimal(text))
              : spelled(text.strip());
      lastText = text;
    }
    return lastInstant;
  }

  /**
   * A spreadsheet's day number, or seconds, milli-, micro- or nanoseconds since the epoch, by size.
   */
  private @Nullable Instant counted(BigDecimal count) {
    double size = count.doubleValue();
    if (size > 20_000 && size < 80_000) {
      return SPREADSHEET_EPOCH
          .atStartOfDay()
          .plusSeconds(Math.round(size * 86_400))
          .atZone(zone)
          .toInstant();
    }
    for (int shift = -3; shift <= 6; shift += 3) {
      BigDecimal millis = count.movePointLeft(shift);
      if (millis.doubleValue() >= 1e11 && millis.doubleValue() < 1e13) {
        return Instant.ofEpochMilli(millis.longValue());
      }
    }
    return null;
  }

  private @Nullable Instant spelled(String text) {
    Matcher slashed = SLASHED.matcher(text);
    if (detecting && slashed.matches()) {
      int first = Integer.parseInt(slashed.group(1));
      int second = Integer.parseInt(slashed.group(2));
      if (first <= 12 && second <= 12 && first != second) {
        throw DealsmithException.input(
            "the date "
                + text
                + " could start with the day or the month. Set input.timestamp-format, for example"
                + " to \"dd/MM/yyyy HH:mm\".");
      }
    }
    for (int i = 0; i < formats.size(); i++) {
      try {
        TemporalAccessor parsed = formats.get(i).parse(text);
        LocalTime time =
            Objects.requireNonNullElse(
                parsed.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
        Instant instant =
            ZonedDateTime.of(
                    LocalDate.from(parsed),
                    time,
                    Objects.requireNonNullElse(parsed.query(TemporalQueries.zone()), zone))
                .toInstant();
        Collections.swap(formats, 0, i);
        return instant;
      } catch (DateTimeException e) {
        // Another spelling may fit.
      }
    }
    return null;
  }
}
