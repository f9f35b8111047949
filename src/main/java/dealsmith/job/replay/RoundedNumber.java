package dealsmith.job.replay;

import dealsmith.io.sheet.Sheet;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/**
 * A figure from a file, give or take what a spreadsheet may have rounded off. A missing figure is
 * not a number, and agrees with nothing.
 */
record RoundedNumber(double value, double slack) {
  static final RoundedNumber MISSING = new RoundedNumber(Double.NaN, 0);

  static RoundedNumber exactly(double value) {
    return new RoundedNumber(value, 0);
  }

  /** A cell's number, which may be off by half of its last digit. */
  static RoundedNumber shown(Optional<BigDecimal> cell) {
    return cell.map(it -> new RoundedNumber(it.doubleValue(), it.ulp().doubleValue() / 2))
        .orElse(MISSING);
  }

  /** The same for a sheet's cell, by its column. */
  static RoundedNumber in(Sheet.Row row, String column) {
    return shown(row.figure(column));
  }

  /**
   * The same figure, taken to be within 0.5%: a round number such as 3 is more often exact than
   * rounded.
   */
  RoundedNumber trusted() {
    return new RoundedNumber(value, Math.min(slack, 0.005 * Math.abs(value)));
  }

  RoundedNumber exact() {
    return exactly(value);
  }

  boolean isKnown() {
    return Double.isFinite(value);
  }

  RoundedNumber times(RoundedNumber other) {
    return new RoundedNumber(
        value * other.value, slack * Math.abs(other.value) + other.slack * Math.abs(value));
  }

  RoundedNumber times(double factor) {
    return times(exactly(factor));
  }

  RoundedNumber over(RoundedNumber other) {
    return other.value > 0
        ? times(new RoundedNumber(1 / other.value, other.slack / (other.value * other.value)))
        : MISSING;
  }

  /** This figure, unless it is missing or agrees with the given one, which then stands. */
  double unlessNear(double given) {
    return isKnown() && !agrees(exactly(given))
        ? new BigDecimal(value, new MathContext(9)).doubleValue()
        : given;
  }

  boolean agrees(RoundedNumber other) {
    return Math.abs(value - other.value) <= slack + other.slack + 1e-8 * Math.abs(value);
  }
}
