package dealsmith.io.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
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
 * Small synthetic logs, each with a fault that real ones have. Its {@code case.json} gives the
 * {@code right} figures, or what a warning or the error {@code says}, or both if either will do.
 * With {@code refuses}, a warning is not enough. No warning may hold {@code never_says}.
 */
class FieldTest {
  private static final Path CASES = Path.of("src/test/resources/field");

  static List<String> cases() throws IOException {
    try (Stream<Path> folders = Files.list(CASES)) {
      List<String> names = folders.map(folder -> folder.getFileName().toString()).sorted().toList();
      assertThat(names).hasSize(25);
      return names;
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void theRightAnswerOrAMessageThatNamesTheCause(String name) {
    JsonNode wanted = Cli.json(CASES.resolve(name).resolve("case.json"));
    Path input = CASES.resolve(name).resolve(wanted.path("path").asText());
    List<String> settings = new ArrayList<>(List.of("sample.rate=1", "ad-units.top=0"));
    wanted.path("settings").forEach(setting -> settings.add(setting.asText()));
    Path output = Cli.scratch();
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
    summary.path("warnings").forEach(warning -> warnings.add(warning.asText()));
    if (wanted.has("right")) {
      assertRight(summary, wanted.path("right"));
    } else {
      assertThat(wanted.path("refuses").asBoolean()).as("the run should stop").isFalse();
      assertThat(warnings).anyMatch(warning -> says.matcher(warning.replace(name, "")).find());
      assertThat(Cli.run("inspect", "--input", input, settings).err().replace(name, ""))
          .containsPattern(says);
    }
    if (wanted.has("never_says")) {
      assertThat(warnings).noneMatch(text -> text.contains(wanted.path("never_says").asText()));
    }
  }

  private static void assertRight(JsonNode summary, JsonNode right) {
    assertThat(summary.path("ad_units")).hasSameSizeAs(right);
    right
        .fieldNames()
        .forEachRemaining(
            name -> {
              JsonNode unit = Answers.unit(summary, name);
              assertThat(unit.at("/proposal/today").asDouble())
                  .isCloseTo(right.path(name).path("today").asDouble(), within(1e-9));
              if (right.path(name).has("auctions")) {
                assertThat(unit.path("auctions").asInt())
                    .isEqualTo(right.path(name).path("auctions").asInt());
              }
            });
  }
}
