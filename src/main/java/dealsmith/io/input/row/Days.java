package dealsmith.io.input.row;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some days, as they start and end in a time zone.
 *
 * @param dates which need not follow one another; null stands for every day
 */
public record Days(@Nullable Set<LocalDate> dates, ZoneId zone) implements Serializable {
  /** The day that a moment falls on. */
  public LocalDate dayOf(Instant moment) {
    return LocalDate.ofInstant(moment, zone);
  }

  boolean contains(Instant moment) {
    return dates == null || dates.contains(dayOf(moment));
  }
}
