package dealsmith.job.replay;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.input.cursor.WholeNumberIds;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import java.util.stream.Stream;

/**
 * A stored result may name an ad unit or advertiser as it was logged, such as 7.0, which is read as
 * 7.
 */
final class StoredNames {
  private StoredNames() {}

  /** An ad unit with all its names spelled as a log's are read. */
  static AdUnit plain(AdUnit unit) {
    if (Stream.concat(Stream.of(unit.adUnit()), unit.advertisers().stream())
        .allMatch(name -> WholeNumberIds.plain(name).equals(name))) {
      return unit;
    }
    ObjectNode tree = Json.MAPPER.valueToTree(unit);
    tree.put("ad_unit", WholeNumberIds.plain(unit.adUnit()));
    tree.set(
        "advertisers",
        Json.MAPPER.valueToTree(
            unit.advertisers().stream().map(WholeNumberIds::plain).distinct().toList()));
    for (JsonNode deal : tree.findParents("advertiser")) {
      ((ObjectNode) deal).put("advertiser", WholeNumberIds.plain(deal.path("advertiser").asText()));
    }
    for (JsonNode reserves : tree.findValues("reserves")) {
      unit.advertisers().stream()
          .filter(reserves::has)
          .forEach(
              name -> ((ObjectNode) reserves).set(WholeNumberIds.plain(name), reserves.get(name)));
    }
    return Json.MAPPER.convertValue(tree, AdUnit.class);
  }
}
