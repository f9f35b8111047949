package dealsmith.io.output.floors;

import static java.util.Objects.requireNonNullElse;

import dealsmith.result.AdUnit;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One floor to load, as a net CPM on top of today's floors.
 *
 * @param adUnit as the summary names it, so perhaps a package or a segment
 * @param advertiser absent for everyone else. A buyer's own floor holds even where it is lower
 * @param gain what would be lost over the whole log without this rule, where that is known
 */
public record FloorRule(
    String adUnit, @Nullable String advertiser, double floor, @Nullable Double gain) {
  /** A plan's floors for now, which allow for its signed offers only: the rows of floors.csv. */
  public static List<FloorRule> now(Summary summary) {
    List<FloorRule> rules = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Proposal.Floors floors = unit.proposal() == null ? null : unit.proposal().floors();
      if (floors != null) {
        double others = requireNonNullElse(floors.otherReserve(), 0.0);
        Map<String, Double> gains = requireNonNullElse(floors.gains(), Map.of());
        if (others > 0) {
          rules.add(new FloorRule(unit.adUnit(), null, others, floors.otherGain()));
        }
        rules.addAll(byBuyer(unit, floors.reserves(), others, gains));
      }
    }
    return rules;
  }

  /** A name by which a person finds the rule on a server, with its arm if it is for one. */
  String name(@Nullable Arm arm) {
    return "Dealsmith "
        + (arm == null ? "" : arm.name() + " ")
        + adUnit
        + (advertiser == null ? "" : " for " + advertiser);
  }

  /** A rule for each buyer whose floor is not that of everyone else, in name order. */
  static List<FloorRule> byBuyer(
      AdUnit unit, @Nullable Map<String, Double> floors, double others, Map<String, Double> gains) {
    return new TreeMap<>(requireNonNullElse(floors, Map.<String, Double>of()))
        .entrySet().stream()
            .filter(own -> own.getValue() != others)
            .map(
                own ->
                    new FloorRule(
                        unit.adUnit(), own.getKey(), own.getValue(), gains.get(own.getKey())))
            .toList();
  }
}
