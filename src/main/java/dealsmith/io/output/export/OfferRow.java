package dealsmith.io.output.export;

import dealsmith.io.output.report.Offers;
import dealsmith.result.Offer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A line with its offer: a row of the flat exports. */
record OfferRow(Offer offer, Offer.Line line) {
  static List<OfferRow> of(@Nullable List<Offer> offers) {
    return Objects.requireNonNullElse(offers, List.<Offer>of()).stream()
        .flatMap(offer -> offer.lines().stream().map(line -> new OfferRow(offer, line)))
        .toList();
  }

  /** The numbers after the terms, in order. Those of the whole offer repeat on each of its rows. */
  static Map<String, Function<OfferRow, @Nullable Double>> figures() {
    Map<String, Function<OfferRow, @Nullable Double>> figures = new LinkedHashMap<>();
    figures.put("gross_price", row -> row.line.grossPrice());
    figures.put("break_even_price", row -> row.line.breakEvenPrice());
    figures.put("walk_away_price", row -> row.line.walkAwayPrice());
    figures.put("min_impressions", row -> row.line.minImpressions());
    figures.put("impressions", row -> row.line.impressions());
    figures.put("payment", row -> row.line.payment());
    figures.put("value", row -> row.line.value());
    figures.put("offer_surplus", row -> row.offer.surplus());
    figures.put("offer_surplus_if_declines", row -> row.offer.surplusIfDeclines());
    figures.put("offer_surplus_today", row -> row.offer.surplusToday());
    figures.put("offer_gain_if_declines", row -> row.offer.gainIfDeclines());
    return figures;
  }

  @Nullable Boolean signingPays() {
    return Offers.isDeclined(offer) ? null : Offers.signingPays(offer);
  }

  @Nullable Boolean signingPaysHeldOut() {
    return offer.heldOut() == null ? null : offer.heldOut().signingPays();
  }
}
