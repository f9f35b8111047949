package dealsmith.core.sale;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The prices that can be booked: the multiples of a step, each exactly as it is written in
 * decimals.
 */
public record PriceStep(long digits, double scale) implements Serializable {
  /** Far above any price, and low enough to share a long with an index. */
  private static final long MOST = 1L << 38;

  public static PriceStep of(double step) {
    BigDecimal exact = BigDecimal.valueOf(step).round(new MathContext(7)).stripTrailingZeros();
    int decimals = Math.max(0, exact.scale());
    return new PriceStep(exact.movePointRight(decimals).longValueExact(), Math.pow(10, decimals));
  }

  /** The price of so many steps. */
  public double price(long steps) {
    return (double) (steps * digits) / scale;
  }

  /** The most steps whose price is not above an amount. */
  public long under(double amount) {
    // The division can fall just short of a whole number, so this aims a little high and checks.
    double about = (digits == 1 ? amount * scale : amount * scale / digits) + 0.01;
    long steps = about > MOST ? MOST : (long) (about < 0 ? Math.floor(about) : about);
    return price(steps) > amount ? steps - 1 : steps;
  }

  /** The price so many steps above another, once that is rounded down. */
  public double moved(double price, long steps) {
    return price(under(price) + steps);
  }
}
