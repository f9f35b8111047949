package dealsmith.io.input.row;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.settings.InputSettings;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells when one source's auctions ran, for the log's period: by a column, or else by the source's
 * folders. No row is rejected for its time here, so this never fails.
 */
public final class Clock {
  /** In place of a time that is not known. */
  public static final long UNKNOWN = Long.MIN_VALUE;

  private static final long HOUR = 3600;
  private static final long DAY = 24 * HOUR;

  /** Such as date=2026-01-05, 20260105, 2026/01/05/17 or year=2026/month=1/day=5/hour=17. */
  private static final Pattern FOLDERS =
      Pattern.compile(
          "(?i)/(?:[^/=]+=)?(20\\d\\d)(?:-?(\\d\\d)-?(\\d\\d)|/(?:[^/=]+=)?(\\d\\d?)/(?:[^/=]+=)?(\\d\\d?))"
              + "(?:(?:[-T_]?|/(?:(?:hour|hr|hh|h)=)?)([01]\\d|2[0-3]|(?<==)\\d))?(?=/)");

  private final Cell cell;
  private final InputSettings.Text spelling;
  private final ZoneId zone;
  private final RowCounts tally;
  private @Nullable Timestamps timestamps;
  private boolean unclear;
  private long folderStart = UNKNOWN;
  private long folderSeconds;

  Clock(Cell cell, String path, InputSettings.Text spelling, ZoneId zone, RowCounts tally) {
    this.cell = cell;
    this.spelling = spelling;
    this.zone = zone;
    this.tally = tally;
    for (Matcher folder = FOLDERS.matcher(path); folder.find(); ) {
      int month = folder.group(2) != null ? 2 : 4;
      try {
        LocalDate day =
            LocalDate.of(
                Integer.parseInt(folder.group(1)),
                Integer.parseInt(folder.group(month)),
                Integer.parseInt(folder.group(month + 1)));
        boolean hourly = folder.group(6) != null;
        folderStart =
            day.toEpochDay() * DAY + (hourly ? Integer.parseInt(folder.group(6)) * HOUR : 0);
        folderSeconds = hourly ? HOUR : DAY;
      } catch (DateTimeException e) {
        // The folder only looks like a day.
      }
    }
  }

  /**
   * The current row's time, in seconds since 1970 on the local clock, or {@link #UNKNOWN}. The
   * auctions of a folder are spread evenly over its day or hour, by the last digits of their
   * positions.
   */
  long seconds(double position) {
    Instant moment = cell == Column.ABSENT || unclear ? null : moment();
    if (moment != null) {
      return moment.getEpochSecond() + zone.getRules().getOffset(moment).getTotalSeconds();
    }
    return folderStart == UNKNOWN
        ? UNKNOWN
        : folderStart + (long) (position * 0x1p53) % folderSeconds;
  }

  private @Nullable Instant moment() {
    if (timestamps == null) {
      timestamps = new Timestamps(spelling.timestampFormat(), spelling.zone());
    }
    try {
      Instant moment = timestamps.read(cell);
      return moment != null && moment.getEpochSecond() > 0 && moment.getEpochSecond() < 1e10
          ? moment
          : null;
    } catch (DealsmithException | DateTimeException e) {
      unclear = true;
      if (folderStart == UNKNOWN) {
        tally.noteUnclearTimes();
      }
      return null;
    }
  }
}
