package dealsmith.job.nightly;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.common.Ties;
import dealsmith.core.policy.Policy;
import dealsmith.io.text.Figures;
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
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares a new day with what came before it. */
final class Monitor {
  private Monitor() {}

  /** Says so if the volume or the median bid rose or fell by more than the factor. */
  static List<String> jumps(Night before, long bids, double medianBid, double factor) {
    return Stream.concat(
            jump(
                "The volume of bids", (double) before.bids(), (double) bids, before.date(), factor),
            jump("The median bid", before.medianBid(), medianBid, before.date(), factor))
        .toList();
  }

  private static Stream<String> jump(
      String what, double before, double now, String date, double factor) {
    return now > factor * before || before > factor * now
        ? Stream.of(
            what
                + " jumped from "
                + Figures.digits(before, 10)
                + " on "
                + date
                + " to "
                + Figures.digits(now, 10)
                + ". Check that the day is complete, and that the log's units have not changed.")
        : Stream.empty();
  }

  /**
   * Promised against delivered, for each ad unit of the promise that has auctions or deals.
   *
   * @param replayed the promise's ad units, replayed on the new day
   * @param fresh the ad units of the new day's own proposal
   */
  static List<Night.Delivery> deliveries(Promise promise, Findings replayed, List<AdUnit> fresh) {
    List<Night.Delivery> deliveries = new ArrayList<>();
    for (AdUnit unit : replayed.adUnits()) {
      Promise.Unit promised = promise.units().getOrDefault(unit.adUnit(), Promise.Unit.NONE);
      Policy policy = promise.file().proposal();
      if (unit.proposal() == null && policy.standing(unit.adUnit()).isEmpty()) {
        continue;
      }
      Proposal delivered =
          Objects.requireNonNullElseGet(unit.proposal(), () -> unsold(policy, unit));
      double volume =
          promised.impressions() > 0 ? delivered.impressions() / promised.impressions() : 1;
      Map<String, Double> now =
          Promise.meanPrices(
              fresh.stream()
                  .filter(other -> other.adUnit().equals(unit.adUnit()))
                  .map(AdUnit::proposal)
                  .filter(Objects::nonNull)
                  .flatMap(proposal -> proposal.deals().stream())
                  .toList());
      deliveries.add(
          new Night.Delivery(
              unit.adUnit(),
              volume * promised.revenue(),
              volume * promised.gain(),
              delivered,
              buyers(
                  delivered.deals().stream()
                      .filter(
                          deal ->
                              deal.buyerLostMoney()
                                  && !paysOverall(deal.advertiser(), replayed.offers()))),
              buyers(
                  delivered.deals().stream()
                      .filter(
                          deal ->
                              unit.proposal() == null
                                  || requireNonNull(unit.vanished()).contains(deal.advertiser()))),
              Stream.concat(promised.prices().keySet().stream(), now.keySet().stream())
                  .distinct()
                  .sorted()
                  .map(
                      name -> new Night.PriceMove(name, promised.prices().get(name), now.get(name)))
                  .toList()));
    }
    return deliveries;
  }

  /**
   * The terms of an ad unit that has vanished from the log. Every figure that is not given is 0.
   */
  private static Proposal unsold(Policy policy, AdUnit unit) {
    ObjectNode terms = Json.MAPPER.createObjectNode();
    ArrayNode deals = terms.putArray("deals");
    policy
        .standing(unit.adUnit())
        .forEach(
            deal ->
                deals
                    .addObject()
                    .put("priority", deal.priority())
                    .put("advertiser", deal.buyer())
                    .put("price", deal.price())
                    .put("min_share", deal.minShare()));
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

  /** The money that each buyer paid by its deals on an ad unit beyond the value that it got. */
  static Map<String, Double> overpayments(Proposal delivered) {
    Map<String, Double> amounts = new TreeMap<>();
    delivered
        .deals()
        .forEach(
            deal -> amounts.merge(deal.advertiser(), deal.payment() - deal.value(), Double::sum));
    amounts.values().removeIf(amount -> amount <= 0);
    return amounts;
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

  private static List<String> buyers(Stream<Deal> deals) {
    return deals.map(Deal::advertiser).distinct().sorted().toList();
  }
}
