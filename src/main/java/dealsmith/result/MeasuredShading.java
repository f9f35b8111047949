package dealsmith.result;

import java.util.List;

/**
 * How far under its values a buyer bids, as its answers to an experiment's floors show.
 *
 * @param shading the share of its value that the buyer holds back. It is 0 unless the buyer is seen
 *     to answer floors
 * @param interval the 95% interval of the shading, low end first
 * @param answer {@link #ANSWERS}, {@link #IGNORES} or {@link #TOO_RARE}
 * @param revenueShare the buyer's share of the control arm's auction revenue
 */
public record MeasuredShading(
    String advertiser, double shading, List<Double> interval, String answer, double revenueShare) {

  /** The buyer raises its bids to meet a floor. */
  public static final String ANSWERS = "answers";

  /** The buyer reaches a floor no more often than its usual bids do. */
  public static final String IGNORES = "ignores";

  /** The buyer has too few bids near the floors to tell. */
  public static final String TOO_RARE = "too-rare";
}
