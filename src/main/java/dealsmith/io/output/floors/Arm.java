package dealsmith.io.output.floors;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dealsmith.io.config.StoredSettings;
import dealsmith.result.Experiment;
import dealsmith.result.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A share of the traffic, and its floors. Floors that go to all traffic are a single arm. */
public record Arm(String name, double share, List<FloorRule> rules) {
  /** What a plan advises loading: its experiment, or else its floors, or else nothing. */
  public static List<Arm> toLoad(Summary summary) {
    Experiment experiment = summary.experiment();
    if (experiment != null && experiment.next() != null && experiment.worthRunning()) {
      return experiment.next().arms().stream().map(Arm::of).toList();
    }
    List<FloorRule> now = FloorRule.now(summary);
    // At second price a plan with no floors still has a file, to replace an earlier plan's.
    return now.isEmpty() && new StoredSettings(summary).firstPrice()
        ? List.of()
        : List.of(new Arm("dealsmith-floors", 1, now));
  }

  private static Arm of(Experiment.ArmFloors arm) {
    return new Arm(
        arm.name(),
        arm.share(),
        arm.floors().stream()
            .map(floor -> new FloorRule(floor.adUnit(), floor.advertiser(), floor.floor(), null))
            .toList());
  }

  Map<String, List<FloorRule>> byAdUnit() {
    return rules.stream().collect(groupingBy(FloorRule::adUnit, LinkedHashMap::new, toList()));
  }
}
