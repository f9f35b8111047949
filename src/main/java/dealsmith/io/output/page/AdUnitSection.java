package dealsmith.io.output.page;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.page.LineChart.Axis;
import dealsmith.io.output.page.LineChart.Point;
import dealsmith.io.output.report.AdUnitReport;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An ad unit's section of the report, with its charts.
 *
 * @param advice null where the section shows only the paper's mechanisms
 * @param open whether the section starts unfolded
 */
record AdUnitSection(
    AdUnit unit, @Nullable AdUnitReport advice, Summary.Input input, boolean open) {
  /** A mechanism's bar, with its held-out estimate and 95% interval drawn over it. */
  record MechanismBar(String label, MechanismResult result) {
    boolean beyondPaper() {
      return Boolean.FALSE.equals(result.fromPaper());
    }

    boolean hasDeals() {
      return result.deals() != null;
    }

    double low() {
      return requireNonNull(result.heldOut()).interval().get(0);
    }

    double span() {
      return requireNonNull(result.heldOut()).interval().get(1) - low();
    }

    String range() {
      double high = requireNonNull(result.heldOut()).interval().get(1);
      return String.format(Locale.ROOT, "%.1f\u2013%.1f", 100 * low(), 100 * high);
    }
  }

  /**
   * One step down the priority list: the shares of all impressions gone before it, and taken by it.
   */
  record Step(String label, boolean deal, double gone, double taken) {}

  boolean heldOutBySplit() {
    return "split".equals(unit.heldOutMethod());
  }

  /** What the ad unit was designed on. */
  String sample() {
    return Figures.count(unit.auctions(), "auction")
        + " ("
        + Figures.percent(unit.sampleRate())
        + " of the log) and the top "
        + Figures.count(unit.advertisers().size(), "advertiser");
  }

  List<MechanismBar> bars() {
    List<MechanismBar> bars = new ArrayList<>();
    unit.mechanisms()
        .forEach(
            (id, result) ->
                bars.add(new MechanismBar(Objects.requireNonNullElse(result.title(), id), result)));
    return bars;
  }

  List<Step> flow() {
    Proposal proposal = requireNonNull(unit.proposal());
    List<Step> steps = new ArrayList<>();
    double gone = 0;
    for (Deal deal : proposal.deals()) {
      double taken = deal.impressions() / proposal.impressions();
      steps.add(new Step(deal.priority() + ". " + deal.advertiser(), true, gone, taken));
      gone += taken;
    }
    double auctioned = proposal.auctioned() / proposal.impressions();
    steps.add(new Step("Open auction", false, gone, auctioned));
    steps.add(new Step("Unsold", false, gone + auctioned, Math.max(0, 1 - gone - auctioned)));
    return steps;
  }

  List<LineChart> charts() {
    return Stream.concat(
            reserveChart().stream(),
            Optional.ofNullable(advice).flatMap(this::buyerShareChart).stream())
        .toList();
  }

  private Optional<LineChart> reserveChart() {
    MechanismResult optimal = unit.mechanisms().get("optimal-reserve");
    if (optimal == null || optimal.reserveCurve() == null) {
      return Optional.empty();
    }
    List<Point> points =
        optimal.reserveCurve().stream()
            .map(point -> new Point(point.reserve(), point.revenueShare()))
            .toList();
    double best = requireNonNull(optimal.reserve());
    String caption =
        "One reserve for all top advertisers in a second-price auction earns at most "
            + Figures.percent(optimal.revenueShare())
            + " of the benchmark."
            + (input.auction().equals("first-price")
                ? " This log is first-price, so do not set a floor from this curve."
                : "");
    Axis x = Axis.over(points, Point::x, LineChart::compact);
    Axis y = Axis.over(points, Point::y, Figures::points);
    return Optional.of(
        new LineChart(
                "Revenue against the reserve", "Reserve, CPM in " + input.currency(), caption, x, y)
            .line(points, false)
            .mark(new Point(best, optimal.revenueShare()), "best: " + Figures.digits(best, 4)));
  }

  private Optional<LineChart> buyerShareChart(AdUnitReport report) {
    Proposal proposal = report.proposal();
    double proposed = report.settings().number("terms.buyer-share");
    List<Proposal.GainPoint> curve = proposal.gainByBuyerShare();
    Double breakEven = proposal.breakEvenBuyerShare();
    if (curve == null || breakEven == null) {
      return Optional.empty();
    }
    List<Point> points =
        curve.stream().map(point -> new Point(point.buyerShare(), point.gain())).toList();
    String caption =
        "The gain in "
            + input.currency()
            + " if these same deals and minimums are kept, and negotiation moves all prices"
            + " together. It vanishes when buyers keep "
            + Figures.points(breakEven)
            + " of the value. Deals designed again for that share might still pay.";
    Axis x = Axis.over(List.of(new Point(1, 0)), Point::x, Figures::points);
    Axis y = Axis.over(points, Point::y, LineChart::compact);
    return Optional.of(
        new LineChart(
                "Gain against the buyer share",
                "Share of the value left with the buyer",
                caption,
                x,
                y)
            .line(points, false)
            .mark(new Point(proposed, proposal.gain()), "proposed: " + Figures.points(proposed))
            .mark(
                new Point(breakEven, 0),
                breakEven - proposed > 0.15 ? "no gain: " + Figures.points(breakEven) : ""));
  }
}
