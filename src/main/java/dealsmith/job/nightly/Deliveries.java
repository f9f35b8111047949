package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.common.Ties;
import dealsmith.core.policy.Policy;
import dealsmith.io.text.Json;
import dealsmith.job.study.Findings;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets what a promise delivered in a replay beside what it promised, ad unit by ad unit. */
final class Deliveries {
  private Deliveries() {}

  /**
   * Promised against delivered, for each ad unit of the promise that has auctions or deals.
   *
   * @param replayed the promise's ad units, replayed on the new day
   * @param fresh the ad units of the new day's own proposal
   */
  static List<Night.Delivery> of(Promise promise, Findings replayed, List<AdUnit> fresh) {
    Policy policy = promise.file().proposal();
    List<Night.Delivery> deliveries = new ArrayList<>();
    for (AdUnit unit : replayed.adUnits()) {
      if (unit.proposal() == null && policy.standing(unit.adUnit()).isEmpty()) {
        continue;
      }
      Promise.Unit promised = promise.units().getOrDefault(unit.adUnit(), Promise.Unit.NONE);
      Proposal delivered =
          Objects.requireNonNullElseGet(unit.proposal(), () -> unsold(policy, unit));
      double volume =
          promised.impressions() > 0 ? delivered.impressions() / promised.impressions() : 1;
      Predicate<Deal> lostMoney =
          deal -> deal.buyerLostMoney() && !paysOverall(deal.advertiser(), replayed.offers());
      Predicate<Deal> vanished =
          deal ->
              unit.proposal() == null
                  || requireNonNull(unit.vanished()).contains(deal.advertiser());
      deliveries.add(
          new Night.Delivery(
              unit.adUnit(),
              volume * promised.revenue(),
              volume * promised.gain(),
              delivered,
              buyers(delivered, lostMoney),
              buyers(delivered, vanished),
              priceMoves(promised.prices(), unit.adUnit(), fresh)));
    }
    return deliveries;
  }

  private static List<Night.PriceMove> priceMoves(
      Map<String, Double> before, String adUnit, List<AdUnit> fresh) {
    Map<String, Double> now =
        Promise.meanPrices(
            fresh.stream()
                .filter(unit -> unit.adUnit().equals(adUnit))
                .flatMap(unit -> Stream.ofNullable(unit.proposal()))
                .flatMap(proposal -> proposal.deals().stream())
                .toList());
    return Stream.concat(before.keySet().stream(), now.keySet().stream())
        .distinct()
        .sorted()
        .map(buyer -> new Night.PriceMove(buyer, before.get(buyer), now.get(buyer)))
        .toList();
  }

  /**
   * The terms of an ad unit that has vanished from the log. Every figure that is not given is 0.
   */
  private static Proposal unsold(Policy policy, AdUnit unit) {
    ObjectNode terms = Json.MAPPER.createObjectNode();
    ArrayNode deals = terms.putArray("deals");
    for (Policy.Entry deal : policy.standing(unit.adUnit())) {
      deals
          .addObject()
          .put("priority", deal.priority())
          .put("advertiser", deal.buyer())
          .put("price", deal.price())
          .put("min_share", deal.minShare());
    }
    ArrayNode buyers = terms.putArray("advertisers");
    unit.advertisers().forEach(buyer -> buyers.addObject().put("advertiser", buyer));
    Policy.Floors floors = policy.unit(unit.adUnit()).floors();
    if (floors != null) {
      terms
          .put("open_floor", floors.others())
          .putPOJO("buyer_floors", floors.byBuyer().isEmpty() ? null : floors.byBuyer());
    }
    return Json.MAPPER.convertValue(terms, Proposal.class);
  }

  /** Whether a buyer has an offer whose deals, taken together, were worth what it paid. */
  static boolean paysOverall(String buyer, @Nullable List<Offer> offers) {
    return offers != null
        && offers.stream()
            .filter(offer -> offer.advertiser().equals(buyer))
            .anyMatch(
                offer ->
                    !Ties.above(
                        offer.payment(),
                        offer.lines().stream().mapToDouble(Offer.Line::value).sum()));
  }

  private static List<String> buyers(Proposal delivered, Predicate<Deal> test) {
    return delivered.deals().stream()
        .filter(test)
        .map(Deal::advertiser)
        .distinct()
        .sorted()
        .toList();
  }
}
