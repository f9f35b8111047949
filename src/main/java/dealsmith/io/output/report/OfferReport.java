package dealsmith.io.output.report;

import static java.util.Objects.requireNonNullElse;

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
  /**
   * A deal's room to negotiate, between the publisher's break-even price and the buyer's walk-away
   * price. Positions are shares of a scale that runs from a price of 0 to a little over the
   * highest, and are null where there is no such price.
   *
   * @param signingPays whether the buyer does at least as well by signing its whole offer
   */
  record PriceRoom(Offer.Line deal, boolean signingPays) {
    private static final double HEADROOM = 1.08;

    @Nullable Double priceAt() {
      return position(deal.price());
    }

    @Nullable Double breakEvenAt() {
      return position(deal.breakEvenPrice());
    }

    @Nullable Double walkAwayAt() {
      return position(deal.walkAwayPrice());
    }

    /** The share of the scale that the room takes, or null if there is no room. */
    @Nullable Double width() {
      Double low = deal.breakEvenPrice();
      Double high = ceiling();
      return low == null || high == null || Ties.above(low, high) ? null : position(high - low);
    }

    /** What the positions alone might not make plain, or nothing. */
    String remark() {
      Double low = deal.breakEvenPrice();
      Double high = ceiling();
      if (high == null) {
        return "No price here makes signing pay";
      } else if (low == null) {
        return "No price here breaks even";
      } else if (Ties.above(low, high)) {
        return "No room: break-even is above walk-away";
      } else if (Ties.above(deal.price(), high)) {
        return "Priced above walk-away";
      } else if (Ties.above(low, deal.price())) {
        return "Priced below break-even";
      }
      return deal.walkAwayPrice() == null ? "No price here drives it away" : "";
    }

    /** A buyer that gains at this price and has no walk-away price gains at every price. */
    private @Nullable Double ceiling() {
      return deal.walkAwayPrice() == null && signingPays
          ? Double.valueOf(end())
          : deal.walkAwayPrice();
    }

    private @Nullable Double position(@Nullable Double price) {
      return price == null ? null : price / end();
    }

    private double end() {
      double limit =
          Math.max(
              requireNonNullElse(deal.breakEvenPrice(), 0.0),
              requireNonNullElse(deal.walkAwayPrice(), 0.0));
      double highest = Math.max(deal.price(), limit);
      return highest > 0 ? HEADROOM * highest : 1;
    }
  }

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
