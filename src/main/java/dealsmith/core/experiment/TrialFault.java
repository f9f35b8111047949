package dealsmith.core.experiment;

import java.util.ArrayList;
import java.util.List;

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
  /** An arm is not missed until the other arms imply this many auctions in it. */
  private static final double LEAST_EXPECTED = 20;

  /** The share of all auctions that may be in no known arm, or in two. */
  private static final double STRAYS = 0.01;

  /**
   * The same as a share of the control's auctions. They may all have been lost from the control,
   * which would raise every lift by as much.
   */
  private static final double STRAYS_OF_CONTROL = 0.02;

  /** What is wrong. */
  public enum Kind {
    MISSING_ARM,
    UNKNOWN_ARM,
    TWO_ARMS,
    WRONG_SHARE,
    /** Bids under the arm's floors won. */
    WINS_UNDER_FLOOR,
    /** The log names no winners, and the arm has as many bids under its floors as the control. */
    NO_EFFECT;

    /** Whether the arms may have had other shares of the log's traffic than those stated. */
    public boolean spoilsShares() {
      return this != WINS_UNDER_FLOOR && this != NO_EFFECT;
    }
  }

  /** All that is wrong with an experiment. */
  public static List<TrialFault> in(TrialSums sums) {
    List<TrialFault> faults = new ArrayList<>();
    Trial.Arm control = sums.trial().control();
    double mostStrays =
        Math.min(
            STRAYS * (double) sums.auctions(),
            Math.max(
                ArmComparison.LEAST_SEEN, STRAYS_OF_CONTROL * sums.auctions(control).amount()));
    if ((double) sums.strays() > mostStrays) {
      faults.add(new TrialFault(Kind.UNKNOWN_ARM, "", List.of(), (double) sums.unknown()));
    }
    if ((double) sums.inTwoArms() > mostStrays) {
      faults.add(new TrialFault(Kind.TWO_ARMS, "", List.of(), (double) sums.inTwoArms()));
    }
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
          ArmComparison both = new ArmComparison(sums, arm);
          both.wrongShare(shadings).ifPresent(faults::add);
          both.notEnforced().ifPresent(faults::add);
        }
      }
    }
    return faults;
  }
}
