package dealsmith.io.input.table;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** The days from {@code first} to {@code last}, as days since 1970. It is empty if they cross. */
public record Span(long first, long last) {
  /** Every day that a table can name with four digits to the year. */
  public static final Span ALL = of(LocalDate.of(1000, 1, 1), LocalDate.of(9998, 12, 31));

  public static Span of(LocalDate first, LocalDate last) {
    return new Span(first.toEpochDay(), last.toEpochDay());
  }

  public boolean contains(LocalDate day) {
    return first <= day.toEpochDay() && day.toEpochDay() <= last;
  }

  public Span within(Span other) {
    return new Span(Math.max(first, other.first), Math.min(last, other.last));
  }

  /** The same days as the given spans hold, in order and in as few spans as can hold them. */
  public static List<Span> joined(Collection<Span> spans) {
    List<Span> joined = new ArrayList<>();
    for (Span next :
        spans.stream()
            .filter(span -> span.first <= span.last)
            .sorted(Comparator.comparingLong(Span::first))
            .toList()) {
      int end = joined.size() - 1;
      if (end >= 0 && next.first <= joined.get(end).last + 1) {
        joined.set(end, new Span(joined.get(end).first, Math.max(joined.get(end).last, next.last)));
      } else {
        joined.add(next);
      }
    }
    return joined;
  }
}
