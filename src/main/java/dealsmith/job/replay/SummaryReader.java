package dealsmith.job.replay;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dealsmith.core.design.Mechanism;
import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.text.Json;
import dealsmith.job.settings.Settings;
import dealsmith.result.Summary;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/** Reads a {@code summary.json}, having checked all that a replay relies on. */
public final class SummaryReader {
  private final String name;
  private final BiConsumer<ArrayNode, String> afterDeals;

  private SummaryReader(String name, BiConsumer<ArrayNode, String> afterDeals) {
    this.name = name;
    this.afterDeals = afterDeals;
  }

  /** Reads a summary, or refuses one that is missing, damaged or of a newer format. */
  public static Summary read(Storage storage, Path file) {
    return new SummaryReader(Storage.shown(file), (deals, where) -> {}).read(text(storage, file));
  }

  /** The same for one whose deals a user may have edited. */
  public static Summary readEdited(Storage storage, Path file, Consumer<String> warnings) {
    return parseEdited(Storage.shown(file), text(storage, file), warnings);
  }

  static Summary parseEdited(String name, String text, Consumer<String> warnings) {
    return new SummaryReader(
            name, (deals, where) -> SummaryEdits.apply(deals, name + ", " + where, warnings))
        .read(text);
  }

  /** A file that is missing or not text is bad input. A failure of the store is not. */
  static String text(Storage storage, Path file) {
    try {
      return storage.readText(file);
    } catch (FileNotFoundException | CharacterCodingException e) {
      throw DealsmithException.input(
          "Cannot read "
              + Storage.shown(file)
              + ": "
              + DealsmithException.reason(e)
              + ". Name the summary.json of an earlier run.");
    } catch (IOException e) {
      throw Storage.failure("read " + Storage.shown(file), e);
    }
  }

  /** Whether a file is a summary that a later release wrote. */
  public static boolean isNewer(Storage storage, Path file) {
    try {
      return Json.MAPPER.readTree(storage.readText(file)).path("format_version").asInt()
          > Summary.FORMAT_VERSION;
    } catch (JsonProcessingException | FileNotFoundException | CharacterCodingException e) {
      return false;
    } catch (IOException e) {
      throw Storage.failure("read " + Storage.shown(file), e);
    }
  }

  private Summary read(String text) {
    try {
      return parse(text);
    } catch (JsonProcessingException e) {
      throw damaged(
          "it is not a summary in JSON (" + RowCounts.brief(DealsmithException.reason(e)) + ")");
    }
  }

  private Summary parse(String text) throws JsonProcessingException {
    JsonNode root = Json.MAPPER.readTree(text);
    if (root instanceof ObjectNode plan && plan.path("steps").isArray()) {
      BarePlan.complete(plan);
    }
    JsonNode version = root.path("format_version");
    require(
        version.isInt() && version.asInt() >= 1,
        "format_version",
        version,
        "a whole number from 1");
    if (version.asInt() > Summary.FORMAT_VERSION) {
      throw DealsmithException.input(
          name
              + " has format_version "
              + version
              + ", and this release reads up to "
              + Summary.FORMAT_VERSION
              + ". Use the newer Dealsmith that wrote it.");
    }
    require(root.path("ad_units").isArray(), "ad_units", root.path("ad_units"), "a list");
    Set<String> seen = new HashSet<>();
    for (JsonNode unit : root.path("ad_units")) {
      requireNew(unit.path("ad_unit"), seen, "ad_unit");
      checkUnit(unit, "ad unit " + unit.path("ad_unit") + ": ");
    }
    for (String part : List.of("run", "settings", "input")) {
      if (!root.hasNonNull(part)) {
        ((ObjectNode) root).putObject(part);
      }
    }
    if (!root.path("input").hasNonNull("currency")
        && root.path("input") instanceof ObjectNode input) {
      input.put("currency", "");
    }
    return Json.MAPPER.treeToValue(root, Summary.class);
  }

  private void checkUnit(JsonNode unit, String where) {
    Set<String> advertisers = new HashSet<>();
    JsonNode names = unit.path("advertisers");
    require(
        names.isArray() && names.size() <= Settings.MAX_ADVERTISERS,
        where + "advertisers",
        names,
        "a list of up to " + Settings.MAX_ADVERTISERS);
    for (JsonNode each : names) {
      requireNew(each, advertisers, where + "an advertiser");
    }
    JsonNode mechanisms = unit.path("mechanisms");
    require(mechanisms.isObject(), where + "mechanisms", mechanisms, "an object");
    for (Map.Entry<String, JsonNode> each : mechanisms.properties()) {
      checkMechanism(each.getKey(), each.getValue(), advertisers, where);
    }
    JsonNode proposal = unit.path("proposal");
    if (unit.hasNonNull("proposal")) {
      if (proposal.hasNonNull("open_floor")) {
        requireAmount(proposal.path("open_floor"), where + "open_floor");
      }
      checkFloors(proposal.path("buyer_floors"), advertisers, where + "buyer_floors");
      checkDeals(proposal.path("deals"), advertisers, where + "proposal");
      if (proposal.hasNonNull("buyer_floors")) {
        checkFloors(proposal.at("/floors/reserves"), advertisers, where + "floors.reserves");
      }
    }
  }

  private void checkMechanism(String id, JsonNode result, Set<String> advertisers, String where) {
    Mechanism.Sells sells =
        Mechanism.named(id)
            .orElseThrow(
                () -> damaged(where + "the mechanism " + RowCounts.brief(id) + " is unknown"))
            .sells();
    require(result.isObject(), where + id, result, "an object");
    if (sells == Mechanism.Sells.DEALS) {
      checkDeals(result.path("deals"), advertisers, where + id);
    } else if (sells == Mechanism.Sells.ONE_RESERVE) {
      requireAmount(result.path("reserve"), where + id + " reserve");
    } else if (sells == Mechanism.Sells.RESERVES) {
      for (String buyer : advertisers) {
        requireAmount(result.path("reserves").path(buyer), where + id + " reserve of " + buyer);
      }
    }
  }

  private void checkFloors(JsonNode floors, Set<String> advertisers, String where) {
    for (Map.Entry<String, JsonNode> floor : floors.properties()) {
      requireOneOf(advertisers, TextNode.valueOf(floor.getKey()), where);
      requireAmount(floor.getValue(), where + " of " + RowCounts.brief(floor.getKey()));
    }
  }

  private void requireOneOf(Set<String> advertisers, JsonNode buyer, String where) {
    require(
        advertisers.contains(buyer.asText()),
        where + " advertiser",
        buyer,
        "one of the ad unit's advertisers");
  }

  private void checkDeals(JsonNode deals, Set<String> advertisers, String where) {
    require(deals.isArray(), where + " deals", deals, "a list");
    for (JsonNode deal : deals) {
      JsonNode share = deal.path("min_share");
      requireOneOf(advertisers, deal.path("advertiser"), where);
      requireAmount(deal.path("price"), where + " price");
      require(
          share.isNumber() && share.asDouble() >= 0 && share.asDouble() <= 1,
          where + " min_share",
          share,
          "a number from 0 to 1");
    }
    afterDeals.accept((ArrayNode) deals, where);
  }

  private void requireNew(JsonNode value, Set<String> seen, String field) {
    require(
        value.isTextual() && seen.add(value.asText()), field, value, "a name that no other has");
  }

  private void requireAmount(JsonNode value, String field) {
    require(
        value.isNumber() && value.asDouble() >= 0 && Double.isFinite(value.asDouble()),
        field,
        value,
        "a number, 0 or more");
  }

  private void require(boolean holds, String field, JsonNode value, String wanted) {
    if (!holds) {
      throw damaged(
          field
              + " is "
              + (value.isMissingNode() ? "missing" : RowCounts.brief(value.toString()))
              + ", and should be "
              + wanted);
    }
  }

  private DealsmithException damaged(String how) {
    return DealsmithException.input(
        "The summary " + name + " is damaged: " + how + ". Restore it, or run evaluate again.");
  }
}
