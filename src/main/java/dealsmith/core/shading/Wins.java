package dealsmith.core.shading;

import java.io.Serializable;

/**
 * Sums of one buyer's logged bids, over the auctions that it wins against its rivals' logged bids.
 *
 * @param raised where it would win with all its bids raised by {@link #STEP}
 * @param lowered where it would win with all of them lowered by as much
 */
record Wins(double raised, double asLogged, double lowered) implements Serializable {
  static final double STEP = 0.1;
  static final Wins NONE = new Wins(0, 0, 0);

  /** A buyer that is never outbid seems to shade without limit. */
  private static final double MAX_SHADING = 0.95;

  Wins plus(Wins other) {
    return new Wins(raised + other.raised, asLogged + other.asLogged, lowered + other.lowered);
  }

  /** These sums of a sample, scaled to the whole log. */
  Wins over(double rate) {
    return new Wins(raised / rate, asLogged / rate, lowered / rate);
  }

  /** The shading at which raising its bids would leave the buyer as well off as lowering them. */
  double shading() {
    return Math.min(
        MAX_SHADING, 1 - (raised - lowered) / ((1 + STEP) * raised - (1 - STEP) * lowered));
  }
}
