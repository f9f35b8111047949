package dealsmith.core.experiment;

/**
 * A buyer's measured shading, between the ends of its 95% interval.
 *
 * @param shading 0 unless the buyer is seen to answer floors
 * @param revenueShare the buyer's share of the control's auction revenue
 */
public record BuyerShading(
    String buyer, double shading, double low, double high, Answer answer, double revenueShare) {

  /** What an experiment shows of a buyer. */
  public enum Answer {
    ANSWERS,
    IGNORES,
    TOO_RARE
  }
}
