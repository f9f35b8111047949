package dealsmith.core.experiment;

import dealsmith.core.market.Roster;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Policy;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An experiment as it is loaded: each auction falls at random into one arm.
 *
 * @param arms the control first. Their shares add up to 1
 * @param promised the lift that the arm {@link #PLAN} should show, if that is stated
 */
public record Trial(List<Arm> arms, @Nullable Double promised) implements Serializable {
  /** The arm that keeps today's floors. */
  public static final String CONTROL = "control";

  /** The arm that has a plan's floors and signed deals. Every other arm is a probe. */
  public static final String PLAN = "plan";

  /** The share of the traffic that stays in the control once a plan is live. */
  private static final double LASTING_CONTROL = 0.1;

  /**
   * One arm.
   *
   * @param floors by ad unit, on top of the logged floors
   */
  public record Arm(String name, double share, Map<String, Policy.Floors> floors)
      implements Serializable {

    public boolean isProbe() {
      return !name.equals(CONTROL) && !name.equals(PLAN);
    }

    /** A buyer's floor on an ad unit, or 0. */
    public double floor(String adUnit, String buyer) {
      Policy.Floors here = floors.get(adUnit);
      return here == null ? 0 : here.of(buyer);
    }

    /** The arm's auction on an ad unit. */
    Auction auction(String adUnit, Roster roster, Bidders bidders) {
      Policy.Floors here = floors.getOrDefault(adUnit, Policy.Floors.of(0));
      return new Auction(
          bidders,
          DoubleStream.concat(
                  roster.top().stream().mapToDouble(here::of), DoubleStream.of(here.others()))
              .toArray(),
          true);
    }
  }

  /** Some probes, with the rest of the traffic as their control. */
  public static Trial of(List<Arm> probes) {
    return new Trial(
        Stream.concat(Stream.of(new Arm(CONTROL, rest(0, probes), Map.of())), probes.stream())
            .toList(),
        null);
  }

  /** A plan's floors on all the traffic but for a small control and some probes. */
  public static Trial ofPlan(Map<String, Policy.Floors> floors, double promised, List<Arm> probes) {
    return new Trial(
        Stream.concat(
                Stream.of(
                    new Arm(CONTROL, LASTING_CONTROL, Map.of()),
                    new Arm(PLAN, rest(LASTING_CONTROL, probes), floors)),
                probes.stream())
            .toList(),
        promised);
  }

  private static double rest(double taken, List<Arm> probes) {
    return Math.rint(1e6 * (1 - taken - probes.stream().mapToDouble(Arm::share).sum())) / 1e6;
  }

  public Arm control() {
    return arms.get(0);
  }

  /** The arm with a name, in any letter case. */
  public Optional<Arm> arm(String name) {
    return arms.stream().filter(arm -> arm.name.equalsIgnoreCase(name)).findFirst();
  }

  /** The arms whose floors measure shading: the probes, or the plan if there are none. */
  List<Arm> measuring() {
    List<Arm> probes = arms.stream().filter(Arm::isProbe).toList();
    return probes.isEmpty() ? arms.subList(1, arms.size()) : probes;
  }

  /** The ad units on which any arm has a floor. */
  public Set<String> adUnits() {
    return arms.stream()
        .flatMap(arm -> arm.floors.keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The buyers that have a floor of their own in any arm. */
  public Set<String> buyers() {
    return arms.stream()
        .flatMap(arm -> arm.floors.values().stream())
        .flatMap(floors -> floors.byBuyer().keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
