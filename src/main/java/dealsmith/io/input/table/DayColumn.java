package dealsmith.io.input.table;

import static org.apache.spark.sql.functions.convert_timezone;
import static org.apache.spark.sql.functions.from_utc_timestamp;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.ColumnNames;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The column that puts a table's rows into days. Conditions compare the bare column with constants
 * of its own type, which is what lets a table skip partitions and files.
 *
 * @param zone where days start and end
 * @param clock the zone of timestamps that name none
 */
record DayColumn(String name, Kind kind, ZoneId zone, ZoneId clock) {
  private static final Pattern DAY = Pattern.compile("(\\d{4})([-/]?)(\\d\\d)\\2(\\d\\d)");
  private static final String SPELLINGS = "2026-01-05, 2026/01/05 or 20260105";

  enum Kind {
    DATE,
    TEXT,
    NUMBER,
    INSTANT,
    WALL_CLOCK
  }

  static DayColumn of(String table, StructType schema, DatedTable.Dating dating) {
    List<String> columns = List.of(schema.fieldNames());
    List<String> found = ColumnNames.matching(dating.column(), columns);
    if (found.size() != 1) {
      throw DealsmithException.input(
          "The table "
              + table
              + " has no single column "
              + dating.column()
              + ". Its columns are: "
              + String.join(", ", columns)
              + ". Set nightly.day-column to the one that gives a row's day.");
    }
    DataType type = schema.apply(found.get(0)).dataType();
    Kind kind =
        switch (type.typeName().replaceFirst("[( ].*", "")) {
          case "date" -> Kind.DATE;
          case "string", "varchar", "char" -> Kind.TEXT;
          case "integer", "long" -> Kind.NUMBER;
          case "timestamp" -> Kind.INSTANT;
          case "timestamp_ntz" -> Kind.WALL_CLOCK;
          default ->
              throw DealsmithException.input(
                  "The column "
                      + found.get(0)
                      + " of "
                      + table
                      + " has the type "
                      + type.simpleString()
                      + ". Set nightly.day-column to a date, a timestamp, or text such as "
                      + SPELLINGS
                      + ".");
        };
    return new DayColumn(found.get(0), kind, dating.zone(), dating.clock());
  }

  /** A top-level column, whatever its name holds. */
  static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  Column column() {
    return named(name);
  }

  /** A value of this column as short text for {@link #day}, whatever the session's time zone. */
  Column label(Column value) {
    return switch (kind) {
      case DATE -> value.cast("string");
      case TEXT -> when(length(value).leq(10), value);
      case NUMBER -> when(value.between(10_000_101, 99_991_231), value.cast("string"));
      case INSTANT ->
          functions
              .date_from_unix_date(
                  functions
                      .floor(
                          functions
                              .unix_micros(from_utc_timestamp(value, zone.getId()))
                              .divide(86_400e6))
                      .cast("int"))
              .cast("string");
      case WALL_CLOCK ->
          convert_timezone(lit(clock.getId()), lit(zone.getId()), value)
              .cast("date")
              .cast("string");
    };
  }

  /** The day that a label names, if it names one. */
  static Optional<LocalDate> day(@Nullable String label) {
    Matcher parts = DAY.matcher(String.valueOf(label));
    try {
      return parts.matches()
          ? Optional.of(
                  LocalDate.parse(parts.group(1) + "-" + parts.group(3) + "-" + parts.group(4)))
              .filter(Span.ALL::contains)
          : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** The days that the values between two labels can name. */
  Span between(@Nullable String low, @Nullable String high) {
    // Text sorts by day only within one year and one spelling.
    if (low == null || high == null || (kind == Kind.TEXT && !low.regionMatches(0, high, 0, 5))) {
      return Span.ALL;
    }
    return day(low).flatMap(first -> day(high).map(last -> Span.of(first, last))).orElse(Span.ALL);
  }

  /** Holds for the rows of exactly these days. */
  Column on(List<LocalDate> days) {
    return kind == Kind.TEXT
        ? column()
            .isin(
                days.stream()
                    .flatMap(day -> separators().map(mark -> spelled(day, mark)))
                    .toArray())
        : covering(Span.joined(days.stream().map(day -> Span.of(day, day)).toList()));
  }

  /** Holds for the rows of these days, and for text perhaps of others. */
  Column covering(List<Span> spans) {
    return spans.contains(Span.ALL)
        ? lit(true)
        : spans.stream()
            .map(
                span ->
                    covering(LocalDate.ofEpochDay(span.first()), LocalDate.ofEpochDay(span.last())))
            .reduce(Column::or)
            .orElse(lit(false));
  }

  private Column covering(LocalDate first, LocalDate last) {
    return switch (kind) {
      case DATE -> column().between(first, last);
      case NUMBER ->
          column()
              .between(Integer.parseInt(spelled(first, "")), Integer.parseInt(spelled(last, "")));
      case TEXT ->
          separators()
              .map(mark -> column().between(spelled(first, mark), spelled(last, mark)))
              .reduce(Column::or)
              .orElseThrow();
      case INSTANT -> during(first, last, ZonedDateTime::toInstant);
      case WALL_CLOCK ->
          during(first, last, time -> time.withZoneSameInstant(clock).toLocalDateTime());
    };
  }

  private Column during(LocalDate first, LocalDate last, Function<ZonedDateTime, Object> value) {
    return column()
        .geq(value.apply(first.atStartOfDay(zone)))
        .and(column().lt(value.apply(last.plusDays(1).atStartOfDay(zone))));
  }

  private static Stream<String> separators() {
    return Stream.of("-", "/", "");
  }

  private static String spelled(LocalDate day, String separator) {
    return day.toString().replace("-", separator);
  }

  /** What to do about values that name no day. */
  static String remedy() {
    return "nightly.day-column takes a date, a timestamp, or text such as " + SPELLINGS + ".";
  }
}
