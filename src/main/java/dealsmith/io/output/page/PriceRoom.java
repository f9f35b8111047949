package dealsmith.io.output.page;

import dealsmith.common.Ties;
import dealsmith.io.output.report.Offers;
import dealsmith.result.Offer;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The picture of a line's room to negotiate, on a track that starts at a price of 0. Positions are
 * CSS lengths, and empty where there is nothing to draw.
 *
 * @param remark what the picture alone might not make plain
 */
record PriceRoom(
    String breakEvenAt, String walkAwayAt, String priceAt, String roomWidth, String remark) {
  private static final double HEADROOM = 1.08;

  static PriceRoom of(Offer offer, Offer.Line line) {
    double price = line.price();
    Double breakEven = line.breakEvenPrice();
    Double walkAway = line.walkAwayPrice();
    double highest =
        Math.max(
            price,
            Math.max(
                Objects.requireNonNullElse(breakEven, 0.0),
                Objects.requireNonNullElse(walkAway, 0.0)));
    double end = highest > 0 ? HEADROOM * highest : 1;
    // A buyer that gains at this price and has no walk-away price gains at every price.
    Double ceiling = walkAway == null && Offers.signingPays(offer) ? Double.valueOf(end) : walkAway;
    String width = "";
    String remark;
    if (ceiling == null) {
      remark = "No price here makes signing pay";
    } else if (breakEven == null) {
      remark = "No price here breaks even";
    } else if (Ties.above(breakEven, ceiling)) {
      remark = "No room: break-even is above walk-away";
    } else {
      width = Pages.length((ceiling - breakEven) / end);
      remark =
          outside(price, breakEven, ceiling)
              .orElse(walkAway == null ? "No price here drives it away" : "");
    }
    return new PriceRoom(at(breakEven, end), at(walkAway, end), at(price, end), width, remark);
  }

  private static Optional<String> outside(double price, double breakEven, double walkAway) {
    if (Ties.above(price, walkAway)) {
      return Optional.of("Priced above walk-away");
    }
    return Ties.above(breakEven, price) ? Optional.of("Priced below break-even") : Optional.empty();
  }

  private static String at(@Nullable Double price, double end) {
    return price == null ? "" : Pages.length(price / end);
  }
}
