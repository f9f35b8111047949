package dealsmith.io.output.report;

import dealsmith.common.Ties;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What every output asks of an offer. */
public final class Offers {
  private Offers() {}

  /** The offers that nobody has declined, largest payment first. */
  public static List<Offer> standing(Summary summary) {
    return standing(summary.offers());
  }

  static List<Offer> standing(@Nullable List<Offer> offers) {
    return all(offers).stream().filter(offer -> !isDeclined(offer)).toList();
  }

  /** The offers, or none where the proposal is not made of offers. */
  public static List<Offer> all(@Nullable List<Offer> offers) {
    return offers == null ? List.of() : offers;
  }

  public static boolean isDeclined(Offer offer) {
    return offer.status().equals("declined");
  }

  public static boolean isSigned(Offer offer) {
    return offer.status().equals("signed");
  }

  static boolean isSent(Offer offer) {
    return offer.status().equals("sent");
  }

  /** Whether the buyer does at least as well as by declining. */
  public static boolean signingPays(Offer offer) {
    return !Ties.above(offer.surplusIfDeclines(), offer.surplus());
  }

  public static boolean failsHeldOut(Offer offer) {
    return offer.heldOut() != null && !offer.heldOut().signingPays();
  }
}
