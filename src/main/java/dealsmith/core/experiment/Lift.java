package dealsmith.core.experiment;

import java.util.List;

/**
 * How much more an arm earns than the control. Both are what they would have earned with all of the
 * traffic, so the lifts of several nights pool by adding.
 */
public record Lift(Total arm, Total control) {
  /** Student's t at 97.5% for the number of groups that a variance is taken from. */
  static final double ONE_LOOK = 1.98;

  /**
   * Student's t at 1 - 0.05 / 365. The chance that any of a year's nightly intervals lies wholly
   * under the truth is then at most 5%, however the nights are pooled.
   */
  private static final double NIGHTLY_LOOKS = 3.75;

  /** The normal quantiles of 97.5% and 80%: a two-sided test at 5% with a power of 80%. */
  private static final double TO_TELL = 1.959964 + 0.841621;

  /** The arm's revenue over the control's, less 1. */
  public double estimate() {
    return arm.amount() / control.amount() - 1;
  }

  /** The ends of the 95% interval. */
  public List<Double> interval() {
    return within(ONE_LOOK);
  }

  /** The ends of an interval that can be looked at every night. */
  public List<Double> nightlyInterval() {
    return within(NIGHTLY_LOOKS);
  }

  public Lift plus(Lift other) {
    return new Lift(arm.plus(other.arm), control.plus(other.control));
  }

  /**
   * The traffic that a trial needs to tell its promised lift from nothing.
   *
   * @param traffic the revenue of some traffic, all of it in one arm
   * @return a multiple of that traffic, which is infinite if no lift is promised
   */
  public static double toTell(Trial trial, Total traffic) {
    Double promised = trial.promised();
    double plan = trial.arm(Trial.PLAN).orElseThrow().share();
    double variance = traffic.relativeVariance() * (1 / plan + 1 / trial.control().share());
    return promised == null || promised <= 0
        ? Double.POSITIVE_INFINITY
        : variance * Math.pow(TO_TELL / promised, 2);
  }

  /** The logarithm of a ratio of revenues is nearer to normal than the ratio. */
  private List<Double> within(double errors) {
    if (arm.amount() == 0) {
      // A count of 0 lies within so many standard errors of any count up to their square.
      return List.of(-1.0, errors * errors * Math.sqrt(arm.variance()) / control.amount() - 1);
    }
    double factor =
        Math.exp(errors * Math.sqrt(arm.relativeVariance() + control.relativeVariance()));
    return List.of((1 + estimate()) / factor - 1, (1 + estimate()) * factor - 1);
  }
}
