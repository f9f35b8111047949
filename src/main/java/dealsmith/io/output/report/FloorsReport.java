package dealsmith.io.output.report;

import static java.util.Objects.requireNonNull;

import dealsmith.io.output.floors.FloorRules;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Experiment.Floor;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The floors that a plan asks to load now on one ad unit.
 *
 * @param gain what the ad unit gains by them, together with any signed deals
 */
public record FloorsReport(String adUnit, List<Floor> rules, double today, double gain) {
  /** The ad units that have a floor to load, those that gain most first. */
  static List<FloorsReport> of(Summary summary) {
    List<FloorsReport> units = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      List<Floor> rules = FloorRules.now(unit);
      if (!rules.isEmpty()) {
        Proposal proposal = requireNonNull(unit.proposal());
        double gain = requireNonNull(proposal.floors()).gain();
        units.add(new FloorsReport(unit.adUnit(), rules, proposal.today(), gain));
      }
    }
    units.sort(Comparator.comparingDouble(FloorsReport::gain).reversed());
    return units;
  }

  /** The floors of the buyers that do not have everyone else's. */
  List<Floor> own() {
    return rules.stream().filter(rule -> rule.advertiser() != null).toList();
  }

  /** The floor for everyone else, of which 0 is none. */
  double others() {
    return FloorRules.forOthers(rules);
  }

  /** The gain as a percentage of the ad unit's revenue today. */
  String change() {
    return Figures.change(gain, today);
  }
}
