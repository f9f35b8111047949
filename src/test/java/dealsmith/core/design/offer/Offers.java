package dealsmith.core.design.offer;

import dealsmith.core.design.Pricing;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Evaluation;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Bidders;
import dealsmith.testing.Markets;
import dealsmith.testing.NaiveSale;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Offers on tables of bids, in memory. Buyers are A, B, C and so on, and money is a sum of CPMs.
 */
final class Offers {
  private Offers() {}

  static String buyer(int column) {
    return Markets.buyer(column);
  }

  static Bidders rule(double shading) {
    return shading > 0 ? Bidders.firstPrice(shading) : Bidders.SECOND_PRICE;
  }

  /** The defaults of the offer command. */
  static Terms terms(int maxBuyers) {
    return terms(0.01, maxBuyers, Set.of(), 0.0002);
  }

  static Terms terms(double step, int maxBuyers, Set<String> excluded, double minGain) {
    return new Terms(
        new Pricing(0, true, false, step),
        new Terms.Signing(true, 0.05),
        new Terms.Buyers(maxBuyers, Map.of(), excluded),
        new Terms.Search(1, minGain, 1));
  }

  static <T> T await(List<Scenario> scenarios, Pending<T> result) {
    return scenarios.get(0).market().scheduler().await(result);
  }

  static Evaluation design(List<Scenario> scenarios, Terms terms) {
    return await(scenarios, new OfferDesigner(terms).design(scenarios)).evaluation();
  }

  /**
   * A scenario as the naive simulator sells it, without the deals of one buyer, or of none for -1.
   */
  static NaiveSale naive(double[][] bids, Scenario scenario, int declining) {
    return naive(bids, scenario, declining, scenario.auction().floors()[0]);
  }

  static NaiveSale naive(double[][] bids, Scenario scenario, int declining, double floor) {
    return NaiveSale.of(
        bids, scenario.policy().without(declining).with(scenario.today().atLeast(floor)));
  }
}
