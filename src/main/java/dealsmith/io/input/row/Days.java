package dealsmith.io.input.row;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;

/** The days from {@code first} to {@code last}, as they start and end in a time zone. */
public record Days(LocalDate first, LocalDate last, ZoneId zone) implements Serializable {
  /** The day that a moment falls on. */
  public LocalDate dayOf(Instant moment) {
    return LocalDate.ofInstant(moment, zone);
  }

  boolean contains(Instant moment) {
    LocalDate day = dayOf(moment);
    return !day.isBefore(first) && !day.isAfter(last);
  }
}
