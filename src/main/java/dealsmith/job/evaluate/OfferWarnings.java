package dealsmith.job.evaluate;

import static java.util.Objects.requireNonNull;

import dealsmith.common.Ties;
import dealsmith.core.design.Terms;
import dealsmith.core.policy.Policy;
import dealsmith.job.RunContext;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Offer;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Offers that fail a test, and signed lines that break the terms. */
final class OfferWarnings {
  private OfferWarnings() {}

  static void check(List<Offer> offers, List<AdUnit> units, RunContext run) {
    run.warn(
        "On held-out auctions, declining would beat signing for",
        buyers(offers, offer -> offer.heldOut() != null && !offer.heldOut().signingPays()),
        run.settings().terms().signingMustPay()
            ? "Raise terms.margin, or design on more auctions."
            : "Raise terms.buyer-share, or set terms.pricing to walk-away.");
    List<Offer> signed =
        offers.stream().filter(offer -> offer.status().equals(Policy.Status.SIGNED.id())).toList();
    run.warn(
        "Signed lines leave their buyer less than declining would, for",
        buyers(
            signed,
            offer ->
                Ties.above(
                    offer.surplusIfDeclines() + offer.payment(),
                    offer.surplus() + offer.payment())),
        "No new line has made that worse.");
    run.warn(
        "Signed lines cost more than terms.budgets allows, for",
        buyers(
            signed,
            offer ->
                Ties.above(
                    offer.payment(),
                    run.settings()
                        .terms()
                        .buyers()
                        .budgets()
                        .getOrDefault(offer.advertiser(), Double.POSITIVE_INFINITY))),
        "They stand as signed.");
    Terms terms = run.settings().terms();
    run.warn(
        "More buyers have signed than terms.max-buyers allows",
        buyers(signed, offer -> terms.buyers().most() > 0 && signed.size() > terms.buyers().most()),
        "They stand as signed, and nobody else gets an offer.");
    run.warn(
        "Signed prices do not fall down the list, as terms.price-order asks, in",
        units.stream()
            .filter(
                unit -> terms.pricing().falling() && rises(requireNonNull(unit.proposal()).deals()))
            .map(AdUnit::adUnit)
            .toList(),
        "A server that ranks deals by price would reorder them.");
    run.warn(
        "The log has no auctions to spare, so nothing held out tests the signed lines of",
        buyers(signed, offer -> run.settings().sampling().heldOut() && offer.heldOut() == null),
        "The held-out gain counts them as they do on this log. Replay them on another day.");
  }

  private static boolean rises(List<Deal> deals) {
    return IntStream.range(1, deals.size())
        .anyMatch(place -> deals.get(place).price() >= deals.get(place - 1).price());
  }

  private static List<String> buyers(List<Offer> offers, Predicate<Offer> test) {
    return offers.stream().filter(test).map(Offer::advertiser).toList();
  }
}
