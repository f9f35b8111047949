package dealsmith.io.output.report;

import dealsmith.common.Ties;
import dealsmith.io.text.Figures;
import dealsmith.result.Offer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to tell the publisher about one offer.
 *
 * @param walkAway whether the offer was priced to leave its buyer {@code terms.margin}
 */
public record OfferReport(Offer offer, boolean walkAway) {
  public boolean declined() {
    return Offers.isDeclined(offer);
  }

  public boolean signingPays() {
    return Offers.signingPays(offer);
  }

  /** The buyer's better choice, in a word. */
  public String betterChoice() {
    return signingPays() ? "signing" : "DECLINING";
  }

  /** How many ad units the offer covers, in words. */
  public String scope() {
    return Figures.count(Offers.adUnits(offer).size(), "ad unit");
  }

  /** What signing gains the buyer over declining. */
  public double advantage() {
    return offer.surplus() - offer.surplusIfDeclines();
  }

  /** Whether signing still pays on held-out auctions, in a word. */
  public String heldOutVerdict() {
    return offer.heldOut() == null ? "-" : Offers.failsHeldOut(offer) ? "Fails" : "Holds";
  }

  /** Why the buyer may not sign, or nothing. */
  public String doubt() {
    if (!signingPays()) {
      return "At these terms the buyer does better by declining.";
    }
    return Offers.failsHeldOut(offer)
        ? "On auctions that this offer was not designed on, the buyer does better by declining."
            + (walkAway ? " Lower a price, or raise terms.margin." : " Lower a price.")
        : "";
  }

  /** How much less than today the buyer keeps, or null if it keeps no less. */
  public @Nullable Double lessThanToday() {
    return Ties.above(offer.surplusToday(), offer.surplus())
        ? offer.surplusToday() - offer.surplus()
        : null;
  }

  /** Each deal, with its room to negotiate. */
  List<PriceRoom> rooms() {
    return offer.lines().stream().map(deal -> new PriceRoom(deal, signingPays())).toList();
  }
}
