package dealsmith.io.output.floors;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.io.text.Json;
import dealsmith.result.Experiment.ArmFloors;
import dealsmith.result.Experiment.Floor;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A plan's floors as bodies for Xandr's {@code POST /ym-floor}. Such a rule supersedes a
 * placement's reserve price, so none is under the floor that the log shows.
 */
public final class XandrFloors {
  /** Xandr's default priority is 5 of 10, and the highest comes first. */
  private static final int EVERYONE_PRIORITY = 6;

  private static final int BUYER_PRIORITY = 7;

  private final Summary summary;
  private final TrafficSlices traffic;
  private final List<ArmFloors> arms;

  public XandrFloors(Summary summary) {
    this.summary = summary;
    traffic = new TrafficSlices(summary);
    arms = FloorRules.toLoad(summary);
  }

  /** The file by its name, unless there is no floor to load. */
  public static Map<String, byte[]> of(Summary summary) {
    XandrFloors floors = new XandrFloors(summary);
    ObjectNode file = Json.MAPPER.createObjectNode();
    ArrayNode notes =
        file.putArray("notes")
            .add(FloorFiles.UNTRIED)
            .add(
                "Give each rule a profile that targets its ad_units and its targeting, or it covers"
                    + " all your inventory.");
    if (summary.input().narrowedTo() != null) {
      notes.add(
          "These floors are only for the traffic where "
              + summary.input().narrowedTo()
              + ". Add that to each profile.");
    }
    floors.warnings().forEach(notes::add);
    ArrayNode requests = file.putArray("requests");
    boolean memberIds = new StoredSettings(summary).usesPreset("xandr");
    for (ArmFloors arm : floors.arms) {
      arm.floors().forEach(rule -> floors.complete(requests.addObject(), arm, rule, memberIds));
    }
    return requests.isEmpty() ? Map.of() : Map.of(FloorFiles.XANDR_FLOORS, Json.bytes(file));
  }

  /**
   * Fills in a rule's request.
   *
   * @param memberIds whether the log names buyers by Xandr's member ids
   */
  private void complete(ObjectNode request, ArmFloors arm, Floor rule, boolean memberIds) {
    String buyer = rule.advertiser();
    if (arms.size() > 1) {
      request.put("arm", arm.name()).put("share", arm.share());
    }
    if (buyer != null) {
      request.put("advertiser", buyer);
    }
    traffic.targeting(rule.adUnit()).addTo(request);
    ArrayNode missing =
        request.putArray("fill_in").add("ym-floor.ym_profile_id").add("ym-floor.profile_id");
    ObjectNode floor =
        request
            .putObject("body")
            .putObject("ym-floor")
            .put("name", FloorRules.name(rule, arms.size() > 1 ? arm : null))
            .put(
                "hard_floor",
                Math.max(rule.floor(), TrafficSlices.highest(traffic.slices(rule.adUnit()))))
            .put("default_calculation_type", "net")
            .put("floor_application_target", "external_only")
            .put("priority", buyer == null ? EVERYONE_PRIORITY : BUYER_PRIORITY);
    if (buyer != null) {
      // Without members the rule would cover everyone. A member with no id is refused instead.
      ObjectNode member = floor.putArray("members").addObject();
      if (memberIds && buyer.matches("\\d{1,18}")) {
        member.put("id", Long.parseLong(buyer));
      } else {
        missing.add("ym-floor.members[0].id");
      }
    }
  }

  /** What the rules cannot do. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<String> adUnits =
        arms.stream().flatMap(arm -> arm.floors().stream()).map(Floor::adUnit).distinct().toList();
    List<String> varying =
        adUnits.stream().filter(name -> TrafficSlices.floorsVary(traffic.slices(name))).toList();
    if (!varying.isEmpty()) {
      warnings.add(
          FloorFiles.XANDR_FLOORS
              + " cannot replace your floors: the logged floors vary within "
              + Figures.some(varying)
              + ", and its rules there are raised to the highest. Instead, raise each of your own"
              + " rules that is under our floor.");
    }
    if (!adUnits.isEmpty() && !summary.input().currency().equals("USD")) {
      warnings.add(
          FloorFiles.XANDR_FLOORS
              + " has floors in "
              + summary.input().currency()
              + ", but a Xandr floor names no currency and is logged in USD. Set input.currency to"
              + " USD, or convert each hard_floor.");
    }
    return warnings;
  }
}
