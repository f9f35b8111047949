package dealsmith.core.experiment;

import dealsmith.core.market.AuctionBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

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

  /** A floor of the buyer's own says nothing unless it would have met so many bids. */
  private static final int LEAST_BIDS = 20;

  // How far a count may lie above none, as a share, and under all, in standard errors.
  private static final double STRAGGLERS = 0.02;
  private static final double SURE = 3;

  /**
   * A floor for a steady buyer alone, with the bids that it should have met, and those that reached
   * it.
   */
  private static final class OwnFloor implements Serializable {
    private static final long serialVersionUID = 1L;
    int point;
    double expected;
    double reached;

    boolean allOrNone() {
      return reached <= 1 + STRAGGLERS * expected
          || reached >= expected - SURE * Math.sqrt(expected);
    }

    OwnFloor merge(OwnFloor other) {
      point = Math.max(point, other.point);
      expected += other.expected;
      reached += other.reached;
      return this;
    }
  }

  /** What each step up in shading adds to the predicted count, and to that count's variance. */
  private final double[] added = new double[POINTS];

  private final double[] addedVariance = new double[POINTS];
  private final double[] reachedByGroup = new double[AuctionBlock.GROUPS];

  /**
   * The part of {@link #added} from bids that lie on today's floor, whose values may be lower than
   * their bids say.
   */
  private final double[] addedOnFloor = new double[POINTS];

  /** By ad unit and arm, the floors that were set for this buyer alone. */
  private final Map<String, OwnFloor> ownFloors = new HashMap<>();

  /** The count to expect if no bid rose to a floor. */
  private double unraised;

  private double bids;

  // The control bids that are steady, and the sum of their strays.
  private double steadyBids;
  private double strays;

  /**
   * Adds a bid of the control.
   *
   * @param steady how its buyer bids on this ad unit, if it always bids about the same. How far a
   *     bid strays then says nothing of the value, so the typical bid predicts
   * @param onFloor whether the bid lies on the floor that was logged with it
   * @param floors the floor that the bid would meet in each arm, or 0 where it has none
   * @param weights each arm's share over the control's
   */
  void predictFrom(
      double logged,
      Optional<SteadyBid> steady,
      boolean onFloor,
      double[] floors,
      double[] weights) {
    double bid = steady.isPresent() ? steady.get().typical() : logged;
    bids++;
    steadyBids += steady.isPresent() ? 1 : 0;
    strays += steady.isPresent() ? steady.get().stray() : 0;
    for (int arm = 0; arm < floors.length; arm++) {
      unraised += floors[arm] > 0 && Answers.reaches(logged, floors[arm]) ? weights[arm] : 0;
      int point = firstToReach(bid, floors[arm]);
      if (point < POINTS) {
        added[point] += weights[arm];
        addedOnFloor[point] += onFloor && floors[arm] > logged ? weights[arm] : 0;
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

  /** Notes how many of a steady buyer's bids a floor of its own should meet, in some place. */
  void expectAt(String place, double floor, SteadyBid bid, double count) {
    OwnFloor own = ownFloors.computeIfAbsent(place, first -> new OwnFloor());
    own.point = Math.max(own.point, Math.min(POINTS - 1, firstToReach(bid.typical(), floor)));
    own.expected += count;
  }

  /** Notes how many bids reached a floor of the buyer's own. */
  void reachAt(String place, int count) {
    ownFloors.computeIfAbsent(place, first -> new OwnFloor()).reached += count;
  }

  /** Counts a bid, in one of the arms, that is at or above its floor. */
  void reach(int group) {
    reachedByGroup[group]++;
  }

  FloorAnswers merge(FloorAnswers other) {
    Arrays.setAll(added, i -> added[i] + other.added[i]);
    Arrays.setAll(addedVariance, i -> addedVariance[i] + other.addedVariance[i]);
    Arrays.setAll(reachedByGroup, i -> reachedByGroup[i] + other.reachedByGroup[i]);
    Arrays.setAll(addedOnFloor, i -> addedOnFloor[i] + other.addedOnFloor[i]);
    other.ownFloors.forEach((place, own) -> ownFloors.merge(place, own, OwnFloor::merge));
    unraised += other.unraised;
    bids += other.bids;
    steadyBids += other.steadyBids;
    strays += other.strays;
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
    double[] unsure = addedOnFloor.clone();
    Arrays.parallelPrefix(unsure, Double::sum);
    Arrays.parallelPrefix(counts, Double::sum);
    Arrays.parallelPrefix(variances, Double::sum);
    double[] most = new double[POINTS];
    double[] least = new double[POINTS];
    for (int point = 0; point < POINTS; point++) {
      double margin =
          Lift.ONE_LOOK * Math.sqrt(clustering * (Math.max(1, counts[point]) + variances[point]));
      most[point] = counts[point] + margin;
      least[point] = counts[point] - unsure[point] - margin;
    }
    double low = crossing(most, seen.amount());
    double best = crossing(counts, seen.amount());
    double high = crossing(least, seen.amount());
    int lump = (int) Math.ceil(low);
    double repeated = added[lump] - addedOnFloor[lump];
    // A buyer with one value reaches a floor always or never, so its shading is only bracketed:
    // between the last floor that most of its bids surely reached, and the first that most missed.
    boolean bracketed =
        2 * steadyBids > bids
            || (repeated > LUMP * counts[lump] && repeated > most[lump] - counts[lump]);
    if (bracketed) {
      low =
          IntStream.range(1, POINTS)
                  .filter(
                      point -> added[point] > 0 && most[point] - added[point] / 2 <= seen.amount())
                  .max()
                  .orElse(1)
              - 1;
      high =
          IntStream.range(0, POINTS)
              .filter(point -> added[point] > 0 && least[point] - added[point] / 2 >= seen.amount())
              .min()
              .orElse(POINTS - 1);
      // Each floor of its own gives a plain yes or no, where the count over all floors is blurred.
      int missed = ownFloors(false).min().orElse(POINTS - 1);
      int met = ownFloors(true).filter(point -> point < missed).max().orElse(1) - 1;
      high = Math.max(met, Math.min(high, missed));
      // Bids that lay above a floor anyway show nothing, however far the typical bid is under it.
      boolean rose =
          seen.amount() - unraised > Lift.ONE_LOOK * Math.sqrt(2 * clustering * unraised);
      low = rose ? Math.min(high, Math.max(low, met)) : 0;
      // A floor above the buyer's value would lose every bid, so it is given the low end. If only
      // its bids stray, a plan sets floors under the lower ones, which leaves that much room.
      best = hasOneValue() ? Math.min(high, low + strays / bids * (1 - at(low)) / STEP) : low;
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

  /** Whether the buyer had floors of its own, and met each with all its bids or with none. */
  private boolean hasOneValue() {
    return !ownFloors.isEmpty() && ownFloors.values().stream().allMatch(OwnFloor::allOrNone);
  }

  /** The points of the buyer's own floors that most of its bids reached, or else missed. */
  private IntStream ownFloors(boolean met) {
    return ownFloors.values().stream()
        .filter(own -> own.expected >= LEAST_BIDS && (own.reached > own.expected / 2) == met)
        .mapToInt(own -> own.point);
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
