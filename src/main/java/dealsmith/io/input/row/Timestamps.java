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
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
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

  /** A date and a time without colons, such as 202601051700, 20260105T170000Z or 2026-01-05-17. */
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)([-/]?)(\\d\\d)\\2(\\d\\d)"
              + "(?:[-T_ /]?(\\d\\d)(?:[-._]?(\\d\\d)(?:[-._]?(\\d\\d)(?:[.,]?(\\d{1,9}))?)?)?)?"
              + "( ?(?:[-+]\\d\\d(?::?\\d\\d)?|[A-Z][\\w/]*))?");

  /** The start of 1995. A count that lands earlier is some other number, such as 260105170000. */
  private static final double EARLIEST_MILLIS = 788_918_400_000d;

  private static final double LATEST_MILLIS = 1e13;

  /**
   * A time in UTC up to its Z, with 0 for any digit. It may end after the seconds or any decimal.
   */
  private static final String UTC_SHAPE = "0000-00-00T00:00:00.000000000";

  private static final int SECONDS_END = UTC_SHAPE.indexOf('.');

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
          "uuuuMMdd");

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
        .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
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
      lastInstant = detecting ? detected(text.strip()) : spelled(text.strip());
      lastText = text;
    }
    return lastInstant;
  }

  /** The commonest spelling, 2026-01-05T17:00:00.25Z, read ten times as fast. Else null. */
  private static @Nullable Instant inUtc(String text) {
    int end = text.length() - 1;
    boolean fits =
        end >= SECONDS_END
            && end != SECONDS_END + 1
            && end <= UTC_SHAPE.length()
            && text.charAt(end) == 'Z';
    for (int at = 0; fits && at < end; at++) {
      char c = text.charAt(at);
      fits = UTC_SHAPE.charAt(at) == '0' ? c >= '0' && c <= '9' : c == UTC_SHAPE.charAt(at);
    }
    if (!fits) {
      return null;
    }
    int nanos = 0;
    for (int at = SECONDS_END + 1; at < UTC_SHAPE.length(); at++) {
      nanos = 10 * nanos + (at < end ? text.charAt(at) - '0' : 0);
    }
    try {
      return LocalDateTime.of(
              Integer.parseInt(text, 0, 4, 10),
              Integer.parseInt(text, 5, 7, 10),
              Integer.parseInt(text, 8, 10, 10),
              Integer.parseInt(text, 11, 13, 10),
              Integer.parseInt(text, 14, 16, 10),
              Integer.parseInt(text, 17, 19, 10),
              nanos)
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private @Nullable Instant detected(String text) {
    Instant usual = inUtc(text);
    if (usual != null) {
      return usual;
    }
    Instant counted = NUMBER.matcher(text).matches() ? counted(new BigDecimal(text)) : null;
    // 2026010517 is an hour of 2026, and also a second of 2034, which no log can hold before then.
    if (counted != null && counted.isBefore(Instant.now())) {
      return counted;
    }
    Matcher compact = COMPACT.matcher(text);
    if (counted != null) {
      Instant hour =
          text.length() == "yyyyMMddHH".length() && compact.matches()
              ? spelled(withColons(compact))
              : null;
      return hour == null ? counted : hour;
    }
    return spelled(compact.matches() ? withColons(compact) : text);
  }

  private static String withColons(Matcher compact) {
    return "%s-%s-%sT%s:%s:%s.%s%s"
        .formatted(
            compact.group(1),
            compact.group(3),
            compact.group(4),
            Objects.requireNonNullElse(compact.group(5), "00"),
            Objects.requireNonNullElse(compact.group(6), "00"),
            Objects.requireNonNullElse(compact.group(7), "00"),
            Objects.requireNonNullElse(compact.group(8), "0"),
            Objects.requireNonNullElse(compact.group(9), ""));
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
      if (millis.doubleValue() >= EARLIEST_MILLIS && millis.doubleValue() < LATEST_MILLIS) {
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
        if (parsed.isSupported(ChronoField.HOUR_OF_AMPM)
            && !parsed.isSupported(ChronoField.HOUR_OF_DAY)) {
          throw DealsmithException.input(
              "the time "
                  + text
                  + " could be before or after noon. In input.timestamp-format, write HH for the"
                  + " hours 0 to 23, or add a for AM and PM.");
        }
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
