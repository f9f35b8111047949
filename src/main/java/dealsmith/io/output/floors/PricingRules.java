package dealsmith.io.output.floors;

import dealsmith.io.text.Figures;
import dealsmith.result.Experiment.ArmFloors;
import dealsmith.result.Experiment.Floor;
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
      @Nullable ArmFloors arm, Targeting targeting, Floor floor, List<String> except) {
    public String name() {
      return FloorRules.name(floor, arm);
    }
  }

  private final List<Rule> rules = new ArrayList<>();
  private final boolean outOfPriceOrder;

  public PricingRules(Summary summary) {
    outOfPriceOrder = FloorFiles.outOfPriceOrder(summary);
    TrafficSlices traffic = new TrafficSlices(summary);
    List<ArmFloors> arms = FloorRules.toLoad(summary);
    for (ArmFloors arm : arms) {
      for (List<Floor> adUnit : FloorRules.byAdUnit(arm).values()) {
        for (Floor floor : adUnit) {
          List<String> lower =
              adUnit.stream()
                  .filter(other -> floor.advertiser() == null && other.floor() < floor.floor())
                  .map(Floor::advertiser)
                  .filter(Objects::nonNull)
                  .toList();
          if (floor.floor() > 0) {
            Targeting targeting = traffic.targeting(floor.adUnit());
            rules.add(new Rule(arms.size() > 1 ? arm : null, targeting, floor, lower));
          }
        }
      }
    }
  }

  public List<Rule> rules() {
    return rules;
  }

  /** Where the rules or the deals ask for more than Ad Manager may be able to do. */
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
    if (outOfPriceOrder) {
      warnings.add(FloorFiles.PRICE_ORDER);
    }
    return warnings;
  }
}
