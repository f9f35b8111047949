package dealsmith.io.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Spells numbers for people, the same in every locale. */
public final class Figures {
  /** Digits beyond these are the noise of binary fractions. */
  private static final int EXACT_DIGITS = 12;

  private Figures() {}

  /** A count, with thousands separators. */
  public static String count(double count) {
    return String.format(
        Locale.ROOT,
        count > 0 && count < 10 && Math.abs(count - Math.rint(count)) > 0.05 ? "%.1f" : "%,.0f",
        count);
  }

  /** A count with its noun, as in 1 deal or 2 deals. */
  public static String count(long count, String noun) {
    return count((double) count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A share as a percentage, with one decimal, or two digits if it is tiny. */
  public static String percent(double share) {
    return share > 1e-9 && share < 0.001
        ? digits(100 * share, 2) + "%"
        : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  /** A share in whole points, unless that would round it to nothing or to everything. */
  public static String points(double share) {
    long points = Math.round(100 * share);
    return (points == 0 && share > 1e-9) || (points == 100 && share < 1)
        ? digits(100 * share, 4) + "%"
        : points + "%";
  }

  /** A change as a signed percentage of its base, or a dash where there is no base. */
  public static String change(double change, double base) {
    return base > 0
        ? String.format(
            Locale.ROOT, "%+,.1f%%", Math.abs(change) < 0.0005 * base ? 0 : 100 * change / base)
        : "-";
  }

  /** An amount of money: whole units from 1,000, cents from 1, three digits below that. */
  public static String money(double amount) {
    double size = Math.abs(amount);
    if (size < 1e-9) {
      return "0";
    }
    return size < 0.1
        ? digits(amount, 3)
        : String.format(Locale.ROOT, size < 1 ? "%.3f" : size < 1000 ? "%,.2f" : "%,.0f", amount);
  }

  /** An amount of money with its sign. */
  public static String signed(double amount) {
    return (amount >= 1e-9 ? "+" : "") + money(amount);
  }

  /** A price to quote: in cents where that is exact. */
  public static String quote(double price) {
    return price(price).replaceFirst("(\\.\\d\\d)00$", "$1");
  }

  /** An average price: in cents, or with three digits under 0.10. */
  public static String average(double price) {
    return price > 0 && price < 0.1 ? digits(price, 3) : String.format(Locale.ROOT, "%,.2f", price);
  }

  /** The lowest price that will do, with the digits of an average and never rounded down. */
  public static String atLeast(double price) {
    return bound(price, RoundingMode.UP);
  }

  /** The highest price that will do, with the digits of an average and never rounded up. */
  public static String atMost(double price) {
    return bound(price, RoundingMode.DOWN);
  }

  private static String bound(double price, RoundingMode rounding) {
    BigDecimal exact = new BigDecimal(digits(price, EXACT_DIGITS));
    return average(
        (price < 0.1 ? exact.round(new MathContext(3, rounding)) : exact.setScale(2, rounding))
            .doubleValue());
  }

  /** The two ends of an interval of changes, as signed percentages of their base. */
  public static String changes(List<Double> interval, double base) {
    return change(interval.get(0), base) + " to " + change(interval.get(1), base);
  }

  /** A floor to set, of which 0 is none. Rounding it up would lose the bids that it was set at. */
  public static String floor(@Nullable Double floor) {
    if (floor == null || floor == 0) {
      return "none";
    }
    BigDecimal exact = new BigDecimal(digits(floor, EXACT_DIGITS));
    int decimals = exact.scale() <= 6 || floor < 0.01 ? 6 : 4;
    return quote(exact.setScale(decimals, RoundingMode.DOWN).doubleValue());
  }

  /** A minimum share to sign, which is never rounded up. */
  public static String minimumShare(double share) {
    BigDecimal percent =
        new BigDecimal(digits(100 * share, EXACT_DIGITS))
            .round(new MathContext(4, RoundingMode.DOWN))
            .stripTrailingZeros();
    return percent.setScale(Math.max(1, percent.scale()), RoundingMode.UNNECESSARY).toPlainString()
        + "%";
  }

  /** A price to sign: in full, where a fine price step gave it more than four decimals. */
  public static String price(double price) {
    BigDecimal exact = BigDecimal.valueOf(price).stripTrailingZeros();
    return exact.scale() > 4 && exact.scale() <= 6 ? exact.toPlainString() : cpm(price);
  }

  /** A CPM with four decimals, or with more where fewer would hide it. */
  public static String cpm(double price) {
    return price > 0 && price < 0.001
        ? digits(price, 2)
        : String.format(Locale.ROOT, "%,.4f", price);
  }

  /** A number rounded to some significant digits, without an exponent. */
  public static String digits(double number, int digits) {
    return new BigDecimal(number, new MathContext(digits)).stripTrailingZeros().toPlainString();
  }

  /** The first few of some names. */
  public static String some(Collection<String> names) {
    return new Names(names).some(names, TextTable.LONGEST_CELL);
  }
}
