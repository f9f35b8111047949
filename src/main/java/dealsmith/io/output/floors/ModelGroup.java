package dealsmith.io.output.floors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One set of rules in a Prebid floors file, whose floors can be raised by ad unit, segment and
 * buyer.
 *
 * <p>A rule's key has a value or the wildcard {@code *} for each field of the schema. Prebid
 * ignores letter case, and gives an auction the floor of the matching rule with the fewest
 * wildcards. Among those, a value in an earlier field wins. Floors are CPMs in {@link #currency()}.
 */
final class ModelGroup {
  static final String AD_UNIT = "adUnitCode";
  static final String ANY = "*";

  /** A rule as the file spells it. Prebid takes a null floor as none. */
  private record Rule(List<String> key, @Nullable Double floor) {}

  private final ObjectNode model;
  private final String currency;
  private final double floorMin;
  private final List<String> fields = new ArrayList<>();
  private final String delimiter;
  private final int adUnitField;

  /** How many fields there were before {@link #addField} added any. */
  private final int ownFields;

  /** By key in lower case. */
  private final Map<List<String>, Rule> rules = new LinkedHashMap<>();

  /** The same keys by their ad unit, which may be the wildcard. */
  private final Map<String, Set<List<String>>> keysByAdUnit = new HashMap<>();

  /** Reads a model group. A schema without the ad unit gains that field, as a wildcard. */
  ModelGroup(ObjectNode model, String currency, double floorMin) {
    this.model = model;
    this.currency = currency;
    this.floorMin = floorMin;
    model.at("/schema/fields").forEach(field -> fields.add(field.asText()));
    String given = model.at("/schema/delimiter").asText();
    delimiter = given.isEmpty() ? "|" : given;
    int keyLength = fields.size();
    require(
        (keyLength > 0 && model.path("values").isObject()) || model.path("default").isNumber(),
        "it lacks schema.fields and values, at the top or in a model group");
    require(weight() > 0, "a model group has no modelWeight above 0");
    if (!fields.contains(AD_UNIT)) {
      fields.add(AD_UNIT);
    }
    adUnitField = fields.indexOf(AD_UNIT);
    ownFields = fields.size();
    for (Map.Entry<String, JsonNode> rule : model.path("values").properties()) {
      List<String> key =
          new ArrayList<>(List.of(rule.getKey().split(Pattern.quote(delimiter), -1)));
      JsonNode floor = rule.getValue();
      require(
          key.size() == keyLength,
          "its rule '" + rule.getKey() + "' does not have one part for each of schema.fields");
      require(
          floor.isNull() || (floor.isNumber() && floor.asDouble() >= 0),
          "its rule '" + rule.getKey() + "' has the floor " + floor + ", not a number from 0 up");
      key.addAll(Collections.nCopies(fields.size() - keyLength, ANY));
      put(key, floor.isNull() ? null : floor.asDouble());
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  String currency() {
    return currency;
  }

  double weight() {
    return model.path("modelWeight").asDouble();
  }

  String version() {
    return model.path("modelVersion").asText();
  }

  /** Adds a last field, as a wildcard in every rule, unless the schema has that field. */
  void addField(String field) {
    if (!fields.contains(field)) {
      fields.add(field);
      List<Rule> before = List.copyOf(rules.values());
      rules.clear();
      keysByAdUnit.clear();
      before.forEach(
          rule -> put(Stream.concat(rule.key.stream(), Stream.of(ANY)).toList(), rule.floor));
    }
  }

  /** The added fields that some rule has a value in. The others are left out of the file. */
  List<String> addedFields() {
    return written().stream().filter(i -> i >= ownFields).map(fields::get).toList();
  }

  private List<Integer> written() {
    return IntStream.range(0, fields.size())
        .filter(
            i -> i < ownFields || rules.keySet().stream().anyMatch(key -> !key.get(i).equals(ANY)))
        .boxed()
        .toList();
  }

  /** The highest floor that any auction of an ad unit can get. */
  double highest(String adUnit) {
    return Stream.concat(Stream.of(wholeAdUnit(adUnit)), keysOn(adUnit).stream())
        .mapToDouble(key -> Math.max(floorMin, floorOf(key)))
        .max()
        .orElseThrow();
  }

  /** Gives an ad unit a rule of its own, whatever floor it had. */
  void set(String adUnit, double floor) {
    put(wholeAdUnit(adUnit), floor);
  }

  /**
   * Raises every auction of an ad unit to at least its wanted floor, and changes no other
   * auction's.
   *
   * <p>A new rule would hide rules with more wildcards, such as a dearer one for video. So each
   * kind of auction that the rules or the cases tell apart is checked, the broadest first, and gets
   * a rule of its own where its floor is not yet right.
   *
   * @param cases the values, by field, at which the wanted floor may differ from the ad unit's
   * @param floor the wanted floor of an auction, given its value or a wildcard in every field
   */
  void raise(
      String adUnit, List<Map<String, String>> cases, ToDoubleFunction<Map<String, String>> floor) {
    List<List<String>> keys = new ArrayList<>(keysOn(adUnit));
    for (Map<String, String> values : cases) {
      keys.add(
          with(
              fields.stream().map(field -> values.getOrDefault(field, ANY)).toList(),
              adUnitField,
              adUnit));
    }
    Set<List<String>> kinds = new LinkedHashSet<>(List.of(wholeAdUnit(adUnit)));
    for (List<String> key : keys) {
      List.copyOf(kinds).forEach(kind -> overlap(kind, key).ifPresent(kinds::add));
    }
    Map<List<String>, Double> wanted = new LinkedHashMap<>();
    kinds.stream()
        .sorted(Comparator.comparingInt(kind -> -Collections.frequency(kind, ANY)))
        .forEach(
            kind -> wanted.put(kind, Math.max(floor.applyAsDouble(byField(kind)), floorOf(kind))));
    wanted.forEach(
        (kind, raised) -> {
          if (floorOf(kind) != raised) {
            put(kind, raised);
          }
        });
  }

  private Map<String, String> byField(List<String> key) {
    Map<String, String> values = new HashMap<>();
    IntStream.range(0, key.size()).forEach(i -> values.put(fields.get(i), key.get(i)));
    return values;
  }

  /** The keys of the rules that an ad unit's auctions can match, with the ad unit filled in. */
  private List<List<String>> keysOn(String adUnit) {
    if (adUnit.equals(ANY)) {
      return List.copyOf(rules.keySet());
    }
    return Stream.of(adUnit.toLowerCase(Locale.ROOT), ANY)
        .flatMap(code -> keysByAdUnit.getOrDefault(code, Set.of()).stream())
        .map(key -> with(key, adUnitField, adUnit))
        .toList();
  }

  /** The key of the auctions that match both keys, if any can. */
  private static Optional<List<String>> overlap(List<String> first, List<String> second) {
    List<String> both = new ArrayList<>(first);
    for (int i = 0; i < both.size(); i++) {
      if (first.get(i).equals(ANY)) {
        both.set(i, second.get(i));
      } else if (!second.get(i).equals(ANY) && !second.get(i).equalsIgnoreCase(first.get(i))) {
        return Optional.empty();
      }
    }
    return Optional.of(both);
  }

  /** The floor of an auction with these values, where a wildcard is a value that no rule names. */
  private double floorOf(List<String> auction) {
    List<List<String>> candidates = List.of(lowerCase(auction));
    for (int i = 0; i < fields.size(); i++) {
      int field = i;
      candidates =
          candidates.stream()
              .flatMap(key -> Stream.of(key, with(key, field, ANY)))
              .distinct()
              .toList();
    }
    return candidates.stream()
        .sorted(Comparator.comparingInt(key -> Collections.frequency(key, ANY)))
        .flatMap(key -> Stream.ofNullable(rules.get(key)))
        .findFirst()
        .map(ModelGroup::floorOf)
        .orElse(model.path("default").asDouble());
  }

  private static double floorOf(Rule rule) {
    return rule.floor == null ? 0 : rule.floor;
  }

  private List<String> wholeAdUnit(String adUnit) {
    return with(Collections.nCopies(fields.size(), ANY), adUnitField, adUnit);
  }

  private static List<String> with(List<String> key, int field, String value) {
    return IntStream.range(0, key.size()).mapToObj(i -> i == field ? value : key.get(i)).toList();
  }

  private void put(List<String> key, @Nullable Double floor) {
    List<String> lower = lowerCase(key);
    keysByAdUnit.computeIfAbsent(lower.get(adUnitField), code -> new LinkedHashSet<>()).add(lower);
    rules.merge(lower, new Rule(key, floor), (old, now) -> new Rule(old.key, floor));
  }

  private static List<String> lowerCase(List<String> key) {
    return key.stream().map(part -> part.toLowerCase(Locale.ROOT)).toList();
  }

  /** The group as JSON, under a delimiter that no key holds. */
  ObjectNode toJson(String version, long weight) {
    String free =
        Stream.iterate(delimiter, taken -> taken + "|")
            .filter(
                bars ->
                    rules.keySet().stream()
                        .flatMap(List::stream)
                        .noneMatch(it -> it.contains(bars)))
            .findFirst()
            .orElseThrow();
    ObjectNode json = model.deepCopy().put("modelVersion", version).put("modelWeight", weight);
    ArrayNode names = json.putObject("schema").put("delimiter", free).putArray("fields");
    List<Integer> written = written();
    written.forEach(i -> names.add(fields.get(i)));
    ObjectNode values = json.putObject("values");
    rules
        .values()
        .forEach(
            rule ->
                values.put(
                    String.join(free, written.stream().map(rule.key::get).toList()), rule.floor));
    return json;
  }
}
