package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.floors.FloorRule;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The floors that a plan asks to load now on one ad unit.
 *
 * @param gain what the ad unit gains by them, together with any signed deals
 */
public record FloorsReport(String adUnit, List<FloorRule> rules, double today, double gain) {
  /** The ad units that have a floor to load, those that gain most first. */
  static List<FloorsReport> of(Summary summary) {
    Map<String, List<FloorRule>> rules =
        FloorRule.now(summary).stream().collect(Collectors.groupingBy(FloorRule::adUnit));
    List<FloorsReport> units = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      List<FloorRule> here = rules.get(unit.adUnit());
      if (here != null) {
        Proposal proposal = requireNonNull(unit.proposal());
        units.add(
            new FloorsReport(
                unit.adUnit(), here, proposal.today(), requireNonNull(proposal.floors()).gain()));
      }
    }
    units.sort(Comparator.comparingDouble(FloorsReport::gain).reversed());
    return units;
  }

  /** The floors of the buyers that do not have everyone else's. */
  List<FloorRule> own() {
    return rules.stream().filter(rule -> rule.advertiser() != null).toList();
  }

  /** The floor for everyone else, of which 0 is none. */
  double others() {
    return rules.stream()
        .filter(rule -> rule.advertiser() == null)
        .mapToDouble(FloorRule::floor)
        .sum();
  }

  /** The gain as a percentage of the ad unit's revenue today. */
  String change() {
    return Figures.change(gain, today);
  }
}
