package dealsmith.core.experiment;

import dealsmith.core.market.AuctionBlock;
import java.io.Serializable;
import java.util.Arrays;

/**
 * How one buyer answers the floors of some arms. A buyer that shades by s reaches a floor r
 * whenever its usual bid is at least r (1 - s). So its control bids predict, for every s, how many
 * of its bids in those arms reach their floors, and its shading is the s that predicts the count
 * that was seen.
 */
final class FloorAnswers implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The shadings tried start under 0, so that an interval around 0 keeps its width. */
  private static final double LOWEST = -0.4;

  private static final double STEP = 0.005;
  private static final int POINTS = 241;

  /** A wider interval is no measurement. */
  private static final double WIDEST = 0.3;

  /** A buyer is only said to ignore floors if its shading is surely under this. */
  private static final double NEAR_ZERO = 0.15;

  /**
   * A step that adds this share to the prediction is a price that the buyer bids again and again.
   */
  private static final double LUMP = 0.04;

  /**
   * A buyer whose bids on an ad unit spread by less than this share seems to have one value there.
   */
  private static final double NARROW = 0.15;

  private static final int LEAST_BIDS = 30;

  /** What each step up in shading adds to the predicted count, and to that count's variance. */
  private final double[] added = new double[POINTS];

  private final double[] addedVariance = new double[POINTS];
  private final double[] reachedByGroup = new double[AuctionBlock.GROUPS];

  /**
   * The squares of the control bids' logarithms about their ad unit's mean, and how many there are.
   */
  private double squares;

  private double freedom;

  /**
   * Adds a bid of the control.
   *
   * @param floors the floor that the bid would meet in each arm, or 0 where it has none
   * @param weights each arm's share over the control's
   */
  void predictFrom(double bid, double[] floors, double[] weights) {
    for (int arm = 0; arm < floors.length; arm++) {
      int point = firstToReach(bid, floors[arm]);
      if (point < POINTS) {
        added[point] += weights[arm];
        // The same bid predicts for every arm, so each pair of arms adds a covariance.
        for (int other = 0; other < floors.length; other++) {
          int both = Math.max(point, firstToReach(bid, floors[other]));
          if (both < POINTS) {
            addedVariance[both] += weights[arm] * weights[other];
          }
        }
      }
    }
  }

  private static int firstToReach(double bid, double floor) {
    return floor > 0
        ? (int) Math.max(0, Math.ceil((1 - bid / floor - LOWEST) / STEP - 1e-6))
        : POINTS;
  }

  /**
   * Notes how widely some of the buyer's control bids on one ad unit spread, from sums over their
   * logarithms.
   */
  void spread(int bids, double sum, double sumOfSquares) {
    if (bids > 1) {
      squares += Math.max(0, sumOfSquares - sum * sum / bids);
      freedom += bids - 1;
    }
  }

  /** Counts a bid, in one of the arms, that is at or above its floor. */
  void reach(int group) {
    reachedByGroup[group]++;
  }

  FloorAnswers merge(FloorAnswers other) {
    Arrays.setAll(added, i -> added[i] + other.added[i]);
    Arrays.setAll(addedVariance, i -> addedVariance[i] + other.addedVariance[i]);
    Arrays.setAll(reachedByGroup, i -> reachedByGroup[i] + other.reachedByGroup[i]);
    squares += other.squares;
    freedom += other.freedom;
    return this;
  }

  Total reached() {
    return Total.ofGroups(reachedByGroup);
  }

  /** The count that the control predicts at a shading. */
  Total predicted(double shading) {
    int points = 1 + (int) Math.round((shading - LOWEST) / STEP);
    return new Total(
        Arrays.stream(added, 0, points).sum(), Arrays.stream(addedVariance, 0, points).sum());
  }

  /**
   * The buyer's shading. The interval holds each shading whose prediction the count agrees with.
   */
  BuyerShading shading(String buyer, double revenueShare) {
    Total seen = reached();
    double clustering = seen.amount() > 0 ? Math.max(1, seen.variance() / seen.amount()) : 1;
    double[] counts = added.clone();
    double[] variances = addedVariance.clone();
    Arrays.parallelPrefix(counts, Double::sum);
    Arrays.parallelPrefix(variances, Double::sum);
    double[] most = new double[POINTS];
    double[] least = new double[POINTS];
    for (int point = 0; point < POINTS; point++) {
      double margin =
          Lift.ONE_LOOK * Math.sqrt(clustering * (Math.max(1, counts[point]) + variances[point]));
      most[point] = counts[point] + margin;
      least[point] = counts[point] - margin;
    }
    double low = crossing(most, seen.amount());
    double best = crossing(counts, seen.amount());
    double high = crossing(least, seen.amount());
    int lump = (int) Math.ceil(low);
    double spread = freedom < LEAST_BIDS ? Double.POSITIVE_INFINITY : Math.sqrt(squares / freedom);
    // A buyer with one value reaches a floor always or never. That only brackets its shading, and
    // a floor above that value would lose every bid, so it is given the low end. Bids that stray
    // blur the bracket, which is widened for them.
    boolean bracketed =
        spread < NARROW
            || (added[lump] > LUMP * counts[lump] && added[lump] > most[lump] - counts[lump]);
    if (bracketed) {
      double blur = spread < NARROW ? spread * (1 - at(low)) / STEP / 2 : 0;
      low = Math.floor(low - blur);
      best = low;
      high = Math.ceil(high + blur);
    }
    BuyerShading.Answer answer;
    if (at(low) > 0 && low < POINTS - 1 && (bracketed || (high - low) * STEP <= WIDEST)) {
      answer = BuyerShading.Answer.ANSWERS;
    } else {
      answer = at(high) < NEAR_ZERO ? BuyerShading.Answer.IGNORES : BuyerShading.Answer.TOO_RARE;
    }
    return new BuyerShading(
        buyer,
        answer == BuyerShading.Answer.ANSWERS ? at(best) : 0,
        at(low),
        at(high),
        answer,
        revenueShare);
  }

  /**
   * The point, with its fraction, at which a curve first reaches a count; or else the last point.
   */
  private static double crossing(double[] curve, double count) {
    for (int point = 0; point < POINTS; point++) {
      if (curve[point] >= count && curve[point] > 0) {
        return point == 0 ? 0 : point - (curve[point] - count) / (curve[point] - curve[point - 1]);
      }
    }
    return POINTS - 1;
  }

  private static double at(double point) {
    return Math.max(0, Math.rint(1e4 * (LOWEST + STEP * point)) / 1e4);
  }
}
