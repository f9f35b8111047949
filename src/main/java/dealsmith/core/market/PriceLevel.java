package dealsmith.core.market;

import java.util.stream.IntStream;

/**
 * Price levels: bids that agree to four significant digits share one, and count as tied when a
 * threshold or reserve is chosen. That bounds what a block sends to the driver, however many
 * distinct bids it holds. A higher bid never has a lower level.
 */
public final class PriceLevel {
  /** The level of a zero bid, or of none. */
  public static final int ZERO = 0;

  /** At or below the level of every positive bid. */
  public static final int LOWEST = 1;

  private static final int MIN_EXPONENT = -40;
  private static final int MAX_EXPONENT = 40;
  private static final int PER_DECADE = 9000;
  private static final double[] SCALE =
      IntStream.rangeClosed(MIN_EXPONENT, MAX_EXPONENT)
          .mapToDouble(e -> Math.pow(10, 3 - e))
          .toArray();

  private PriceLevel() {}

  /** The level of a bid. */
  public static int of(double bid) {
    if (bid <= 0) {
      return ZERO;
    }
    int exponent = Math.min(MAX_EXPONENT, (int) Math.floor(Math.log10(bid)));
    if (exponent < MIN_EXPONENT) {
      return LOWEST;
    }
    // The nudge keeps a bid such as 12.345 on one side of its boundary in every price unit.
    int digits = (int) (bid * SCALE[exponent - MIN_EXPONENT] + 0.5000001);
    return LOWEST + (exponent - MIN_EXPONENT) * PER_DECADE + digits - 1000;
  }
}
