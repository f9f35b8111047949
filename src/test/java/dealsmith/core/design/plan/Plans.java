package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.core.design.Designer;
import dealsmith.core.design.Pricing;
import dealsmith.core.design.Terms;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.policy.Policy;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Plans on tables of bids, in memory. Buyers are A, B, C and so on, and money is a sum of CPMs. */
final class Plans {
  private Plans() {}

  /** The defaults of the plan command. */
  static Terms terms() {
    return terms(0.01, new Terms.Scope(true, 0, 10, 5));
  }

  static Terms terms(double step, Terms.Scope scope) {
    return new Terms(
        new Pricing(0, true, false, step),
        new Terms.Signing(true, 0.05, true, 0),
        new Terms.Buyers(5, Map.of(), Set.of()),
        new Terms.Search(1, 0.0002, 1),
        scope);
  }

  static Designer.Design design(List<Scenario> start, Terms terms, Policy earlier, boolean tested) {
    List<PlanDesigner.Unit> units =
        Lists.numbers(start.size()).stream()
            .map(u -> new PlanDesigner.Unit("u" + u, 1, List.of()))
            .toList();
    return start
        .get(0)
        .market()
        .await(here -> new PlanDesigner(terms, earlier, units, tested).design(start));
  }

  static Designer.Design design(List<Scenario> start, Terms terms) {
    return design(start, terms, Policy.NO_OFFERS, false);
  }
}
