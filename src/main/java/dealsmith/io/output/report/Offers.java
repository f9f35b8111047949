package dealsmith.io.output.report;

import dealsmith.common.Ties;
import dealsmith.io.text.Figures;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What every output asks of an offer. */
public final class Offers {
  /** Digits beyond these are the noise of binary fractions. */
  private static final int EXACT_DIGITS = 12;

  private Offers() {}

  /** The offers that nobody has declined, largest payment first. */
  public static List<Offer> standing(Summary summary) {
    return standing(summary.offers());
  }

  static List<Offer> standing(@Nullable List<Offer> offers) {
    return Objects.requireNonNullElse(offers, List.<Offer>of()).stream()
        .filter(offer -> !isDeclined(offer))
        .toList();
  }

  public static boolean isDeclined(Offer offer) {
    return offer.status().equals("declined");
  }

  public static boolean isSigned(Offer offer) {
    return offer.status().equals("signed");
  }

  /** Whether the buyer does at least as well as by declining. */
  public static boolean signingPays(Offer offer) {
    return !Ties.above(offer.surplusIfDeclines(), offer.surplus());
  }

  public static boolean failsHeldOut(Offer offer) {
    return offer.heldOut() != null && !offer.heldOut().signingPays();
  }

  /** A price to quote: in cents where that is exact. */
  public static String quote(double price) {
    return Figures.price(price).replaceFirst("(\\.\\d\\d)00$", "$1");
  }

  /** A floor to set, of which 0 is none. Rounding it up would lose the bids that it was set at. */
  public static String floor(@Nullable Double floor) {
    if (floor == null || floor == 0) {
      return "none";
    }
    BigDecimal exact = new BigDecimal(Figures.digits(floor, EXACT_DIGITS));
    int decimals = exact.scale() <= 6 || floor < 0.01 ? 6 : 4;
    return quote(exact.setScale(decimals, RoundingMode.DOWN).doubleValue());
  }

  /** A minimum share to sign, which is never rounded up. */
  public static String share(double share) {
    BigDecimal percent =
        new BigDecimal(Figures.digits(100 * share, EXACT_DIGITS))
            .round(new MathContext(4, RoundingMode.DOWN))
            .stripTrailingZeros();
    return percent.setScale(Math.max(1, percent.scale()), RoundingMode.UNNECESSARY).toPlainString()
        + "%";
  }

  /** The buyer's better choice, in a word. */
  public static String betterChoice(Offer offer) {
    return signingPays(offer) ? "signing" : "DECLINING";
  }
}
