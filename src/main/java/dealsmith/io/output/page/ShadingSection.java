package dealsmith.io.output.page;

import dealsmith.common.Lists;
import dealsmith.io.output.page.LineChart.Point;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.result.FirstPrice;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a first-price result rests on, as a chart and the same figures in a table. */
record ShadingSection(LineChart chart, String remarks, List<Row> rows) {
  private static final String HORIZONTAL = "How far bids are below values";

  /** The gain at one shading, with a remark for the last column. */
  record Row(String shading, double gain, String remark) {}

  static @Nullable ShadingSection of(Summary summary, Totals totals) {
    FirstPrice found = summary.firstPrice();
    if (found == null) {
      return null;
    }

    List<FirstPrice.Design> designs = Objects.requireNonNullElse(found.designedAt(), List.of());
    return designs.isEmpty()
        ? rescored(summary, totals, found)
        : redesigned(summary, totals, designs);
  }

  private static ShadingSection rescored(Summary summary, Totals totals, FirstPrice found) {
    List<FirstPrice.Rescored> scores =
        Objects.requireNonNullElse(summary.gainByShading(), List.<FirstPrice.Rescored>of()).stream()
            .sorted(Comparator.comparingDouble(FirstPrice.Rescored::shading))
            .toList();
    List<Point> points = new ArrayList<>();
    List<Row> rows = new ArrayList<>();
    for (FirstPrice.Rescored score : scores) {
      String declines = score.declines().isEmpty() ? "nobody" : Figures.some(score.declines());
      points.add(new Point(score.shading(), score.gain()));
      rows.add(new Row(Figures.points(score.shading()), score.gain(), declines));
    }
    Point used = new Point(found.shading(), totals.gain());
    Point low = new Point(found.shading(), found.lowCaseGain());
    String caption =
        "In "
            + summary.input().currency()
            + (totals.deals() > 0
                ? ", for the same prices and floors. On the line, buyers that do better by"
                    + " declining have left. In the low case, the winner among those still"
                    + " bidding pays only the second bid or the floor."
                : ", for the same floor on each ad unit.");
    List<Point> all = Lists.joined(points, List.of(used, low));
    LineChart chart = new LineChart("Gain against the shading", HORIZONTAL, caption, all);
    chart.line(points, false).dots(points).mark(used, "in use");
    if (totals.deals() > 0) {
      rows.add(new Row(Figures.points(found.shading()) + ", low case", found.lowCaseGain(), ""));
      chart.line(List.of(used, low), true).markBelow(low, "low case");
    }
    return new ShadingSection(chart, "Who declines", rows);
  }

  private static ShadingSection redesigned(
      Summary summary, Totals totals, List<FirstPrice.Design> designs) {
    FirstPrice.Design inUse =
        new FirstPrice.Design(0, totals.gain(), totals.floorAloneGain().orElse(0.0));
    List<Point> gains = new ArrayList<>();
    List<Point> floors = new ArrayList<>();
    List<Row> rows = new ArrayList<>();
    for (FirstPrice.Design design : Lists.inserted(designs, 0, inUse)) {
      gains.add(new Point(design.shading(), design.gain()));
      floors.add(new Point(design.shading(), design.floorAloneGain()));
      rows.add(
          new Row(
              Figures.points(design.shading()),
              design.gain(),
              Figures.signed(design.floorAloneGain())));
    }
    String caption =
        "In "
            + summary.input().currency()
            + ", with a new design at each dot: the proposal (solid), and floors alone (dashed).";
    LineChart chart =
        new LineChart(
            "Gain if designed for a shading", HORIZONTAL, caption, Lists.joined(gains, floors));
    return new ShadingSection(
        chart.line(gains, false).dots(gains).line(floors, true), "Floors alone", rows);
  }
}
