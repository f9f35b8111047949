package dealsmith.io.output.floors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.PrebidRules.Place;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.Experiment.ArmFloors;
import dealsmith.result.Experiment.Floor;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The files for Prebid's floors module, and what they cannot do. Floors are net, as bids are. */
public final class PrebidFloors {
  public static final String FLOORS = "prebid-floors.json";

  /** A model group for each arm, one of which keeps today's floors. */
  public static final String EXPERIMENT = "prebid-floors-experiment.json";

  public static final String PAGE_CODE = "prebid-page-code.js";

  /**
   * By default, the most rules in a group that the server in Go fetches, and each one's most KB.
   */
  private static final int GO_RULES = 1000;

  private static final int GO_KB = 100;
  private static final int JAVA_KB = 200;

  private final Summary summary;
  private final StoredSettings settings;
  private final FloorsServer target;
  private final PrebidFields fields;
  private final PrebidRules rules;

  /** The arms of each file that the result calls for, by file name. */
  private final Map<String, List<ArmFloors>> wanted = new LinkedHashMap<>();

  public PrebidFloors(Summary summary) {
    this.summary = summary;
    settings = new StoredSettings(summary);
    target = FloorsServer.of(summary);
    fields = new PrebidFields(target, settings.usesPreset("openrtb"));
    rules = new PrebidRules(summary, fields);

    if (rules.adUnits(Place::studied).isEmpty()) {
      return;
    }
    if (settings.isPlan()) {
      List<ArmFloors> arms = FloorRules.toLoad(summary);
      if (!arms.isEmpty()) {
        wanted.put(arms.size() > 1 ? EXPERIMENT : FLOORS, arms);
      }
    } else {
      wantProposalAndTrial();
    }
  }

  /** The files of {@code offer} and {@code evaluate}. */
  private void wantProposalAndTrial() {
    ArmFloors proposed =
        summary.offers() != null
            ? arm(
                "open-floor",
                1,
                unit -> Optional.ofNullable(unit.proposal()).map(Proposal::openFloor))
            : settings.firstPrice()
                ? arm("floor-alone", 1, PrebidFloors::floorAlone)
                : arm(
                    "optimal-reserve",
                    1,
                    unit ->
                        Optional.ofNullable(unit.mechanisms().get("optimal-reserve"))
                            .map(MechanismResult::reserve));
    if (proposed.floors().isEmpty()) {
      return;
    }
    wanted.put(FLOORS, List.of(proposed));
    Experiment trial = summary.experiment();
    if (trial != null && trial.controlShare() > 0 && trial.worthRunning()) {
      double control = Math.round(100 * trial.controlShare()) / 100.0;
      wanted.put(
          EXPERIMENT,
          List.of(
              arm("experiment", 1 - control, PrebidFloors::floorAlone),
              arm("control", control, unit -> Optional.empty())));
    }
  }

  private static Optional<Double> floorAlone(AdUnit unit) {
    return Optional.ofNullable(unit.proposal())
        .map(Proposal::floorAlone)
        .map(Proposal.FloorAlone::floor);
  }

  /**
   * An arm with one floor per ad unit. The arm for all traffic also has the proposal's by buyer.
   */
  private ArmFloors arm(String name, double share, Function<AdUnit, Optional<Double>> floor) {
    List<Floor> floors = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Map<String, Double> byBuyer =
          share == 1 && unit.proposal() != null ? unit.proposal().buyerFloors() : null;
      floor.apply(unit).ifPresent(others -> floors.addAll(FloorRules.of(unit, others, byBuyer)));
    }
    return new ArmFloors("dealsmith-" + name, share, floors);
  }

  /**
   * The floors files that are written. An experiment's control must be able to keep today's floors.
   */
  public List<String> names() {
    return wanted.keySet().stream()
        .filter(name -> name.equals(FLOORS) || rules.varying().isEmpty())
        .toList();
  }

  public boolean hasExperiment() {
    return names().contains(EXPERIMENT);
  }

  /** The floors files and the page code that they need, by file name. */
  public static Map<String, byte[]> of(Summary summary) {
    PrebidFloors floors = new PrebidFloors(summary);
    Map<String, byte[]> files = new LinkedHashMap<>();
    Set<String> onPage = new LinkedHashSet<>();
    for (String name : floors.names()) {
      Set<String> added = new LinkedHashSet<>();
      List<ObjectNode> models = floors.models(name, added);
      onPage.addAll(floors.fields.needingPageCode(added));
      files.put(name, floors.bytes(models, added));
    }
    if (!onPage.isEmpty()) {
      files.put(PAGE_CODE, PrebidFields.pageCode(List.copyOf(onPage)).getBytes(UTF_8));
    }
    return files;
  }

  /**
   * A file's model groups. Today's groups share each arm's traffic as they share all of it today.
   *
   * @param added gains the fields for buyers and segments that the groups use
   */
  private List<ObjectNode> models(String name, Set<String> added) {
    List<ArmFloors> arms = requireNonNull(wanted.get(name));
    long[] points =
        divide(totalWeight(arms), arms.stream().mapToDouble(ArmFloors::share).toArray());
    List<ObjectNode> models = new ArrayList<>();
    for (int a = 0; a < arms.size(); a++) {
      List<ModelGroup> groups = rules.todayWith(arms.get(a));
      long[] weights = divide(points[a], groups.stream().mapToDouble(ModelGroup::weight).toArray());
      for (int g = 0; g < groups.size(); g++) {
        ModelGroup group = groups.get(g);
        // A plan's experiment is read back by the arm's name, which must therefore stand alone.
        boolean plain =
            groups.size() == 1
                || group.version().isEmpty()
                || (settings.isPlan() && arms.size() > 1);
        if (weights[g] > 0) {
          models.add(
              group.toJson(arms.get(a).name() + (plain ? "" : "-" + group.version()), weights[g]));
          added.addAll(group.addedFields());
        }
      }
    }
    return models;
  }

  /** Weights are whole numbers. They add up to 100, unless Prebid.js is to draw finer shares. */
  private int totalWeight(List<ArmFloors> arms) {
    return target.isPrebidServer()
        ? 100
        : IntStream.of(100, 1000).filter(total -> divides(total, arms)).findFirst().orElse(10_000);
  }

  /** Whether each arm's share is a whole part of a total. */
  static boolean divides(int total, List<ArmFloors> arms) {
    return arms.stream()
        .allMatch(arm -> Math.abs(total * arm.share() - Math.round(total * arm.share())) < 1e-6);
  }

  /** Whole parts of a total, as nearly in some proportions as they can be. */
  private static long[] divide(long total, double[] proportions) {
    double sum = Arrays.stream(proportions).sum();
    long[] parts = new long[proportions.length];
    double soFar = 0;
    long given = 0;
    for (int i = 0; i < parts.length; i++) {
      soFar += proportions[i];
      parts[i] = Math.round(total * soFar / sum) - given;
      given += parts[i];
    }
    return parts;
  }

  /** A server counts every byte against its limit, so its file has no white space. */
  private byte[] bytes(List<ObjectNode> models, Set<String> added) {
    List<String> notes = PrebidLimits.of(summary, rules, wanted);
    if (!fields.needingPageCode(added).isEmpty()) {
      notes.add(
          "Prebid.js rejects this whole file unless the page has first run " + PAGE_CODE + ".");
    }
    JsonNode file = rules.ownFile().toJson(models, notes);
    return target.isPrebidServer() ? file.toString().getBytes(UTF_8) : Json.bytes(file);
  }

  /** What the files cannot do, and where they are more than the server takes. */
  public List<String> warnings() {
    List<String> warnings = PrebidLimits.of(summary, rules, wanted);
    if (!names().isEmpty()
        && (target.isPrebidServer()
            || (target == FloorsServer.ANY && settings.usesPreset("openrtb")))) {
      String name = names().get(0);
      Set<String> added = new LinkedHashSet<>();
      List<ObjectNode> models = models(name, added);
      int most = target == FloorsServer.PREBID_SERVER_JAVA ? JAVA_KB : GO_KB;
      String remedy = " Raise the account's limit first, or lower floors.max-rules.";
      if (target != FloorsServer.PREBID_SERVER_JAVA
          && models.stream().anyMatch(model -> model.path("values").size() > GO_RULES)) {
        warnings.add(
            name
                + " has over "
                + Figures.count(GO_RULES, "rule")
                + ", which Prebid Server refuses by default."
                + remedy);
      }
      if (target.isPrebidServer() && bytes(models, added).length > 1024 * most) {
        warnings.add(
            name + " is over " + most + " KB, which Prebid Server refuses by default." + remedy);
      }
      if (!fields.needingPageCode(added).isEmpty()) {
        warnings.add(
            name
                + " is written for Prebid.js, and Prebid Server may drop its rules. For that, set"
                + " floors.target to prebid-server-go or prebid-server-java.");
      }
    }
    return warnings;
  }
}
