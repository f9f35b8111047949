package dealsmith.io.output.page;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.page.LineChart.Axis;
import dealsmith.io.output.page.LineChart.Point;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** The charts in an ad unit's part of the report. */
final class UnitCharts {
  /** A mechanism's bar, with its held-out estimate and interval drawn over it. */
  record Bar(
      String title,
      String origin,
      boolean deals,
      String width,
      String share,
      String welfare,
      String held,
      String range,
      String at,
      String from,
      String span) {}

  /** One step down the priority list, as a part of all impressions. */
  record Step(String label, boolean deal, String from, String width, String share) {}

  private UnitCharts() {}

  static List<Bar> mechanisms(AdUnit unit) {
    List<Bar> bars = new ArrayList<>();
    unit.mechanisms()
        .forEach(
            (id, result) -> {
              MechanismResult.HeldOut held = result.heldOut();
              double low = held == null ? 0 : held.interval().get(0);
              double high = held == null ? 0 : held.interval().get(1);
              bars.add(
                  new Bar(
                      Objects.requireNonNullElse(result.title(), id),
                      Boolean.FALSE.equals(result.fromPaper()) ? "beyond the paper" : "",
                      result.deals() != null,
                      Pages.length(result.revenueShare()),
                      Figures.percent(result.revenueShare()),
                      Figures.percent(result.welfareShare()),
                      held == null ? "" : Figures.percent(held.safeRevenueShare()),
                      String.format(Locale.ROOT, "%.1f\u2013%.1f", 100 * low, 100 * high),
                      Pages.length(held == null ? 0 : held.safeRevenueShare()),
                      Pages.length(low),
                      Pages.length(high - low)));
            });
    return bars;
  }

  static List<Step> flow(Proposal proposal) {
    List<Step> steps = new ArrayList<>();
    double gone = 0;
    for (Deal deal : proposal.deals()) {
      steps.add(
          step(
              deal.priority() + ". " + deal.advertiser(),
              true,
              gone,
              deal.impressions() / proposal.impressions()));
      gone += deal.impressions() / proposal.impressions();
    }
    double auctioned = proposal.auctioned() / proposal.impressions();
    steps.add(step("Open auction", false, gone, auctioned));
    steps.add(step("Unsold", false, gone + auctioned, Math.max(0, 1 - gone - auctioned)));
    return steps;
  }

  private static Step step(String label, boolean deal, double from, double share) {
    return new Step(label, deal, Pages.length(from), Pages.length(share), Figures.percent(share));
  }

  static Optional<LineChart> reserve(AdUnit unit, Summary.Input input) {
    MechanismResult optimal = unit.mechanisms().get("optimal-reserve");
    if (optimal == null || optimal.reserveCurve() == null) {
      return Optional.empty();
    }
    List<Point> points =
        optimal.reserveCurve().stream()
            .map(point -> new Point(point.reserve(), point.revenueShare()))
            .toList();
    double best = requireNonNull(optimal.reserve());
    return Optional.of(
        new LineChart.Builder(
                Axis.over(points.stream().mapToDouble(Point::x), LineChart::compact),
                Axis.over(points.stream().mapToDouble(Point::y), Figures::points))
            .line(points, false)
            .mark(new Point(best, optimal.revenueShare()), "best: " + Figures.digits(best, 4))
            .build(
                "Revenue against the reserve",
                "Reserve, CPM in " + input.currency(),
                "One reserve for all top advertisers in a second-price auction earns at most "
                    + Figures.percent(optimal.revenueShare())
                    + " of the benchmark."
                    + (input.auction().equals("first-price")
                        ? " This log is first-price, so do not set a floor from this curve."
                        : "")));
  }

  static Optional<LineChart> buyerShare(Proposal proposal, double proposed, String currency) {
    List<Proposal.GainPoint> curve = proposal.gainByBuyerShare();
    Double breakEven = proposal.breakEvenBuyerShare();
    if (curve == null || breakEven == null) {
      return Optional.empty();
    }
    List<Point> points =
        curve.stream().map(point -> new Point(point.buyerShare(), point.gain())).toList();
    LineChart.Builder chart =
        new LineChart.Builder(
                Axis.over(DoubleStream.of(1), Figures::points),
                Axis.over(points.stream().mapToDouble(Point::y), LineChart::compact))
            .line(points, false)
            .mark(new Point(proposed, proposal.gain()), "proposed: " + Figures.points(proposed))
            .mark(
                new Point(breakEven, 0),
                breakEven - proposed > 0.15 ? "no gain: " + Figures.points(breakEven) : "");
    return Optional.of(
        chart.build(
            "Gain against the buyer share",
            "Share of the value left with the buyer",
            "The gain in "
                + currency
                + " if these same deals and minimums are kept, and negotiation moves all prices"
                + " together. It vanishes when buyers keep "
                + Figures.points(breakEven)
                + " of the value. Deals designed again for that share might still pay."));
  }
}
