package dealsmith.common;

/** When two sums count as equal, so that the order of additions decides nothing. */
public final class Ties {
  /** The relative difference below which two scores are tied. */
  public static final double TOLERANCE = 1e-9;

  private Ties() {}

  /** Whether {@code a} is above {@code b} by more than the tolerance. */
  public static boolean above(double a, double b) {
    if (Double.isInfinite(a) || Double.isInfinite(b)) {
      return a > b;
    }
    return a - b > TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
  }
}
