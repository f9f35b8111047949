package dealsmith.core.policy;

import java.io.Serializable;

/**
 * What a logged bid says of its buyer, and what a winner pays. A log holds only bids, and {@link
 * #value} is the one way from a bid to a value.
 */
public sealed interface Bidders extends Serializable {
  /** The paper's auction. */
  static Bidders secondPrice() {
    return new SecondPrice();
  }

  /** What an impression is worth to a buyer that bid so much. It is linear, so sums convert too. */
  double value(double bid);

  /** The highest floor that a buyer with this logged bid would meet. */
  double highestFloor(double bid);

  /** What the highest buyer pays, given its floor and the next bid that takes part, or 0. */
  double price(double bid, double floor, double runnerUp);

  /** What a buyer with this logged bid bids once it faces a floor, or 0 if it stays out. */
  default double bidUnder(double floor, double bid) {
    return bid >= floor ? bid : highestFloor(bid) >= floor ? floor : 0;
  }

  /** The winner pays the next bid, so buyers bid their values. */
  record SecondPrice() implements Bidders {
    @Override
    public double value(double bid) {
      return bid;
    }

    @Override
    public double highestFloor(double bid) {
      return bid;
    }

    @Override
    public double price(double bid, double floor, double runnerUp) {
      return floor > runnerUp ? floor : runnerUp;
    }
  }

  /**
   * The winner pays its own bid, so buyers bid under their values. A floor lifts the bid of one
   * whose value reaches it.
   *
   * @param shading the part of its value that a buyer holds back
   * @param lowCase whether bids are taken to fall to the second price, as they might once rivals
   *     leave
   */
  record FirstPrice(double shading, boolean lowCase) implements Bidders {
    /** Keeps a value that equals a floor from falling under it in the division. */
    private static final double ROUNDING = 1 + 1e-12;

    public FirstPrice(double shading) {
      this(shading, false);
    }

    @Override
    public double value(double bid) {
      return 1 / (1 - shading) * bid;
    }

    @Override
    public double highestFloor(double bid) {
      return value(bid) * ROUNDING;
    }

    @Override
    public double price(double bid, double floor, double runnerUp) {
      return lowCase ? Math.max(floor, runnerUp) : bid;
    }
  }
}
