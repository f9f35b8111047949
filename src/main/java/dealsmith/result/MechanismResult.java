package dealsmith.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one mechanism earns on an ad unit, as shares of the benchmark.
 *
 * @param title its name for people
 * @param fromPaper whether the paper has it
 * @param safeRevenueShare from a replay: revenue with each payment capped at the value received
 * @param reserveCurve for {@code optimal-reserve}: the revenue at other reserves
 */
public record MechanismResult(
    @Nullable String title,
    @Nullable Boolean fromPaper,
    double revenueShare,
    double welfareShare,
    @Nullable Double safeRevenueShare,
    @Nullable List<Deal> deals,
    @Nullable Double reserve,
    @Nullable Map<String, Double> reserves,
    @Nullable HeldOut heldOut,
    @Nullable List<ReservePoint> reserveCurve) {
  /**
   * The same on auctions that it was not fitted on.
   *
   * @param interval the 95% interval of {@code safeRevenueShare}
   */
  public record HeldOut(
      double safeRevenueShare, double revenueShare, double welfareShare, List<Double> interval) {}

  /** What a single reserve earns. */
  public record ReservePoint(double reserve, double revenueShare) {}
}
