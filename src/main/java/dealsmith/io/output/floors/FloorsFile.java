package dealsmith.io.output.floors;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.error.DealsmithException;
import dealsmith.io.text.Json;
import dealsmith.result.Experiment;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A file for Prebid's floors module, held in schema 2. Whatever this class does not need to
 * understand, such as {@code floorMin} or {@code skipRate}, is written back as it was read.
 */
public final class FloorsFile {
  private static final String GROUPS = "modelGroups";

  /** The fields that schema 1 has at its top level, and schema 2 in a model group. */
  private static final List<String> MODEL = List.of("modelVersion", "schema", "values", "default");

  /** Prebid Server in Go takes these in any letter case, and writes them in lower case. */
  private static final List<String> CAMEL_CASE =
      List.of(GROUPS, "modelWeight", "modelVersion", "floorsSchemaVersion", "floorMin");

  private static final Pattern OUR_TEST_ARM =
      Pattern.compile("plan|probe-\\d+|dealsmith-experiment.*");

  private final ObjectNode root;

  /** The floors data: the root, or its {@code data} where the file is a whole configuration. */
  private final ObjectNode data;

  private final List<ModelGroup> groups = new ArrayList<>();

  private FloorsFile(ObjectNode root) {
    this.root = root;
    ObjectNode module = root.get("floors") instanceof ObjectNode floors ? floors : root;
    data = module.get("data") instanceof ObjectNode inner ? inner : module;
    respell(module);
    respell(data);
    if (!data.has(GROUPS)) {
      ObjectNode model = data.deepCopy().retain(MODEL).put("modelWeight", 100);
      data.remove(MODEL).putArray(GROUPS).add(model);
    }
    data.put("floorsSchemaVersion", 2);
    if (!data.get(GROUPS).isArray() || data.get(GROUPS).isEmpty()) {
      throw new IllegalArgumentException("its modelGroups is not a list of model groups");
    }
    for (JsonNode group : data.get(GROUPS)) {
      if (!(group instanceof ObjectNode model)) {
        throw new IllegalArgumentException("its modelGroups is not a list of model groups");
      }
      respell(model);
      String currency =
          model
              .path("currency")
              .asText(data.path("currency").asText("USD"))
              .toUpperCase(Locale.ROOT);
      double floorMin = module.path("floorMin").asDouble(data.path("floorMin").asDouble());
      groups.add(new ModelGroup(model, currency.isEmpty() ? "USD" : currency, floorMin));
    }
    // While an experiment of ours is loaded, today's floors are those of its control.
    if (groups.stream().anyMatch(group -> OUR_TEST_ARM.matcher(group.version()).matches())
        && groups.stream().anyMatch(FloorsFile::isOurControl)) {
      groups.removeIf(group -> !isOurControl(group));
    }
  }

  private static boolean isOurControl(ModelGroup group) {
    return group.version().equals(Experiment.CONTROL)
        || group.version().startsWith("dealsmith-control");
  }

  /**
   * Reads a file in schema 1 or 2, bare or inside the module's configuration.
   *
   * @throws IllegalArgumentException with what is wrong, worded to follow the file's name
   */
  public static FloorsFile parse(String json) {
    try {
      if (Json.MAPPER.readTree(json) instanceof ObjectNode root) {
        return new FloorsFile(root);
      }
      throw new IllegalArgumentException("it holds no JSON object");
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "it is not JSON"
              + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr()),
          e);
    }
  }

  /** A file with one model group, keyed by ad unit, that has no rule yet. */
  static FloorsFile empty(String currency) {
    ObjectNode root = Json.MAPPER.createObjectNode().put("currency", currency);
    ObjectNode model =
        root.put("floorsSchemaVersion", 2)
            .putArray(GROUPS)
            .addObject()
            .put("modelVersion", "")
            .put("modelWeight", 100);
    model.putObject("schema").put("delimiter", "|").putArray("fields").add(ModelGroup.AD_UNIT);
    model.putObject("values");
    return new FloorsFile(root);
  }

  private static void respell(ObjectNode node) {
    for (String name : CAMEL_CASE) {
      JsonNode value = node.remove(name.toLowerCase(Locale.ROOT));
      if (value != null) {
        node.set(name, value);
      }
    }
  }

  /** Stops the run unless floors in the results' currency can be converted into the file's. */
  public void requireRates(String currency, Map<String, Double> rates) {
    for (ModelGroup group : groups) {
      if (!group.currency().equals(currency) && !rates.containsKey(group.currency())) {
        throw DealsmithException.usage(
            String.format(
                "The floors in floors.current are in %1$s, and the results in %2$s. Set"
                    + " input.currency to %2$s, and input.currency-rates.%1$s to what one %1$s is"
                    + " worth in %2$s.",
                group.currency(), currency));
      }
    }
  }

  List<ModelGroup> groups() {
    return groups;
  }

  /**
   * The file as JSON, with some model groups in place of its own.
   *
   * @param notes for whoever opens the file. Prebid ignores them
   */
  JsonNode toJson(List<ObjectNode> models, List<String> notes) {
    root.remove("notes");
    if (!notes.isEmpty()) {
      ArrayNode list = root.putArray("notes");
      notes.forEach(list::add);
    }
    data.putArray(GROUPS).addAll(models);
    return root;
  }
}
