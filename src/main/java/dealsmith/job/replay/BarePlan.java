package dealsmith.job.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.core.policy.Policy;
import dealsmith.io.text.Json;
import dealsmith.result.Summary;
import java.util.Set;
import java.util.TreeSet;

/**
 * Completes a plan that another program wrote. Such a file may hold only {@code steps}, each
 * offer's {@code advertiser} and {@code turn}, each ad unit's {@code proposal}, and each buyer's
 * {@code shading}.
 */
final class BarePlan {
  private BarePlan() {}

  /**
   * Adds whatever a whole summary has and this plan lacks. It leaves faults for the reader to name.
   */
  static void complete(ObjectNode plan) {
    plan.putIfAbsent("format_version", plan.numberNode(Summary.FORMAT_VERSION));
    plan.putIfAbsent("offers", plan.arrayNode());
    for (JsonNode each : plan.path("offers")) {
      if (each instanceof ObjectNode offer) {
        offer.putIfAbsent("status", plan.textNode(Policy.Status.OFFERED.id()));
        offer.putIfAbsent("lines", plan.arrayNode());
      }
    }
    for (JsonNode each : plan.path("ad_units")) {
      if (each instanceof ObjectNode unit) {
        unit.putIfAbsent("mechanisms", plan.objectNode());
        unit.putIfAbsent("advertisers", Json.MAPPER.valueToTree(buyers(unit.path("proposal"))));
      }
    }
    if (plan.has("shading")) {
      ObjectNode input = group(group(plan, "settings"), "input");
      input.putIfAbsent("auction", plan.textNode("first-price"));
      input.set("buyer-shading", plan.get("shading"));
    } else if (!plan.has("settings")) {
      // Only at second price does a plan need no shading. A preset's own auction still wins.
      group(group(plan, "settings"), "input").put("auction", "second-price").put("preset", "none");
    }
  }

  private static Set<String> buyers(JsonNode proposal) {
    Set<String> buyers = new TreeSet<>(proposal.path("deals").findValuesAsText("advertiser"));
    proposal.path("buyer_floors").fieldNames().forEachRemaining(buyers::add);
    proposal.at("/floors/reserves").fieldNames().forEachRemaining(buyers::add);
    return buyers;
  }

  private static ObjectNode group(ObjectNode parent, String name) {
    return parent.get(name) instanceof ObjectNode group ? group : parent.putObject(name);
  }
}
