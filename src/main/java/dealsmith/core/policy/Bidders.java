package dealsmith.core.policy;

import dealsmith.core.market.Roster;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What each buyer's bid says of its value, how the buyer answers a floor, and what it pays on
 * winning. A log holds only bids, and {@link #value} is the one way from a bid to a value. Buyers
 * are given by their {@link Roster} numbers.
 */
public final class Bidders implements Serializable {
  /** The winner pays the next bid, so buyers bid their values. This is the paper's auction. */
  public static final Bidders SECOND_PRICE = new Bidders(false, false, new double[] {1});

  private static final long serialVersionUID = 1L;

  /** Keeps a value that equals a floor from falling under the floor in the division. */
  private static final double ROUNDING = 1 + 1e-12;

  private final boolean shade;
  private final boolean payOwnBid;

  /** By buyer. The last entry also stands for every higher number. */
  private final double[] valuePerBid;

  private final double mostPerBid;

  private Bidders(boolean shade, boolean payOwnBid, double[] valuePerBid) {
    this.shade = shade;
    this.payOwnBid = payOwnBid;
    this.valuePerBid = valuePerBid;
    mostPerBid = Arrays.stream(valuePerBid).max().orElseThrow();
  }

  /**
   * The winner pays its own bid, so buyers bid under their values.
   *
   * @param shading by buyer, the part of its value that the buyer holds back. The last entry also
   *     stands for all further buyers, so one entry gives everyone the same shading
   */
  public static Bidders firstPrice(double... shading) {
    return new Bidders(true, true, Arrays.stream(shading).map(part -> 1 / (1 - part)).toArray());
  }

  /** The same values, if bids fell to the second price, as they might once rivals leave. */
  public Bidders inLowCase() {
    return new Bidders(shade, false, valuePerBid);
  }

  public boolean atFirstPrice() {
    return shade;
  }

  /** What an impression is worth to a buyer that bid so much. It is linear, so sums convert too. */
  public double value(int buyer, double bid) {
    return valuePerBid[Math.min(buyer, valuePerBid.length - 1)] * bid;
  }

  /** The most that an impression can be worth to any buyer that bid so much. */
  public double mostValue(double bid) {
    return mostPerBid * bid;
  }

  /**
   * The highest floor that a buyer would meet, which is its value. A bid that stayed under a logged
   * floor within that value shows a buyer that does not answer floors, so that bid never rises.
   */
  public double highestFloor(int buyer, double bid, double loggedFloor) {
    double value = value(buyer, bid);
    return bid < loggedFloor && withRounding(value) >= loggedFloor ? bid : value;
  }

  /** A value as it is compared with a floor. */
  public double withRounding(double value) {
    return shade ? value * ROUNDING : value;
  }

  /** What the highest bidder pays, given its floor and the next bid that takes part, or 0. */
  public double price(double bid, double floor, double runnerUp) {
    return payOwnBid ? bid : Math.max(floor, runnerUp);
  }
}
