package dealsmith.io.output.report;

import dealsmith.common.Ties;
import dealsmith.io.sheet.DealIds;
import dealsmith.result.Offer;
import dealsmith.result.Summary;
import java.util.List;
import java.util.Optional;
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

  /** A buyer's offer, unless it has none or has declined. */
  public static Optional<Offer> to(String buyer, Summary summary) {
    return standing(summary).stream().filter(offer -> offer.advertiser().equals(buyer)).findFirst();
  }

  /** The ad units that an offer has deals on. */
  public static List<String> adUnits(Offer offer) {
    return offer.lines().stream().map(Offer.Line::adUnit).distinct().toList();
  }

  public static List<Offer.Line> dealsOn(Offer offer, String adUnit) {
    return offer.lines().stream().filter(deal -> deal.adUnit().equals(adUnit)).toList();
  }

  /** The id that a deal of an offer has in every export. */
  public static String dealId(Offer offer, Offer.Line deal) {
    long earlier =
        dealsOn(offer, deal.adUnit()).stream()
            .filter(other -> other.priority() < deal.priority())
            .count();
    return deal.dealId() != null
        ? deal.dealId()
        : DealIds.made(deal.adUnit(), offer.advertiser(), (int) earlier + 1);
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
