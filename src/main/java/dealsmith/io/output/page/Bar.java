package dealsmith.io.output.page;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A row of a bar chart: a stretch of a scale that all its rows share, and a point on that scale.
 * Positions are shares of the scale's length.
 *
 * @param zero where the scale has its 0
 */
record Bar<T>(T row, double left, double width, double point, double zero) {
  /**
   * The bars of some rows, on a scale that holds them all and 0.
   *
   * @param ends the two ends of a row's stretch, in either order, or none
   */
  static <T> List<Bar<T>> of(
      List<T> rows, Function<T, List<Double>> ends, ToDoubleFunction<T> point) {
    List<Double> all =
        rows.stream()
            .flatMap(
                row ->
                    Stream.concat(
                        ends.apply(row).stream(), Stream.of(0.0, point.applyAsDouble(row))))
            .toList();
    double low = all.stream().min(Double::compare).orElse(0.0);
    double high = all.stream().max(Double::compare).orElse(0.0);
    double length = high > low ? high - low : 1;
    List<Bar<T>> bars = new ArrayList<>();
    for (T row : rows) {
      double from = ends.apply(row).stream().min(Double::compare).orElse(0.0);
      double to = ends.apply(row).stream().max(Double::compare).orElse(0.0);
      bars.add(
          new Bar<>(
              row,
              (from - low) / length,
              (to - from) / length,
              (point.applyAsDouble(row) - low) / length,
              -low / length));
    }
    return bars;
  }

  /** Where a plain bar from 0 to the point begins. */
  double stemLeft() {
    return Math.min(zero, point);
  }

  double stemWidth() {
    return Math.abs(point - zero);
  }
}
