package dealsmith.core.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A sign that an experiment did not run as stated. Each test asks for a difference that is both
 * large and far beyond chance, so that a sound experiment passes night after night.
 *
 * @param arm the arm at fault, or empty if it is no single arm
 * @param adUnits where floors were not enforced, if that is known
 * @param size for {@code WRONG_SHARE}, the arm's traffic as a multiple of what the control's
 *     implies; for the other kinds, how many auctions or bids show the fault
 */
public record TrialFault(Kind kind, String arm, List<String> adUnits, double size) {
  /** Standard errors that chance does not explain. */
  private static final double SURE = 4.5;

  /** An arm is not missed until the other arms imply this many auctions in it. */
  private static final double LEAST_EXPECTED = 20;

  /** The share of all auctions that may be in no known arm, or in two. */
  private static final double STRAYS = 0.01;

  /** How far an arm's traffic may be from its share where floors do not blur the count. */
  private static final double SHARE_SLACK = 0.05;

  /** The same where the count has to be judged through the model of the buyers. */
  private static final double MODEL_SLACK = 0.1;

  private static final int LEAST_WINS_UNDER = 10;

  /** The share of the wins under a floor that the control implies, which enforcement may let by. */
  private static final double LEAK = 0.25;

  /** What is wrong. */
  public enum Kind {
    MISSING_ARM,
    UNKNOWN_ARM,
    TWO_ARMS,
    WRONG_SHARE,
    /** Bids under the arm's floors won. */
    WINS_UNDER_FLOOR,
    /** The log names no winners, and the arm has as many bids under its floors as the control. */
    NO_EFFECT
  }

  /** All that is wrong with an experiment. */
  public static List<TrialFault> in(TrialSums sums) {
    List<TrialFault> faults = new ArrayList<>();
    if ((double) sums.strays() > STRAYS * (double) sums.auctions()) {
      faults.add(new TrialFault(Kind.UNKNOWN_ARM, "", List.of(), (double) sums.unknown()));
    }
    if ((double) sums.inTwoArms() > STRAYS * (double) sums.auctions()) {
      faults.add(new TrialFault(Kind.TWO_ARMS, "", List.of(), (double) sums.inTwoArms()));
    }
    Trial.Arm control = sums.trial().control();
    for (Trial.Arm arm : sums.trial().arms()) {
      boolean expected =
          arm.equals(control) || arm.share() * (double) sums.auctions() >= LEAST_EXPECTED;
      if (expected && sums.auctions(arm).amount() == 0) {
        faults.add(new TrialFault(Kind.MISSING_ARM, arm.name(), List.of(), 0));
      }
    }
    if (sums.auctions(control).amount() > 0) {
      List<BuyerShading> shadings = sums.firstPrice() ? sums.shadings() : List.of();
      for (Trial.Arm arm : sums.others()) {
        if (sums.auctions(arm).amount() > 0) {
          Comparison both = new Comparison(sums, arm);
          both.wrongShare(shadings).ifPresent(faults::add);
          both.notEnforced().ifPresent(faults::add);
        }
      }
    }
    return faults;
  }

  /** One arm beside the control. */
  private record Comparison(TrialSums sums, Trial.Arm arm) {

    /**
     * Floors can only remove auctions from a log, and only those with no bid at the floor. Between
     * those two bounds, an arm is short of traffic if it also lacks the bids that floors leave
     * alone, and the bids that the measured shadings say should reach its floors.
     */
    Optional<TrialFault> wrongShare(List<BuyerShading> shadings) {
      ArmSums own = sums.of(arm);
      ArmSums.Counts seen = ArmSums.Counts.total(own.seen);
      ArmSums.Counts control = ArmSums.Counts.total(own.inControl);
      double auctions = sums.auctions(arm).amount();
      double all = sums.auctions(sums.trial().control()).amount();
      double removable = 1 - (double) control.reaching / all;
      Map<String, Double> shading =
          shadings.stream().collect(Collectors.toMap(BuyerShading::buyer, BuyerShading::shading));
      double reached = 0;
      double predicted = 0;
      for (String buyer : own.answers.buyers()) {
        reached += own.answers.of(buyer).reached().amount();
        predicted +=
            own.answers.of(buyer).predicted(shading.getOrDefault(buyer, 0.0)).amount() / scale();
      }
      // Buyers that bid less under floors also thin an arm out, so the bound eases with the floors.
      boolean tooFew =
          under(auctions, (double) control.reaching, 1 - SHARE_SLACK - removable / 2)
              || (under(auctions, all, 1 - MODEL_SLACK)
                  && under((double) seen.wellAbove, (double) control.wellAbove, 1 - MODEL_SLACK)
                  && under(reached, predicted, 1 - MODEL_SLACK));
      boolean tooMany = errorsAbove(auctions, all, 1 + SHARE_SLACK) > SURE;
      return tooFew || tooMany
          ? Optional.of(
              new TrialFault(Kind.WRONG_SHARE, arm.name(), List.of(), auctions / (all * scale())))
          : Optional.empty();
    }

    Optional<TrialFault> notEnforced() {
      ArmSums own = sums.of(arm);
      ArmSums.Counts seen = ArmSums.Counts.total(own.seen);
      ArmSums.Counts control = ArmSums.Counts.total(own.inControl);
      if (!sums.log().tellsWins()) {
        double under = (double) seen.bidsUnder;
        return errorsAbove(under, (double) control.bidsUnder, 1 - MODEL_SLACK) > Lift.ONE_LOOK
                && !under(under, (double) control.bidsUnder, 1)
            ? Optional.of(new TrialFault(Kind.NO_EFFECT, arm.name(), List.of(), under))
            : Optional.empty();
      }
      List<String> adUnits =
          own.seen.entrySet().stream()
              .filter(
                  unit ->
                      leaks(
                          unit.getValue(),
                          own.inControl.getOrDefault(unit.getKey(), new ArmSums.Counts())))
              .map(Map.Entry::getKey)
              .toList();
      return adUnits.isEmpty() && !leaks(seen, control)
          ? Optional.empty()
          : Optional.of(
              new TrialFault(Kind.WINS_UNDER_FLOOR, arm.name(), adUnits, (double) seen.winsUnder));
    }

    private boolean leaks(ArmSums.Counts seen, ArmSums.Counts control) {
      return (double) seen.winsUnder
          >= Math.max(LEAST_WINS_UNDER, LEAK * scale() * (double) control.winsUnder);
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
}
