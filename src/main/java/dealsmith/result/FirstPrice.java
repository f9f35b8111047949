package dealsmith.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a first-price result rests on. Gains are over today's auction, for all studied ad units.
 *
 * @param shading the one in use, given or estimated
 * @param lowCaseGain the gain if, on ad units that deal holders leave, the auction's winner pays
 *     only the second-highest bid or the floor
 * @param losesBelowShading the shading, in whole points, below which the proposal loses money;
 *     absent if it loses none down to 0, and 1 if it loses at the shading in use and every higher
 *     one tried
 * @param designedAt where the shading in use is 0: what new designs at other shadings would gain
 */
public record FirstPrice(
    double shading,
    double lowCaseGain,
    @Nullable Double losesBelowShading,
    @Nullable List<Design> designedAt) {

  /**
   * The same deals and floors, scored at another shading.
   *
   * @param declines the buyers that then do better by declining, in the order in which they leave
   */
  public record Rescored(double shading, double gain, List<String> declines) {}

  /** What a proposal designed for a shading would gain, and what one floor per ad unit would. */
  public record Design(double shading, double gain, double floorAloneGain) {}
}
