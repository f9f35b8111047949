package dealsmith.io.output.floors;

import dealsmith.io.text.Figures;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A plan's floors as Ad Manager's pricing rules. Where rules overlap, the higher price applies. So
 * today's rules can stay, and a rule for everyone else has to leave out the buyers with lower
 * floors.
 */
public final class PricingRules {
  /** The most rules that a network may have, which is unconfirmed. */
  private static final int MOST = 200;

  /**
   * One rule to key in.
   *
   * @param arm absent unless the rule is for one arm of an experiment
   * @param except the buyers that the rule must not cover
   */
  public record Rule(
      String name, @Nullable Arm arm, Targeting targeting, FloorRule floor, List<String> except) {}

  private final List<Rule> rules = new ArrayList<>();

  public PricingRules(Summary summary) {
    Inventory inventory = new Inventory(summary);
    List<Arm> arms = Arm.toLoad(summary);
    for (Arm arm : arms) {
      for (List<FloorRule> adUnit : arm.byAdUnit().values()) {
        for (FloorRule floor : adUnit) {
          List<String> lower =
              adUnit.stream()
                  .filter(other -> floor.advertiser() == null && other.floor() < floor.floor())
                  .map(FloorRule::advertiser)
                  .filter(Objects::nonNull)
                  .toList();
          if (floor.floor() > 0) {
            rules.add(
                new Rule(
                    floor.name(arms.size() > 1 ? arm : null),
                    arms.size() > 1 ? arm : null,
                    inventory.targeting(floor.adUnit()),
                    floor,
                    lower));
          }
        }
      }
    }
  }

  public List<Rule> rules() {
    return rules;
  }

  /** Where the rules ask for more than Ad Manager may be able to do. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (rules.size() > MOST) {
      warnings.add(
          FloorFiles.PRICING_RULES
              + " has "
              + Figures.count(rules.size(), "rule")
              + ", and Ad Manager seems to allow "
              + MOST
              + " in all (unconfirmed). Lower floors.max-rules, or study fewer ad units with"
              + " ad-units.top.");
    }
    if (rules.stream().anyMatch(rule -> !rule.except.isEmpty())) {
      warnings.add(
          "Where Ad Manager's rules overlap, the higher price applies. So a rule in "
              + FloorFiles.PRICING_RULES
              + " must leave out the buyers under except_advertisers, whose floors are lower. If"
              + " your network cannot do that, set floors.per-buyer to false.");
    }
    return warnings;
  }
}
