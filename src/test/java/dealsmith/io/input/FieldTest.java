package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.io.text.Json;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Small synthetic logs, each with a fault that real ones have. A log's {@code case.json} gives the
 * {@code right} figures, or what a warning or the error {@code says}. With {@code refuses}, a
 * warning is not enough. No warning may hold {@code never_says}. {@code floor_keys} are the rules
 * that the floors file needs, and {@code nights} are the days that {@code nightly} publishes.
 */
class FieldTest {
  private static final Path CASES = Path.of("src/test/resources/field");

  /** Every sale here is on a fixed-price deal, so no ad unit has an auction to study. */
  private static final String NO_MARKET = "openrtb-fixed-price-deal";

  static List<String> cases() throws IOException {
    try (Stream<Path> folders = Files.list(CASES)) {
      List<String> names = folders.map(folder -> folder.getFileName().toString()).sorted().toList();
      assertThat(names).hasSize(59);
      return names;
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void theRightAnswerOrAMessageThatNamesTheCause(String name) throws IOException {
    JsonNode wanted = Json.MAPPER.readTree(CASES.resolve(name).resolve("case.json").toFile());
    Path input = CASES.resolve(name).resolve(wanted.path("path").asText());
    List<String> settings =
        new ArrayList<>(
            List.of("sample.rate=1", "ad-units.top=0", "mechanisms=[]", "held-out.enabled=false"));
    wanted.path("settings").forEach(setting -> settings.add(setting.asText()));
    Path output = Cli.scratch();
    if (wanted.has("nights")) {
      Cli.run("nightly", "--input", input, "--output", output, settings).succeeds();
      assertNights(output, wanted.get("nights"));
      return;
    }
    Cli run = Cli.run("evaluate", "--input", input, "--output", output, settings);
    Pattern says = Pattern.compile(wanted.path("says").asText(), Pattern.CASE_INSENSITIVE);
    if (wanted.has("says") && run.code() != 0) {
      run.fails(3, "Error: ");
      // The folder's name is in the message, and would match by itself.
      assertThat(run.err().substring(run.err().indexOf("Error: ")).replace(name, ""))
          .containsPattern(says);
      return;
    }
    JsonNode summary = run.summary(output);
    List<String> warnings = new ArrayList<>();
    summary.path("warnings").forEach(warning -> warnings.add(warning.asText().replace(name, "")));
    if (name.equals(NO_MARKET)) {
      assertThat(summary.get("ad_units")).isEmpty();
      assertThat(warnings).anyMatch(text -> text.contains("89 impressions for 0.0712 USD"));
    } else if (wanted.has("right")) {
      assertRight(summary, wanted.get("right"), warnings.stream().anyMatch(says.asPredicate()));
    } else if (wanted.has("floor_keys")) {
      JsonNode floors = Cli.json(output.resolve("prebid-floors.json"));
      assertThat(floors.at("/modelGroups/0/values").fieldNames())
          .toIterable()
          .containsExactlyInAnyOrderElementsOf(texts(wanted.get("floor_keys")));
    } else {
      assertThat(wanted.path("refuses").asBoolean()).as("the run should stop").isFalse();
      assertThat(warnings).anyMatch(says.asPredicate());
      assertThat(Cli.run("inspect", "--input", input, settings).err().replace(name, ""))
          .containsPattern(says);
    }
    if (wanted.has("never_says")) {
      assertThat(warnings).noneMatch(text -> text.contains(wanted.path("never_says").asText()));
    }
  }

  private static List<String> texts(JsonNode array) {
    List<String> texts = new ArrayList<>();
    array.forEach(item -> texts.add(item.asText()));
    return texts;
  }

  private static void assertNights(Path output, JsonNode days) throws IOException {
    try (Stream<Path> published = Files.list(output)) {
      assertThat(
              published
                  .filter(folder -> Files.exists(folder.resolve("summary.json")))
                  .map(folder -> folder.getFileName().toString())
                  .filter(folder -> folder.startsWith("date="))
                  .map(folder -> folder.substring("date=".length())))
          .containsExactlyInAnyOrderElementsOf(texts(days));
    }
  }

  /**
   * A case's {@code today} is all that was earned. We set existing deals apart, and must say so.
   */
  private static void assertRight(JsonNode summary, JsonNode right, boolean namesTheCause) {
    assertThat(summary.path("ad_units")).hasSameSizeAs(right);
    right
        .fieldNames()
        .forEachRemaining(
            name -> {
              JsonNode unit = Answers.unit(summary, name);
              double committed =
                  unit.has("observed") ? unit.at("/observed/committed/revenue").asDouble() : 0;
              assertThat(committed == 0 || namesTheCause).isTrue();
              assertThat(unit.at("/proposal/today").asDouble() + committed)
                  .isCloseTo(right.path(name).path("today").asDouble(), within(1e-9));
              if (right.path(name).has("auctions")) {
                assertThat(unit.path("auctions").asInt())
                    .isEqualTo(right.path(name).path("auctions").asInt());
              }
            });
  }
}
