package dealsmith.io.output.page;

import dealsmith.io.output.page.LineChart.Axis;
import dealsmith.io.output.page.LineChart.Point;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.result.FirstPrice;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a first-price result rests on, as a chart and the same figures in a table. */
record ShadingSection(LineChart chart, String remarks, List<Row> rows) {
  /** The gain at one shading, with a remark for the last column. */
  record Row(String shading, double gain, String remark) {}

  static @Nullable ShadingSection of(Summary summary) {
    FirstPrice found = summary.firstPrice();
    if (found == null) {
      return null;
    }

    List<FirstPrice.Design> designs = Objects.requireNonNullElse(found.designedAt(), List.of());
    return designs.isEmpty() ? rescored(summary, found) : redesigned(summary, designs);
  }

  private static ShadingSection rescored(Summary summary, FirstPrice found) {
    List<FirstPrice.Rescored> scores =
        Objects.requireNonNullElse(summary.gainByShading(), List.<FirstPrice.Rescored>of()).stream()
            .sorted(Comparator.comparingDouble(FirstPrice.Rescored::shading))
            .toList();
    List<Point> points =
        scores.stream().map(score -> new Point(score.shading(), score.gain())).toList();
    Point used = new Point(found.shading(), new Totals(summary).gain());
    Point low = new Point(found.shading(), found.lowCaseGain());
    List<Row> rows = new ArrayList<>();
    for (FirstPrice.Rescored score : scores) {
      rows.add(
          new Row(
              Figures.points(score.shading()),
              score.gain(),
              score.declines().isEmpty() ? "nobody" : Figures.some(score.declines())));
    }
    LineChart.Builder chart =
        axes(Stream.concat(points.stream(), Stream.of(used, low)).toList())
            .line(points, false)
            .dots(points)
            .mark(used, "in use");
    boolean deals = new Totals(summary).deals() > 0;
    if (deals) {
      rows.add(new Row(Figures.points(found.shading()) + ", low case", found.lowCaseGain(), ""));
      chart.line(List.of(used, low), true).markBelow(low, "low case");
    }
    return new ShadingSection(
        chart.build(
            "Gain against the shading",
            "How far bids are below values",
            "In "
                + summary.input().currency()
                + (deals
                    ? ", for the same prices and floors. On the line, buyers that do better by"
                        + " declining have left. In the low case, the winner among those still"
                        + " bidding pays only the second bid or the floor."
                    : ", for the same floor on each ad unit.")),
        "Who declines",
        rows);
  }

  private static ShadingSection redesigned(Summary summary, List<FirstPrice.Design> designs) {
    Totals totals = new Totals(summary);
    List<FirstPrice.Design> all =
        Stream.concat(
                Stream.of(
                    new FirstPrice.Design(0, totals.gain(), totals.floorAloneGain().orElse(0.0))),
                designs.stream())
            .toList();
    List<Point> gains =
        all.stream().map(design -> new Point(design.shading(), design.gain())).toList();
    List<Point> floors =
        all.stream().map(design -> new Point(design.shading(), design.floorAloneGain())).toList();
    LineChart.Builder chart =
        axes(Stream.concat(gains.stream(), floors.stream()).toList())
            .line(gains, false)
            .dots(gains)
            .line(floors, true);
    return new ShadingSection(
        chart.build(
            "Gain if designed for a shading",
            "How far bids are below values",
            "In "
                + summary.input().currency()
                + ", with a new design at each dot: the proposal (solid), and floors alone"
                + " (dashed)."),
        "Floors alone",
        all.stream()
            .map(
                design ->
                    new Row(
                        Figures.points(design.shading()),
                        design.gain(),
                        Figures.signed(design.floorAloneGain())))
            .toList());
  }

  private static LineChart.Builder axes(List<Point> points) {
    return new LineChart.Builder(
        Axis.over(points.stream().mapToDouble(Point::x), Figures::points),
        Axis.over(points.stream().mapToDouble(Point::y), LineChart::compact));
  }
}
