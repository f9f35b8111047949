package dealsmith.job.study;

import static java.util.Objects.requireNonNull;

import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.PriceLimits;
import dealsmith.core.policy.Policy;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.Offer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns where some scenarios leave each buyer into the offers of a summary. */
final class OfferMapper {
  private final Evaluation evaluation;
  private final Policy earlier;
  private final double fee;
  private final @Nullable Evaluation heldOut;
  private final Map<String, List<Offer.Line>> lines = new TreeMap<>();

  /** For scenarios, and perhaps the same on held-out auctions. */
  OfferMapper(Evaluation evaluation, Policy earlier, double fee, @Nullable Evaluation heldOut) {
    this.evaluation = evaluation;
    this.earlier = earlier;
    this.fee = fee;
    this.heldOut = heldOut;
  }

  /**
   * The offers, largest payment first, and then the declined ones.
   *
   * @param units the results of the scenarios' ad units, in their order
   */
  List<Offer> offers(List<AdUnit> units, List<List<PriceLimits>> limits) {
    for (int u = 0; u < units.size(); u++) {
      for (Deal deal : requireNonNull(units.get(u).proposal()).deals()) {
        Offer.Line line = line(units.get(u).adUnit(), deal, limits.get(u).get(deal.priority() - 1));
        linesOf(deal.advertiser()).add(line);
      }
    }
    for (Policy.Unit unit : earlier.units()) {
      for (Policy.Entry deal : earlier.deals(unit.adUnit(), Policy.Status.DECLINED)) {
        linesOf(deal.buyer()).add(declined(unit.adUnit(), deal));
      }
    }
    // A signed line cannot be designed again, and may have been fitted on both halves of a split.
    Set<String> untested =
        units.stream()
            .filter(unit -> "split".equals(unit.heldOutMethod()))
            .flatMap(unit -> earlier.deals(unit.adUnit(), Policy.Status.SIGNED).stream())
            .map(Policy.Entry::buyer)
            .collect(Collectors.toSet());
    return lines.entrySet().stream()
        .map(buyer -> offer(buyer.getKey(), buyer.getValue(), untested))
        .sorted(Comparator.comparingDouble(offer -> -offer.payment()))
        .toList();
  }

  private List<Offer.Line> linesOf(String buyer) {
    return lines.computeIfAbsent(buyer, none -> new ArrayList<>());
  }

  /** A declined deal keeps its terms, and buys nothing. */
  private Offer.Line declined(String adUnit, Policy.Entry deal) {
    double gross = deal.price() / (1 - fee);
    return new Offer.Line(
        adUnit,
        deal.priority(),
        deal.price(),
        gross,
        deal.minShare(),
        0,
        0,
        0,
        0,
        null,
        null,
        deal.dealId());
  }

  private Offer.Line line(String adUnit, Deal deal, PriceLimits limits) {
    return new Offer.Line(
        adUnit,
        deal.priority(),
        deal.price(),
        deal.price() / (1 - fee),
        deal.minShare(),
        deal.minImpressions(),
        deal.impressions(),
        deal.payment(),
        deal.value(),
        limits.walkAway(),
        limits.breakEven(),
        idOfNext(deal.advertiser(), adUnit));
  }

  /** A buyer's first deal on an ad unit keeps the id of its first earlier one there, and so on. */
  private @Nullable String idOfNext(String buyer, String adUnit) {
    int place = (int) linesOf(buyer).stream().filter(line -> line.adUnit().equals(adUnit)).count();
    List<Policy.Entry> before = earlier.unit(adUnit).of(buyer);
    return place < before.size() ? before.get(place).dealId() : null;
  }

  private Offer offer(String buyer, List<Offer.Line> own, Set<String> untested) {
    Policy.Status status = earlier.status(buyer);
    Evaluation.Standing now = evaluation.of(buyer);
    return new Offer(
        buyer,
        status.id(),
        now.payment(),
        now.surplus(),
        now.surplusIfDeclines(),
        now.surplusToday(),
        now.revenueIfDeclines() - evaluation.today(),
        List.copyOf(own),
        untested.contains(buyer) ? null : heldOutSide(buyer),
        status != Policy.Status.DECLINED && earlier.turns().contains(buyer)
            ? Integer.valueOf(earlier.turns().indexOf(buyer) + 1)
            : null);
  }

  private Offer.@Nullable HeldOut heldOutSide(String buyer) {
    if (heldOut == null || !heldOut.holders().contains(buyer)) {
      return null;
    }
    Evaluation.Standing there = heldOut.of(buyer);
    return new Offer.HeldOut(
        there.payment(), there.surplus(), there.surplusIfDeclines(), there.leadsBy(0));
  }
}
