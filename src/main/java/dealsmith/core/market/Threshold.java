package dealsmith.core.market;

import java.io.Serializable;

/**
 * What a deal takes of the impressions that reach it: all where its buyer's bid is above {@code
 * level} (the paper's θ), and {@code fraction} of each where it is at that level.
 */
public record Threshold(int buyer, int level, double fraction) implements Serializable {
  /** Takes every bid at or above the level. */
  public static Threshold from(int buyer, int level) {
    return new Threshold(buyer, level, 1);
  }

  /** Takes no impression. */
  public static Threshold nothing(int buyer) {
    return from(buyer, Integer.MAX_VALUE);
  }

  /** The part taken of an impression on which the buyer's bid has the given level. */
  public double takes(int bidLevel) {
    return bidLevel > level ? 1 : bidLevel == level ? fraction : 0;
  }
}
