package dealsmith.io.output.floors;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dealsmith.io.config.StoredSettings;
import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.Experiment.ArmFloors;
import dealsmith.result.Experiment.Floor;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The floors that a result asks to load, as net CPMs on top of today's floors. Their ad units are
 * as the summary names them, so may be packages or segments.
 */
public final class FloorRules {
  private FloorRules() {}

  /**
   * What a plan advises loading: its experiment, or else its floors as a single arm for all
   * traffic, or else nothing.
   */
  public static List<ArmFloors> toLoad(Summary summary) {
    Experiment experiment = summary.experiment();
    if (experiment != null && experiment.next() != null && experiment.worthRunning()) {
      return experiment.next().arms();
    }
    List<Floor> now = summary.adUnits().stream().flatMap(unit -> now(unit).stream()).toList();
    // At second price a plan with no floors still has a file, to replace an earlier plan's.
    return now.isEmpty() && new StoredSettings(summary).firstPrice()
        ? List.of()
        : List.of(new ArmFloors("dealsmith-floors", 1, now));
  }

  /** A plan's floors for now, which allow for its signed offers only: the rows of floors.csv. */
  public static List<Floor> now(AdUnit unit) {
    Proposal.Floors floors = unit.proposal() == null ? null : unit.proposal().floors();
    if (floors == null) {
      return List.of();
    }
    return of(unit, requireNonNullElse(floors.otherReserve(), 0.0), floors.reserves()).stream()
        .filter(rule -> rule.advertiser() != null || rule.floor() > 0)
        .toList();
  }

  /** A rule for everyone else, and then in name order for each buyer whose floor differs. */
  static List<Floor> of(AdUnit unit, double others, @Nullable Map<String, Double> byBuyer) {
    List<Floor> rules = new ArrayList<>(List.of(new Floor(unit.adUnit(), null, others)));
    Map<String, Double> own = new TreeMap<>(requireNonNullElse(byBuyer, Map.of()));
    own.values().removeIf(floor -> floor == others);
    own.forEach((buyer, floor) -> rules.add(new Floor(unit.adUnit(), buyer, floor)));
    return rules;
  }

  /** The floor for everyone else among one ad unit's rules, of which 0 is none. */
  public static double forOthers(List<Floor> rules) {
    return rules.stream()
        .filter(rule -> rule.advertiser() == null)
        .mapToDouble(Floor::floor)
        .max()
        .orElse(0);
  }

  static Map<String, List<Floor>> byAdUnit(ArmFloors arm) {
    return arm.floors().stream().collect(groupingBy(Floor::adUnit, LinkedHashMap::new, toList()));
  }

  /** A name by which a person finds a rule on a server, with its arm if it is for one. */
  static String name(Floor rule, @Nullable ArmFloors arm) {
    return "Dealsmith "
        + (arm == null ? "" : arm.name() + " ")
        + rule.adUnit()
        + (rule.advertiser() == null ? "" : " for " + rule.advertiser());
  }
}
