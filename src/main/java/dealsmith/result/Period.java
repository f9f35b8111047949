package dealsmith.result;

import org.jspecify.annotations.Nullable;

/**
 * The time that a log covers.
 *
 * @param from its first day, as YYYY-MM-DD; absent where only {@code input.days} tells its length
 * @param to its last day, likewise
 * @param days its length, which money per month is worked out from
 */
public record Period(@Nullable String from, @Nullable String to, double days) {
  /** The days that count as a month. */
  public static final int MONTH = 30;
}
