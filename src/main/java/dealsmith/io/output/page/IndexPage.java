package dealsmith.io.output.page;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.page.LineChart.Axis;
import dealsmith.io.output.page.LineChart.Point;
import dealsmith.io.output.report.NightReport;
import dealsmith.io.output.report.Report;
import dealsmith.io.output.report.Totals;
import dealsmith.io.text.Figures;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The index of the nightly results: alarms, trends, and a link to each day's report. */
public record IndexPage(
    String action,
    String gain,
    String subject,
    String latest,
    List<String> alarms,
    String withdrawn,
    String simulated,
    List<LineChart> charts,
    List<Entry> days) {
  private static final int DAYS_CHARTED = 90;

  /**
   * A night to show.
   *
   * @param logGone whether the log no longer has the day, so that the result cannot be checked
   */
  public record Entry(Summary summary, List<String> alarms, boolean logGone) {
    Night night() {
      return IndexPage.night(summary);
    }

    String medianBid() {
      return Figures.digits(night().medianBid(), 4);
    }

    Totals totals() {
      return new Totals(summary);
    }

    @Nullable NightReport replay() {
      return NightReport.of(summary);
    }
  }

  /**
   * The page for some nights, oldest first.
   *
   * @param withdrawn the days whose results the log no longer backs
   */
  public static byte[] of(List<Entry> entries, List<LocalDate> withdrawn) {
    List<Summary> nights = entries.stream().map(Entry::summary).toList();
    String gone = withdrawn.stream().map(LocalDate::toString).collect(Collectors.joining(", "));
    if (nights.isEmpty()) {
      return Pages.render(
          "index.html",
          new IndexPage(
              "No day has a result",
              "",
              "0 days",
              "",
              List.of(),
              gone,
              NightReport.SIMULATED,
              List.of(),
              List.of()));
    }
    Summary last = nights.get(nights.size() - 1);
    List<Summary> recent = nights.subList(Math.max(0, nights.size() - DAYS_CHARTED), nights.size());
    List<Entry> days = new ArrayList<>(entries);
    Collections.reverse(days);

    String currency = last.input().currency();
    List<Summary> replays =
        recent.stream().filter(night -> night(night).replayed() != null).toList();
    List<LineChart> charts = new ArrayList<>();
    charts.add(
        chart(
            recent,
            "Gain of each night's proposal",
            "In " + currency + " a day, over that day's auction, simulated.",
            List.of(
                points(
                    recent,
                    night -> new Totals(night).gain() / night(night).designedOn().size()))));
    if (!replays.isEmpty()) {
      charts.add(
          chart(
              recent,
              "Promised against delivered",
              "Gain in "
                  + currency
                  + " of the replayed proposal, simulated: delivered (solid), promised (dashed).",
              List.of(
                  points(replays, night -> new NightReport(night(night)).delivered()),
                  points(replays, night -> new NightReport(night(night)).promised()))));
    }
    charts.add(
        chart(
            recent,
            "Bids",
            "Valid bids a day.",
            List.of(points(recent, night -> (double) night(night).bids()))));
    charts.add(
        chart(
            recent,
            "Median bid",
            "CPM in " + currency + ".",
            List.of(points(recent, night -> night(night).medianBid()))));
    return Pages.render(
        "index.html",
        new IndexPage(
            new Report(last).action(),
            new Report(last).outlook(),
            Figures.count(nights.size(), "day") + " \u00b7 money in " + currency,
            night(last).date(),
            days.get(0).alarms,
            gone,
            NightReport.SIMULATED,
            charts,
            days));
  }

  private static Night night(Summary summary) {
    return requireNonNull(summary.night());
  }

  private static List<Point> points(List<Summary> nights, ToDoubleFunction<Summary> figure) {
    return nights.stream()
        .map(night -> new Point((double) epochDay(night), figure.applyAsDouble(night)))
        .toList();
  }

  private static long epochDay(Summary summary) {
    return LocalDate.parse(night(summary).date()).toEpochDay();
  }

  private static LineChart chart(
      List<Summary> nights, String title, String caption, List<List<Point>> series) {
    long first = epochDay(nights.get(0));
    long last = epochDay(nights.get(nights.size() - 1));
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
    LineChart.Builder chart =
        new LineChart.Builder(
            dates,
            Axis.over(
                series.stream().flatMap(List::stream).mapToDouble(Point::y), LineChart::compact));
    for (int i = 0; i < series.size(); i++) {
      chart.line(series.get(i), i > 0);
    }
    return chart.dots(series.get(0)).build(title, "", caption);
  }
}
