package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.io.text.Figures;
import dealsmith.result.Period;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Spells a result's money, with as many digits as its size deserves. A plan shows a month's money
 * if the log's length is known, and any other result shows the whole log's. Every method takes a
 * figure for the whole log.
 *
 * @param days the log's length if money is shown per month, or else null
 * @param today what today's auction earned over the log, which sets the digits
 */
public record Money(String currency, @Nullable Double days, double today) {
  /** Where a plan's auction earns this much, amounts of 10 or more have no cents. */
  private static final double LARGE = 1000;

  /** Where the auction earns less than this, amounts under 1 keep three digits. */
  private static final double SMALL = 10;

  static Money of(Summary summary, double today) {
    Period period = summary.input().period();
    boolean monthly = summary.steps() != null && period != null && period.days() > 0;
    return new Money(
        summary.input().currency(), monthly ? requireNonNull(period).days() : null, today);
  }

  /** The time that the figures are for, to follow an amount. */
  public String span() {
    return days == null ? "over this log" : "a month";
  }

  /** As in: in USD a month. */
  public String unit() {
    return "in " + currency + " " + span();
  }

  private double scaled(double figure) {
    return days == null ? figure : figure * Period.MONTH / days;
  }

  /** As in: 301. */
  public String amount(double money) {
    double shown = scaled(money);
    double size = Math.abs(shown);
    if (days != null && size >= (scaled(today) >= LARGE ? 10 : 100)) {
      return String.format(Locale.ROOT, "%,.0f", shown);
    } else if (size >= 1 || size < 1e-9 || scaled(today) < SMALL) {
      return Figures.money(shown);
    }
    return size < 0.01 ? Figures.digits(shown, 1) : String.format(Locale.ROOT, "%.2f", shown);
  }

  /** As in: +301. */
  public String signed(double money) {
    return (scaled(money) >= 1e-9 ? "+" : "") + amount(money);
  }

  /** As in: USD 301. */
  public String inCurrency(double money) {
    return currency + " " + amount(money);
  }

  /** As in: USD 301 a month. */
  String inFull(double money) {
    return inCurrency(money) + " " + span();
  }

  /** The two ends of an interval. */
  String range(List<Double> interval) {
    return amount(interval.get(0)) + " to " + amount(interval.get(1));
  }

  /** A number of impressions, for the same time as the money. */
  public String volume(double impressions) {
    return Figures.count(scaled(impressions));
  }
}
