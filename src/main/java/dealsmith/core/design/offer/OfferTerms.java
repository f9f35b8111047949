package dealsmith.core.design.offer;

import dealsmith.core.design.Pricing;
import dealsmith.core.market.Buyer;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;

/**
 * The rules that offers are designed under, the same for all ad units.
 *
 * @param walkAway whether each buyer has to be better off signing. That needs minimums
 * @param margin by how much, as a share of what it pays
 * @param maxBuyers the most that get an offer, or 0 for any number
 * @param budgets the most that a buyer pays by its deals, in money
 * @param excluded buyers that get no new deal
 * @param tiers the most deals that a buyer holds on one ad unit
 * @param minGain the share of an ad unit's revenue that a deal has to add
 */
public record OfferTerms(
    Pricing pricing,
    boolean walkAway,
    double margin,
    int maxBuyers,
    Map<Buyer, Double> budgets,
    Set<Buyer> excluded,
    int tiers,
    double minGain)
    implements Serializable {

  double budget(Buyer buyer) {
    return budgets.getOrDefault(buyer, Double.POSITIVE_INFINITY);
  }

  /** The same terms at first price, with another shading. */
  public OfferTerms withShading(double shading) {
    return new OfferTerms(
        pricing.withShading(shading),
        walkAway,
        margin,
        maxBuyers,
        budgets,
        excluded,
        tiers,
        minGain);
  }
}
