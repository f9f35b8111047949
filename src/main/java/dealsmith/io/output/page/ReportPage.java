package dealsmith.io.output.page;

import static java.util.Objects.requireNonNullElse;

import dealsmith.io.output.report.AdUnitReport;
import dealsmith.io.output.report.Alternative;
import dealsmith.io.output.report.ExperimentReport;
import dealsmith.io.output.report.Money;
import dealsmith.io.output.report.NightLead;
import dealsmith.io.output.report.PlanStep;
import dealsmith.io.output.report.Report;
import dealsmith.io.output.report.Today;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code report.html}. Its templates read the {@link Report}, and the methods here for the rest.
 */
public record ReportPage(Report report, Summary summary) {
  /** With more ad units than this, each starts folded. */
  private static final int UNITS_UNFOLDED = 6;

  /**
   * An alternative's bar: the revenue up to today's, and the gain beyond, as shares of the longest
   * bar.
   */
  record AlternativeBar(Alternative alternative, double kept, double added) {}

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

  /** A number of the log's rows. */
  record Tally(String label, long rows) {}

  public static byte[] of(Report report) {
    Money money = report.money();
    return Pages.render(
        "report.html",
        new ReportPage(report, report.summary()),
        Map.of(
            "amount",
            money::amount,
            "signedAmount",
            money::signed,
            "volume",
            money::volume,
            "average",
            Figures::average,
            "atLeast",
            Figures::atLeast,
            "atMost",
            Figures::atMost));
  }

  /**
   * On a night whose own proposal can claim no gain, what the page says in its place. Otherwise
   * null.
   */
  @Nullable NightLead onlyNews() {
    NightLead lead = summary.night() == null ? null : new NightLead(summary);
    return lead == null || lead.claimsGain() ? null : lead;
  }

  /** What really happened on a night, to go above its proposal, or nothing. */
  String news() {
    Night night = summary.night();
    if (night == null || (night.measured() == null && night.actuals() == null)) {
      return "";
    }
    return new NightLead(summary).action()
        + (night.measured() == null
            ? "."
            : ". It earned " + NightLead.lift(night.measured()) + ".");
  }

  String headline() {
    NightLead news = onlyNews();
    return news == null ? report.action() : news.action();
  }

  String kind() {
    return report.isPlan() ? "Plan" : "Deal proposal";
  }

  /** The days, the ad units and the bids that the report covers. */
  String subject() {
    Night night = summary.night();
    String days =
        night == null || summary.input().period() != null
            ? ""
            : night.designedOn().get(0)
                + (night.designedOn().size() > 1 ? " to " + night.date() : "")
                + ", ";
    return days + report.today().subject() + ", " + Figures.count(summary.input().bids(), "bid");
  }

  /** Each step's bar runs from the total before it to the total after. */
  List<Bar<PlanStep>> stepBars() {
    return Bar.of(
        report.advice().steps(),
        step -> List.of(step.before(), step.total()),
        step -> Math.min(step.before(), step.total()));
  }

  List<Bar<ExperimentReport.ArmLift>> armBars() {

    return Bar.of(
        report.experiment().arms(),
        arm -> requireNonNullElse(arm.ends(), List.of()),
        arm -> arm.ends() == null ? 0 : requireNonNullElse(arm.arm().lift(), 0.0));
  }

  List<Bar<ExperimentReport.BuyerShading>> shadingBars() {

    return Bar.of(
        report.experiment().buyers(),
        buyer -> buyer.tooRare() ? List.of() : buyer.measured().interval(),
        buyer -> buyer.measured().shading());
  }

  List<Bar<Today.Spend>> spendBars() {
    return Bar.of(
        report.today().buyers(), buyer -> List.of(0.0, buyer.revenue()), Today.Spend::revenue);
  }

  /** The ad units on which the log disagrees come first. */
  List<Today.Check> checks() {
    return report.today().checks().stream()
        .sorted(Comparator.comparing(check -> !check.differs()))
        .toList();
  }

  /** Offers are shown by buyer, and other deals by ad unit. */
  boolean byBuyer() {
    return report.proposes() && summary.offers() != null && !report.isPlan();
  }

  boolean byAdUnit() {
    return report.proposes() && summary.offers() == null && !report.isPlan();
  }

  List<AlternativeBar> alternativeBars() {
    List<Alternative> alternatives = report.advice().alternatives();
    double most = alternatives.stream().mapToDouble(Alternative::revenue).max().orElse(0);
    double end = most > 0 ? most : 1;
    return alternatives.stream()
        .map(
            alternative ->
                new AlternativeBar(
                    alternative,
                    Math.min(alternative.today(), alternative.revenue()) / end,
                    alternative.gain() / end))
        .toList();
  }

  @Nullable ShadingSection shadingSection() {
    return report.shading().isEmpty() ? null : ShadingSection.of(summary, report.totals());
  }

  /** The shading estimated for each buyer, or nothing. */
  String estimates() {
    Map<String, Double> byAdvertiser = summary.input().estimatedShadingByAdvertiser();
    return byAdvertiser == null
        ? ""
        : byAdvertiser.entrySet().stream()
            .map(buyer -> buyer.getKey() + ":\u00a0" + Figures.points(buyer.getValue()))
            .collect(Collectors.joining(" \u00b7 "));
  }

  /** Where there are offers, an ad unit's section has only its mechanisms. */
  List<AdUnitSection> sections() {
    Map<String, AdUnitReport> proposals = new HashMap<>();
    if (byAdUnit()) {
      report.adUnits().forEach(unit -> proposals.put(unit.name(), unit));
    }
    List<AdUnit> units =
        summary.adUnits().stream()
            .filter(unit -> byAdUnit() || !unit.mechanisms().isEmpty())
            .toList();
    boolean open = units.size() <= UNITS_UNFOLDED;
    return units.stream()
        .map(unit -> new AdUnitSection(unit, proposals.get(unit.adUnit()), summary.input(), open))
        .toList();
  }

  List<Tally> tallies() {
    Summary.Input input = summary.input();
    List<Tally> tallies = new ArrayList<>();
    tallies.add(new Tally("Rows read", input.rows()));
    tallies.add(new Tally("Bids used", input.bids()));
    input.rejected().forEach((reason, rows) -> tallies.add(new Tally("Rejected: " + reason, rows)));
    if (input.rejected().isEmpty()) {
      tallies.add(new Tally("Rejected", 0));
    }
    input.filtered().forEach((reason, rows) -> tallies.add(new Tally("Left out: " + reason, rows)));
    return tallies;
  }
}
