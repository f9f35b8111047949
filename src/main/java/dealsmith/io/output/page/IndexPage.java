package dealsmith.io.output.page;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.page.LineChart.Axis;
import dealsmith.io.output.page.LineChart.Point;
import dealsmith.io.output.report.NightLead;
import dealsmith.io.output.report.NightReport;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.result.Experiment;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The index of the nightly results: the latest news, alarms, trends, and a link to each day's
 * report.
 *
 * @param days newest first
 * @param withdrawn the days whose results the log no longer backs, in words
 */
public record IndexPage(List<Entry> days, String withdrawn) {
  private static final int DAYS_CHARTED = 90;

  /**
   * A night to show.
   *
   * @param logGone whether the log no longer has the day, so that the result cannot be checked
   */
  public record Entry(Summary summary, List<String> alarms, boolean logGone) {
    Night night() {
      return requireNonNull(summary.night());
    }

    NightLead lead() {
      return new NightLead(summary);
    }

    long epochDay() {
      return LocalDate.parse(night().date()).toEpochDay();
    }

    String medianBid() {
      return Figures.digits(night().medianBid(), 4);
    }

    Totals totals() {
      return new Totals(summary);
    }

    @Nullable NightReport replay() {
      return night().deliveries().isEmpty() ? null : report();
    }

    NightReport report() {
      return new NightReport(night());
    }

    NightReport.@Nullable Span signed() {
      return report().spans().stream().findFirst().orElse(null);
    }

    String lift() {
      Experiment.Measured measured = night().measured();
      return measured == null ? "-" : Figures.change(measured.lift(), 1);
    }
  }

  /** The page for some nights, oldest first, and the days that are withdrawn. */
  public static byte[] of(List<Entry> entries, List<LocalDate> withdrawn) {
    List<Entry> days = new ArrayList<>(entries);
    Collections.reverse(days);
    return Pages.render(
        "index.html",
        new IndexPage(
            days, withdrawn.stream().map(LocalDate::toString).collect(Collectors.joining(", "))));
  }

  @Nullable Entry latest() {
    return days.isEmpty() ? null : days.get(0);
  }

  String subject() {
    return Figures.count(days.size(), "day")
        + (days.isEmpty() ? "" : " \u00b7 money in " + currency());
  }

  private String currency() {
    return days.get(0).summary.input().currency();
  }

  boolean anyMeasured() {
    return days.stream().anyMatch(day -> day.night().measured() != null);
  }

  boolean anyCounted() {
    return days.stream().anyMatch(day -> day.night().actuals() != null);
  }

  boolean anyReplayed() {
    return days.stream().anyMatch(day -> day.replay() != null);
  }

  /** What was measured or counted comes before what is simulated. */
  List<LineChart> charts() {
    if (days.isEmpty()) {
      return List.of();
    }
    return Stream.of(
            chart(
                "Measured against promised",
                "The plan's gain over the control, in percent: measured (solid), promised"
                    + " (dashed).",
                day ->
                    Optional.ofNullable(day.night().measured())
                        .map(measured -> 100 * measured.lift()),
                day ->
                    Optional.ofNullable(day.night().measured())
                        .map(Experiment.Measured::promised)
                        .map(lift -> 100 * lift)),
            chart(
                "Signed deals against their minimums",
                "Spend in " + currency() + " a day: real (solid), at the minimums (dashed).",
                day -> Optional.ofNullable(day.signed()).map(NightReport.Span::spend),
                day ->
                    Optional.ofNullable(day.night().actuals())
                        .map(
                            deals ->
                                deals.stream()
                                    .mapToDouble(
                                        deal -> deal.minImpressions() * deal.price() / 1000)
                                    .sum())),
            chart(
                "Gain of each night's proposal",
                "In " + currency() + " a day, over that day's auction, simulated.",
                day ->
                    Optional.of(day.totals().gain() / day.night().designedOn().size())
                        .filter(gain -> day.lead().claimsGain())),
            chart(
                "Promised against delivered",
                "Gain in "
                    + currency()
                    + " of the replayed proposal, simulated: delivered (solid), promised (dashed).",
                day -> Optional.ofNullable(day.replay()).map(NightReport::delivered),
                day ->
                    Optional.ofNullable(day.replay())
                        .filter(NightReport::promises)
                        .map(NightReport::promised)),
            chart("Bids", "Valid bids a day.", day -> Optional.of((double) day.night().bids())),
            chart(
                "Median bid",
                "CPM in " + currency() + ".",
                day -> Optional.of(day.night().medianBid())))
        .flatMap(Optional::stream)
        .toList();
  }

  /** A day's figure, if it has one. */
  private interface Figure extends Function<Entry, Optional<Double>> {}

  /** A chart of the recent days, unless none has the first figure. Further figures are dashed. */
  private Optional<LineChart> chart(String title, String caption, Figure... figures) {
    List<Entry> recent = days.subList(0, Math.min(days.size(), DAYS_CHARTED));
    List<List<Point>> series = Stream.of(figures).map(figure -> points(recent, figure)).toList();
    if (series.get(0).isEmpty()) {
      return Optional.empty();
    }
    long first = recent.get(recent.size() - 1).epochDay();
    long last = recent.get(0).epochDay();
    long step = (last - first) / 5 + 1;
    Axis dates =
        new Axis(
            (double) first,
            (double) last,
            Stream.iterate(first, day -> day <= last, day -> day + step)
                .map(Long::doubleValue)
                .toList(),
            day ->
                LocalDate.ofEpochDay((long) day)
                    .format(DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH)));
    List<Point> all = series.stream().flatMap(List::stream).toList();
    LineChart chart =
        new LineChart(title, "", caption, dates, Axis.over(all, Point::y, LineChart::compact));
    chart.line(series.get(0), false).dots(series.get(0));
    for (List<Point> points : series.subList(1, series.size())) {
      // A lone point of a dashed line would not show, so it is drawn level across the chart.
      chart.line(
          points.size() == 1
              ? Stream.of(first, last)
                  .map(day -> new Point(day.doubleValue(), points.get(0).y()))
                  .toList()
              : points,
          true);
    }
    return Optional.of(chart);
  }

  private static List<Point> points(List<Entry> days, Figure figure) {
    List<Point> points = new ArrayList<>();
    for (Entry day : days) {
      figure.apply(day).ifPresent(y -> points.add(new Point((double) day.epochDay(), y)));
    }
    points.sort(Comparator.comparingDouble(Point::x));
    return points;
  }
}
