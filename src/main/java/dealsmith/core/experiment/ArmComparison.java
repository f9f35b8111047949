package dealsmith.core.experiment;

import dealsmith.core.experiment.TrialFault.Kind;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/**
 * One arm beside the control: whether it had its share of the traffic, and whether its floors held.
 */
record ArmComparison(TrialSums sums, Trial.Arm arm) {
  /** Standard errors that chance does not explain. */
  private static final double SURE = 4.5;

  /** How far an arm's traffic may be from its share where floors do not blur the count. */
  private static final double SHARE_SLACK = 0.05;

  /** The same where the count has to be judged through the model of the buyers. */
  private static final double MODEL_SLACK = 0.1;

  /** Fewer auctions or bids than this show no fault. */
  static final int LEAST_SEEN = 10;

  /** The share of the wins under a floor that the control implies, which enforcement may let by. */
  private static final double LEAK = 0.25;

  /** A log drops the bids under a floor if it has at most this share of those that were due. */
  private static final double DROPPED = 0.05;

  /**
   * Floors can only remove auctions from a log, and only those with no bid at the floor. Between
   * those two bounds, an arm's traffic shows in the auctions with a bid well above the floor, which
   * floors neither add nor remove.
   */
  Optional<TrialFault> wrongShare(List<BuyerShading> shadings) {
    ArmSums own = sums.of(arm);
    ArmSums.Counts seen = ArmSums.Counts.total(own.seen);
    ArmSums.Counts control = ArmSums.Counts.total(own.inControl);
    double auctions = sums.auctions(arm).amount();
    double all = sums.auctions(sums.trial().control()).amount();
    double removable = 1 - (double) control.reaching / all;
    // Buyers that bid less under floors also thin an arm out, so the bound eases with the floors.
    // Beside a plan, such buyers must show as the plan's loss, so a fault takes more evidence.
    boolean tooFew =
        under(auctions, (double) control.reaching, 1 - SHARE_SLACK - removable / 2)
            || (under(auctions, all, 1 - MODEL_SLACK)
                && under((double) seen.wellAbove, (double) control.wellAbove, 1 - MODEL_SLACK)
                && (sums.trial().arm(Trial.PLAN).isEmpty() || fewReach(shadings)));
    if (tooFew || errorsAbove(auctions, all, 1 + SHARE_SLACK) > SURE) {
      return wrongShare(auctions, all);
    }
    // The arm's own deals may buy impressions that had no bid well above a floor.
    double ownDeals = Math.max(0, (double) seen.committed - scale() * (double) control.committed);
    double wellAbove = (double) seen.wellAbove - ownDeals;
    return Math.min(wellAbove, (double) control.wellAbove) >= LEAST_SEEN
            && errorsAbove(wellAbove, (double) control.wellAbove, 1 + MODEL_SLACK) > SURE
        ? wrongShare(wellAbove, (double) control.wellAbove)
        : Optional.empty();
  }

  private Optional<TrialFault> wrongShare(double inArm, double inControl) {
    return Optional.of(
        new TrialFault(Kind.WRONG_SHARE, arm.name(), List.of(), inArm / (inControl * scale())));
  }

  /** Whether the arm lacks bids that the measured shadings say should reach its floors. */
  private boolean fewReach(List<BuyerShading> shadings) {
    Answers answers = sums.of(arm).answers;
    Map<String, Double> shading =
        shadings.stream().collect(Collectors.toMap(BuyerShading::buyer, BuyerShading::shading));
    double reached = 0;
    double predicted = 0;
    for (String buyer : answers.buyers()) {
      reached += answers.of(buyer).reached().amount();
      predicted += answers.of(buyer).predicted(shading.getOrDefault(buyer, 0.0)).amount() / scale();
    }
    return under(reached, predicted, 1 - MODEL_SLACK);
  }

  Optional<TrialFault> notEnforced() {
    return sums.log().tellsWins() ? winsUnderFloor() : noEffect();
  }

  private Optional<TrialFault> winsUnderFloor() {
    ArmSums own = sums.of(arm);
    ArmSums.Counts seen = ArmSums.Counts.total(own.seen);
    List<String> adUnits = adUnitsWhere(this::leaks);
    return adUnits.isEmpty() && !leaks(seen, ArmSums.Counts.total(own.inControl))
        ? Optional.empty()
        : Optional.of(
            new TrialFault(Kind.WINS_UNDER_FLOOR, arm.name(), adUnits, (double) seen.winsUnder));
  }

  /**
   * Looks for as many bids under the floors as the control has, on each ad unit and on all
   * together. Far less evidence is needed where other ad units show that the log drops such bids.
   */
  private Optional<TrialFault> noEffect() {
    ArmSums own = sums.of(arm);
    List<String> changed = adUnitsWhere((seen, control) -> !unchanged(seen, control));
    double left = bidsUnder(own.seen, changed);
    double due = bidsUnder(own.inControl, changed);
    double most = left <= DROPPED * scale() * due && under(left, due, 1) ? LEAK : 1 - MODEL_SLACK;
    List<String> adUnits =
        adUnitsWhere(
            (seen, control) ->
                unchanged(seen, control)
                    && errorsAbove((double) seen.bidsUnder, (double) control.bidsUnder, most)
                        > SURE);
    ArmSums.Counts all = ArmSums.Counts.total(own.seen);
    ArmSums.Counts inControl = ArmSums.Counts.total(own.inControl);
    if (unchanged(all, inControl)
        && errorsAbove((double) all.bidsUnder, (double) inControl.bidsUnder, 1 - MODEL_SLACK)
            > Lift.ONE_LOOK) {
      return Optional.of(
          new TrialFault(Kind.NO_EFFECT, arm.name(), List.of(), (double) all.bidsUnder));
    }
    return adUnits.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new TrialFault(Kind.NO_EFFECT, arm.name(), adUnits, bidsUnder(own.seen, adUnits)));
  }

  /** Whether the arm may have as many bids under its floors as the control implies. */
  private boolean unchanged(ArmSums.Counts seen, ArmSums.Counts control) {
    return seen.bidsUnder >= LEAST_SEEN
        && !under((double) seen.bidsUnder, (double) control.bidsUnder, 1);
  }

  private static double bidsUnder(Map<String, ArmSums.Counts> byAdUnit, List<String> adUnits) {
    return (double)
        adUnits.stream()
            .map(byAdUnit::get)
            .filter(Objects::nonNull)
            .mapToLong(counts -> counts.bidsUnder)
            .sum();
  }

  /** The ad units whose counts in the arm and in the control pass a test. */
  private List<String> adUnitsWhere(BiPredicate<ArmSums.Counts, ArmSums.Counts> test) {
    ArmSums own = sums.of(arm);
    return own.seen.entrySet().stream()
        .filter(unit -> test.test(unit.getValue(), own.inControl(unit.getKey())))
        .map(Map.Entry::getKey)
        .toList();
  }

  private boolean leaks(ArmSums.Counts seen, ArmSums.Counts control) {
    return (double) seen.winsUnder
        >= Math.max(LEAST_SEEN, LEAK * scale() * (double) control.winsUnder);
  }

  private boolean under(double inArm, double inControl, double multiple) {
    return errorsAbove(inArm, inControl, multiple) < -SURE;
  }

  /**
   * By how many standard errors a count in the arm exceeds a multiple of what a count in the
   * control implies. Given their sum, the count in the arm is binomial.
   */
  private double errorsAbove(double inArm, double inControl, double multiple) {
    Total auctions = sums.auctions(sums.trial().control()).plus(sums.auctions(arm));
    double clustering = Math.max(1, auctions.variance() / auctions.amount());
    double chance = multiple * scale() / (1 + multiple * scale());
    double both = inArm + inControl;
    return both > 0
        ? (inArm - both * chance) / Math.sqrt(clustering * both * chance * (1 - chance))
        : 0;
  }

  private double scale() {
    return arm.share() / sums.trial().control().share();
  }
}
