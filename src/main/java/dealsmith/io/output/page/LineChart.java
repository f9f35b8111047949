package dealsmith.io.output.page;

import dealsmith.io.text.Figures;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A line chart, laid out for the template that draws it as SVG. Lines differ by dash, not colour.
 */
final class LineChart {
  private static final double LEFT = 56;
  private static final double RIGHT = 384;
  private static final double TOP = 24;
  private static final double BOTTOM = 184;
  private static final int MAX_DOTS = 14;

  record Point(double x, double y) {}

  record Tick(String at, String label) {}

  record Series(String points, boolean dashed) {}

  /** A dot, with a label unless that is empty. */
  record Mark(String x, String y, String labelY, String anchor, String label) {}

  /** An axis, with the values that get a tick and how they are spelled. */
  record Axis(double low, double high, List<Double> ticks, DoubleFunction<String> label) {
    /** An axis from 0 over one coordinate of some points, with round ticks. */
    static Axis over(
        List<Point> points, ToDoubleFunction<Point> value, DoubleFunction<String> label) {
      DoubleSummaryStatistics range =
          DoubleStream.concat(points.stream().mapToDouble(value), DoubleStream.of(0))
              .summaryStatistics();
      double span = range.getMax() > range.getMin() ? range.getMax() - range.getMin() : 1;
      double decade = Math.pow(10, Math.floor(Math.log10(span / 5)));
      double step =
          DoubleStream.of(1, 2, 5, 10)
              .map(m -> m * decade)
              .filter(s -> s >= span / 5 * (1 - 1e-9))
              .findFirst()
              .orElse(span);
      int first = (int) Math.floor(range.getMin() / step + 1e-9);
      int last = Math.max(first + 1, (int) Math.ceil(range.getMax() / step - 1e-9));
      return new Axis(
          first * step,
          last * step,
          IntStream.rangeClosed(first, last).mapToObj(i -> i * step).toList(),
          label);
    }

    double share(double value) {
      return high > low ? (value - low) / (high - low) : 0.5;
    }
  }

  final String title;

  /** The name of the horizontal axis. */
  final String horizontal;

  final String caption;
  final List<Series> lines = new ArrayList<>();
  final List<Mark> marks = new ArrayList<>();
  private final Axis x;
  private final Axis y;

  LineChart(String title, String horizontal, String caption, Axis x, Axis y) {
    this.title = title;
    this.horizontal = horizontal;
    this.caption = caption;
    this.x = x;
    this.y = y;
  }

  /** A chart of amounts against shares, with room for some points. */
  LineChart(String title, String horizontal, String caption, List<Point> points) {
    this(
        title,
        horizontal,
        caption,
        Axis.over(points, Point::x, Figures::points),
        Axis.over(points, Point::y, LineChart::compact));
  }

  LineChart line(List<Point> points, boolean dashed) {
    lines.add(
        new Series(
            points.stream()
                .map(point -> across(point.x) + "," + down(point.y, 0))
                .collect(Collectors.joining(" ")),
            dashed));
    return this;
  }

  /** Dots on the points, if they are few: a lone point has no line to show it. */
  LineChart dots(List<Point> points) {
    points.stream().filter(point -> points.size() <= MAX_DOTS).forEach(point -> mark(point, ""));
    return this;
  }

  LineChart mark(Point point, String label) {
    return mark(point, label, -9);
  }

  LineChart markBelow(Point point, String label) {
    return mark(point, label, 15);
  }

  private LineChart mark(Point point, String label, double drop) {
    String anchor = x.share(point.x) > 0.7 ? "end" : "start";
    marks.add(new Mark(across(point.x), down(point.y, 0), down(point.y, drop), anchor, label));
    return this;
  }

  List<Tick> columns() {
    return x.ticks.stream().map(tick -> new Tick(across(tick), x.label.apply(tick))).toList();
  }

  List<Tick> rows() {
    return y.ticks.stream().map(tick -> new Tick(down(tick, 0), y.label.apply(tick))).toList();
  }

  String zero() {
    return down(0, 0);
  }

  private String across(double value) {
    return String.format(Locale.ROOT, "%.1f", LEFT + (RIGHT - LEFT) * x.share(value));
  }

  /** Where a value lies from the top, when it is dropped by some of the drawing's units. */
  private String down(double value, double drop) {
    return String.format(Locale.ROOT, "%.1f", BOTTOM - (BOTTOM - TOP) * y.share(value) + drop);
  }

  /** A short label for a tick, such as 2.5k. */
  static String compact(double value) {
    double size = Math.abs(value);
    int thousands = size >= 1e9 ? 3 : size >= 1e6 ? 2 : size >= 1e3 ? 1 : 0;
    return Figures.digits(value / Math.pow(1000, thousands), 3)
        + List.of("", "k", "M", "B").get(thousands);
  }
}
