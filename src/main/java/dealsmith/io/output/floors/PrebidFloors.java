package dealsmith.io.output.floors;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.LoggedFloor;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The files for Prebid's floors module. Floors are net, as the logged bids are.
 *
 * <p>Loading a file replaces every rule. So each file starts from today's floors, which are those
 * of {@code floors.current} and those that the log shows, and only ever raises them.
 */
public final class PrebidFloors {
  /** The floors alone, beside a control that keeps today's. */
  public static final String EXPERIMENT = "prebid-floors-experiment.json";

  private static final String FLOORS = "prebid-floors.json";

  /** The most rules that Prebid Server in Go fetches by default. */
  private static final int SERVER_RULES = 1000;

  /** Floors within this share of each other are the same, but for rounding and exchange rates. */
  private static final double SAME_FLOOR = 0.01;

  /**
   * A name that Prebid looks a floor up by, and the log's ad units that share it.
   *
   * @param lowest the lowest logged floor on those ad units, where 0 is none
   */
  private record Key(String name, List<String> adUnits, double lowest, double highest) {
    Key plus(Key other) {
      List<String> both = new ArrayList<>(adUnits);
      both.addAll(other.adUnits);
      return new Key(name, both, Math.min(lowest, other.lowest), Math.max(highest, other.highest));
    }

    boolean varies() {
      return lowest < (1 - SAME_FLOOR) * highest;
    }
  }

  private final Summary summary;
  private final StoredSettings settings;
  private final Map<String, Double> rates;

  /** Our floors, by ad unit of the log. */
  private final Map<String, Double> proposed;

  private final String version;
  private final List<Key> keys;

  /** The keys whose highest logged floor is not in the publisher's own file. */
  private final List<Key> onlyLogged;

  public PrebidFloors(Summary summary) {
    this.summary = summary;
    settings = new StoredSettings(summary);
    rates = settings.currencyRates();
    if (summary.offers() != null) {
      version = "open-floor";
      proposed = byAdUnit(unit -> Optional.ofNullable(unit.proposal()).map(Proposal::openFloor));
    } else if (settings.firstPrice()) {
      version = "floor-alone";
      proposed = byAdUnit(PrebidFloors::floorAlone);
    } else {
      version = "optimal-reserve";
      proposed =
          byAdUnit(
              unit ->
                  Optional.ofNullable(unit.mechanisms().get("optimal-reserve"))
                      .map(MechanismResult::reserve));
    }
    keys = keys();
    List<ModelGroup> own = ownFile().groups();
    onlyLogged =
        keys.stream()
            .filter(
                key ->
                    own.stream()
                        .allMatch(
                            group ->
                                group.highest(key.name)
                                    < (1 - SAME_FLOOR) * convert(key.highest, group)))
            .toList();
  }

  private static Optional<Double> floorAlone(AdUnit unit) {
    return Optional.ofNullable(unit.proposal())
        .map(Proposal::floorAlone)
        .map(Proposal.FloorAlone::floor);
  }

  private Map<String, Double> byAdUnit(Function<AdUnit, Optional<Double>> floor) {
    Map<String, Double> floors = new LinkedHashMap<>();
    for (AdUnit unit : summary.adUnits()) {
      floor
          .apply(unit)
          .ifPresent(price -> unit.loggedAdUnits().forEach(name -> floors.put(name, price)));
    }
    return floors;
  }

  /** The keys of all logged ad units, the studied ones first. */
  private List<Key> keys() {
    Map<String, LoggedFloor> logged = new LinkedHashMap<>();
    proposed.keySet().forEach(name -> logged.put(name, new LoggedFloor(name, null, 0, 0)));
    requireNonNullElse(summary.input().loggedFloors(), List.<LoggedFloor>of())
        .forEach(floor -> logged.put(floor.adUnit(), floor));
    boolean unnamed = logged.keySet().equals(Set.of("all")) && settings.adUnitIsOptional();
    Map<String, Key> byName = new LinkedHashMap<>();
    for (LoggedFloor floor : logged.values()) {
      for (String name : requireNonNullElse(floor.keys(), List.of(floor.adUnit()))) {
        // Prebid would read an ad unit that is named * as every ad unit.
        if (!name.equals(ModelGroup.ANY)) {
          byName.merge(
              name.toLowerCase(Locale.ROOT),
              new Key(
                  unnamed ? ModelGroup.ANY : name,
                  List.of(floor.adUnit()),
                  floor.lowest(),
                  floor.highest()),
              Key::plus);
        }
      }
    }
    return List.copyOf(byName.values());
  }

  private FloorsFile ownFile() {
    String own = summary.input().currentFloors();
    return own == null ? FloorsFile.empty(summary.input().currency()) : FloorsFile.parse(own);
  }

  /** A floor in a model group's currency, to the four decimals that Prebid keeps. */
  private double convert(double floor, ModelGroup group) {
    return group.currency().equals(summary.input().currency())
        ? floor
        : BigDecimal.valueOf(floor / requireNonNull(rates.get(group.currency())))
            .setScale(4, RoundingMode.HALF_EVEN)
            .doubleValue();
  }

  /** Today's floors, raised to some of ours. Ad units that share a key get the lowest of theirs. */
  private List<ModelGroup> todayWith(Map<String, Double> ours) {
    Map<Key, Double> kept = new HashMap<>();
    onlyLogged.forEach(key -> kept.put(key, key.highest));
    List<ModelGroup> groups = ownFile().groups();
    for (Key key : keys) {
      double lowestOfOurs =
          key.adUnits.stream().mapToDouble(unit -> ours.getOrDefault(unit, 0.0)).min().orElse(0);
      double floor = Math.max(lowestOfOurs, kept.getOrDefault(key, 0.0));
      for (ModelGroup group : groups) {
        if (summary.input().currentFloors() != null) {
          group.raise(key.name, convert(floor, group));
        } else if (floor > 0 || isStudied(key)) {
          // A studied ad unit has a rule even at 0, since Prebid rejects a group with no rules.
          group.set(key.name, floor);
        }
      }
    }
    return groups;
  }

  private boolean isStudied(Key key) {
    return key.adUnits.stream().anyMatch(proposed::containsKey);
  }

  private boolean hasFloors() {
    return keys.stream().anyMatch(this::isStudied);
  }

  /** Whether the experiment is written: it can end, and its control can have today's floors. */
  public boolean hasExperiment() {
    Experiment experiment = summary.experiment();
    return hasFloors()
        && experiment != null
        && experiment.worthRunning()
        && onlyLogged.stream().noneMatch(Key::varies);
  }

  /** The floors that go with the result, and the experiment if it has one, by file name. */
  public static Map<String, byte[]> of(Summary summary) {
    PrebidFloors floors = new PrebidFloors(summary);
    Map<String, byte[]> files = new TreeMap<>();
    if (floors.hasFloors()) {
      files.put(FLOORS, floors.file(floors.arm(floors.version, 100, floors.proposed)));
    }
    if (floors.hasExperiment()) {
      long control = Math.round(100 * requireNonNull(summary.experiment()).controlShare());
      List<ObjectNode> arms =
          floors.arm("experiment", 100 - control, floors.byAdUnit(PrebidFloors::floorAlone));
      arms.addAll(floors.arm("control", control, Map.of()));
      files.put(EXPERIMENT, floors.file(arms));
    }
    return files;
  }

  /** The model groups for a percentage of the traffic, which they share as they do today. */
  private List<ObjectNode> arm(String name, long percent, Map<String, Double> ours) {
    List<ModelGroup> groups = todayWith(ours);
    double total = groups.stream().mapToDouble(ModelGroup::weight).sum();
    List<ObjectNode> models = new ArrayList<>();
    double weightSoFar = 0;
    long percentSoFar = 0;
    for (ModelGroup group : groups) {
      weightSoFar += group.weight();
      long weight = Math.max(1, Math.round(percent * weightSoFar / total) - percentSoFar);
      percentSoFar += weight;
      String own = groups.size() == 1 || group.version().isEmpty() ? "" : "-" + group.version();
      models.add(group.toJson("dealsmith-" + name + own, weight));
    }
    return models;
  }

  private byte[] file(List<ObjectNode> models) {
    return ownFile().toBytes(models, warnings());
  }

  /** What the files cannot do. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (!hasFloors()) {
      return warnings;
    }
    boolean merged = summary.input().currentFloors() != null;
    List<String> varying = adUnits(onlyLogged, Key::varies);
    if (!varying.isEmpty()) {
      warnings.add(
          FLOORS
              + " cannot replace your floors: the logged floors vary within "
              + Figures.some(varying)
              + ", and the file raises them all to the highest. "
              + (merged
                  ? "The file in floors.current does not hold them: give the one that the log ran"
                      + " under"
                  : "Give your own floors file as floors.current, to have ours merged into it")
              + (summary.experiment() == null ? "." : ". Until then there is no experiment file."));
    } else if (merged && !onlyLogged.isEmpty()) {
      warnings.add(
          FLOORS
              + " keeps the logged floors, which are above those of floors.current, on: "
              + Figures.some(adUnits(onlyLogged, key -> true))
              + ".");
    }
    if (summary.input().narrowedTo() != null) {
      warnings.add(
          FLOORS
              + " applies to all of an ad unit's traffic, but was designed only where "
              + summary.input().narrowedTo()
              + ". Load it for that traffic alone.");
    }
    if ((settings.usesPreset("ad-manager") || settings.usesPreset("xandr"))
        && keys.stream().anyMatch(key -> isStudied(key) && key.name.matches("\\d+"))) {
      warnings.add(
          FLOORS
              + " is keyed by your ad server's ids, which match nothing in Prebid. Replace each id"
              + " with its ad unit code before you load the file.");
    }
    List<String> shared = adUnits(keys, key -> key.adUnits.size() > 1 && isStudied(key));
    if (!shared.isEmpty()) {
      warnings.add(
          FLOORS
              + " gives the lowest of our floors to ad units that Prebid cannot tell apart, since"
              + " it ignores letter case or they share a gpid: "
              + Figures.some(shared)
              + ". To design one floor for them, put them in one of ad-units.packages.");
    }
    if (settings.usesPreset("openrtb")
        && todayWith(proposed).stream().anyMatch(group -> group.size() > SERVER_RULES)) {
      warnings.add(
          FLOORS
              + " has over "
              + Figures.count(SERVER_RULES, "rule")
              + ", which Prebid Server refuses by default. Raise the account's limit first.");
    }
    return warnings;
  }

  private static List<String> adUnits(List<Key> keys, Predicate<Key> test) {
    return keys.stream().filter(test).flatMap(key -> key.adUnits.stream()).distinct().toList();
  }
}
