package dealsmith.core.design.offer;

import dealsmith.core.design.Pricing;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.PriceStep;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One ad unit's share of the terms. Budgets and the rights of signed buyers span ad units, so each
 * ad unit gets a part of them, and can then be searched alone. Amounts are CPMs per auction.
 *
 * @param today the auction that deals are priced against. In a plan it has floors, which stand;
 *     otherwise the open floor is fitted on top of it
 * @param signed deals that keep their price, their share and their order
 * @param caps the most that a buyer with a budget pays here
 * @param subsample how many bids the search starts on
 * @param owed what signing has to gain each signed buyer here
 */
record UnitLimits(
    Terms all,
    PriceStep step,
    Auction today,
    List<Deal> signed,
    Map<Integer, Double> caps,
    Map<Integer, Owed> owed,
    int subsample)
    implements Serializable {
  /**
   * The bids that buyers and order are chosen on: over all ad units, and at least and at most in
   * each.
   */
  private static final int ALL_BIDS = 160_000;

  private static final int LEAST_BIDS = 12_000;
  private static final int MOST_BIDS = 50_000;

  /**
   * A signed buyer's lead over declining.
   *
   * @param least what it keeps in any case; the signed deals alone give it that
   * @param wanted more than that, where it needs new deals to make signing pay
   */
  record Owed(double least, double wanted) implements Serializable {}

  /** For a scenario that holds the signed deals, given where those alone leave their buyers. */
  static UnitLimits of(Evaluation.Unit unit, Evaluation signed, Terms terms) {
    Scenario scenario = unit.scenario();
    Map<Integer, Owed> owed = new TreeMap<>();
    for (String buyer : terms.signingMustPay() ? scenario.holders() : List.<String>of()) {
      double[] leads = signed.units().stream().mapToDouble(each -> each.of(buyer).lead()).toArray();
      double ahead = Arrays.stream(leads).filter(lead -> lead > 0).sum();
      double behind = -Arrays.stream(leads).filter(lead -> lead < 0).sum();
      double lead = unit.of(buyer).lead() / scenario.money(1);
      // Where it is ahead, it keeps enough to make up for where it is behind.
      double wanted =
          lead > 0
              ? lead * Math.min(1, behind / ahead)
              : lead < 0 ? lead * Math.min(1, ahead / behind) : 0;
      owed.put(scenario.roster().numberOf(buyer), new Owed(Math.min(lead, wanted), wanted));
    }
    return new UnitLimits(
        terms,
        PriceStep.of(terms.pricing().step()),
        terms.plan() ? scenario.auction() : scenario.today(),
        scenario.policy().deals(),
        Map.of(),
        owed,
        Math.max(LEAST_BIDS, Math.min(MOST_BIDS, ALL_BIDS / signed.units().size())));
  }

  Bidders bidders() {
    return today.bidders();
  }

  Pricing pricing() {
    return all.pricing();
  }

  boolean hasSigned(int buyer) {
    return signed.stream().anyMatch(deal -> deal.buyer() == buyer);
  }

  double cap(int buyer) {
    return caps.getOrDefault(buyer, Double.POSITIVE_INFINITY);
  }

  UnitLimits withCap(int buyer, double cap) {
    Map<Integer, Double> changed = new TreeMap<>(caps);
    changed.put(buyer, cap);
    return new UnitLimits(all, step, today, signed, changed, owed, subsample);
  }
}
