package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.result.Night;
import dealsmith.result.Summary;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Adds up each signed deal's figures over a calendar month, from the nights that stand. */
final class MonthToDate {
  private MonthToDate() {}

  /**
   * The same night with its month's totals. A deal is the same from day to day while it has the
   * same buyer, ad unit, and place among that buyer's deals there.
   *
   * @param nights oldest first. Only those earlier in the month, and in this currency, are counted
   */
  static Night of(Night night, String currency, List<Summary> nights) {
    if (night.actuals() == null) {
      return night;
    }
    LocalDate day = LocalDate.parse(night.date());
    List<Map<List<?>, Night.Actual>> days = new ArrayList<>();
    for (Summary summary : nights) {
      Night other = requireNonNull(summary.night());
      LocalDate date = LocalDate.parse(other.date());
      if (other.actuals() != null
          && date.isBefore(day)
          && !date.isBefore(day.withDayOfMonth(1))
          && summary.input().currency().equals(currency)) {
        days.add(byDeal(other.actuals()));
      }
    }
    Map<List<?>, Night.Actual> today = byDeal(night.actuals());
    days.add(today);
    List<Night.Actual> actuals = new ArrayList<>();
    today.forEach((deal, actual) -> actuals.add(actual.with(total(deal, days))));
    return night.with(List.copyOf(actuals));
  }

  private static Map<List<?>, Night.Actual> byDeal(List<Night.Actual> actuals) {
    Map<List<?>, Integer> tiers = new HashMap<>();
    Map<List<?>, Night.Actual> byDeal = new LinkedHashMap<>();
    for (Night.Actual actual : actuals) {
      List<?> pair = List.of(actual.advertiser(), actual.adUnit());
      byDeal.put(List.of(pair, tiers.merge(pair, 1, Integer::sum)), actual);
    }
    return byDeal;
  }

  private static Night.Total total(List<?> deal, List<Map<List<?>, Night.Actual>> month) {
    List<Night.Actual> days =
        month.stream().flatMap(day -> Stream.ofNullable(day.get(deal))).toList();
    double due = sum(days, day -> day.minImpressions() * day.price() / 1000);
    double bought = sum(days, day -> day.impressions() * day.price() / 1000);
    return new Night.Total(
        days.size(),
        sum(days, Night.Actual::impressions),
        sum(days, Night.Actual::spend),
        sum(days, Night.Actual::minImpressions),
        sum(days, Night.Actual::openBids),
        Ties.above(due, bought) ? due - bought : 0);
  }

  private static double sum(List<Night.Actual> days, ToDoubleFunction<Night.Actual> figure) {
    return days.stream().mapToDouble(figure).sum();
  }
}
