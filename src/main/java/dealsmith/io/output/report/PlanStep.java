package dealsmith.io.output.report;

import dealsmith.common.Ties;
import dealsmith.io.text.Figures;

/**
 * One step of a plan, as its reader is told it.
 *
 * @param number from 1
 * @param brief the action with its names cut, for a narrow column
 * @param before the gain over today's auction until this step
 * @param total the gain once it is done
 * @param today the revenue of today's auction
 */
public record PlanStep(
    int number, String action, String brief, double before, double total, double today) {
  public double adds() {
    return total - before;
  }

  /** Whether the step earns less than the one before. */
  public boolean falls() {
    return Ties.above(today + before, today + total);
  }

  /** The total as a percentage of today's revenue. */
  public String change() {
    return Figures.change(total, today);
  }
}
