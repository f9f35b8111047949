package dealsmith.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Compares results with known answers, and with each other. */
public final class Answers {
  public static final Path CASES = Path.of("src/test/resources/cases");

  private Answers() {}

  public static JsonNode unit(JsonNode summary, String name) {
    for (JsonNode unit : summary.path("ad_units")) {
      if (unit.path("ad_unit").asText().equals(name)) {
        return unit;
      }
    }
    throw new AssertionError("No ad unit " + name);
  }

  /** Everything in {@code expected} is in {@code actual}; numbers agree to a relative tolerance. */
  public static void assertHolds(
      JsonNode actual, JsonNode expected, double tolerance, String where) {
    if (expected.isNumber()) {
      assertThat(actual.isNumber()).as(where + " is " + actual).isTrue();
      assertThat(actual.asDouble())
          .as(where)
          .isCloseTo(
              expected.asDouble(), within(tolerance * Math.max(1, Math.abs(expected.asDouble()))));
    } else if (expected.isArray()) {
      assertThat(actual.size()).as(where + " size").isEqualTo(expected.size());
      for (int i = 0; i < expected.size(); i++) {
        assertHolds(actual.get(i), expected.get(i), tolerance, where + "/" + i);
      }
    } else if (expected.isObject()) {
      expected
          .fieldNames()
          .forEachRemaining(
              name ->
                  assertHolds(
                      actual.path(name), expected.get(name), tolerance, where + "/" + name));
    } else {
      assertThat(actual.toString()).as(where).isEqualTo(expected.toString());
    }
  }

  /** The same for a record or a node, against JSON in single quotes. */
  public static void assertHolds(Object actual, String expected) {
    try {
      assertHolds(
          Json.MAPPER.valueToTree(actual),
          Json.MAPPER.readTree(expected.replace('\'', '"')),
          1e-9,
          "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<String> fields(JsonNode object) {
    List<String> names = new ArrayList<>();
    object.fieldNames().forEachRemaining(names::add);
    return names;
  }

  /** Two summaries give the same results, but for the last digits of a sum. */
  public static void assertSameResults(JsonNode actual, JsonNode expected) {
    assertThat(expected.path("ad_units").size()).isPositive();
    assertHolds(actual.path("ad_units"), expected.path("ad_units"), 1e-9, "ad_units");
    assertThat(actual.has("offers")).as("has offers").isEqualTo(expected.has("offers"));
    if (expected.has("offers")) {
      assertHolds(actual.path("offers"), expected.path("offers"), 1e-9, "offers");
    }
  }

  /** The search comes within 0.003 of what a plain local search is known to reach. */
  public static void assertReaches(JsonNode unit, JsonNode expected) {
    if (!expected.has("known_reachable")) {
      return;
    }
    expected
        .path("known_reachable")
        .fieldNames()
        .forEachRemaining(
            id ->
                assertThat(unit.at("/mechanisms/" + id + "/revenue_share").asDouble())
                    .as(id)
                    .isGreaterThan(expected.at("/known_reachable/" + id).asDouble() - 0.003));
  }
}
