package dealsmith.io.output.page;

import dealsmith.io.output.report.AdUnitReport;
import dealsmith.io.output.report.Course;
import dealsmith.io.output.report.Report;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * {@code report.html}. Its templates read the {@link Report}, and the methods here for the rest.
 */
public record ReportPage(Report report, Summary summary) {
  /** With more ad units than this, each starts folded. */
  private static final int UNITS_UNFOLDED = 6;

  /**
   * A course's bar: the revenue up to today's, and the gain beyond, as shares of the longest bar.
   */
  record CourseBar(Course course, double kept, double added) {}

  /** A number of the log's rows. */
  record Tally(String label, long rows) {}

  public static byte[] of(Report report) {
    return Pages.render("report.html", new ReportPage(report, report.summary()));
  }

  /** The days, the bids and the ad units that the report covers. */
  String subject() {
    Night night = summary.night();
    String days =
        night == null
            ? ""
            : night.designedOn().get(0)
                + (night.designedOn().size() > 1 ? " to " + night.date() : "")
                + " \u00b7 ";
    return days
        + Figures.count(summary.input().bids(), "bid")
        + " \u00b7 "
        + summary.adUnits().stream().mapToInt(unit -> unit.loggedAdUnits().size()).sum()
        + " of "
        + Figures.count(summary.input().adUnits(), "ad unit")
        + " studied";
  }

  /** Offers are shown by buyer, and other deals by ad unit. */
  boolean byBuyer() {
    return report.proposes() && summary.offers() != null;
  }

  boolean byAdUnit() {
    return report.proposes() && summary.offers() == null;
  }

  List<CourseBar> courseBars() {
    List<Course> courses = report.courses();
    double most = courses.stream().mapToDouble(Course::revenue).max().orElse(0);
    double end = most > 0 ? most : 1;
    return courses.stream()
        .map(
            course ->
                new CourseBar(
                    course, Math.min(course.today(), course.revenue()) / end, course.gain() / end))
        .toList();
  }

  @Nullable ShadingSection shadingSection() {
    return ShadingSection.of(summary);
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
            .filter(unit -> summary.offers() == null || !unit.mechanisms().isEmpty())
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
