package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveIT {
  private static final String VERSION = System.getProperty("dealsmith.version");

  @ParameterizedTest
  @ValueSource(strings = {"java.home", "java25.home"})
  void itRunsThroughALinkFromAPathWithSpacesWithOnlyJava(String java, @TempDir Path folder)
      throws Exception {
    Wide.unless(java.equals("java25.home"));
    assertThat(System.getProperty(java)).as("-D" + java).isNotNull();
    Path place = Files.createDirectory(folder.resolve("my tools"));
    new Child(
            Map.of(),
            "tar",
            "-xzf",
            Path.of("target/dealsmith-" + VERSION + ".tar.gz").toAbsolutePath(),
            "-C",
            place,
            "--strip-components=1")
        .exits(0);
    assertThat(place.resolve("pom.xml")).doesNotExist();
    Path link =
        Files.createSymbolicLink(folder.resolve("dealsmith"), Path.of("my tools/jobs/dealsmith"));
    Path output = folder.resolve("my results");
    String printed =
        new Child(
                Map.of("JAVA_HOME", System.getProperty(java)),
                link,
                "evaluate",
                "--input",
                place.resolve("sample-data"),
                "--output",
                output,
                "ad-units.top=1")
            .exits(0);
    assertThat(printed).contains("Table 1").doesNotContain("WARN", "INFO", "Building");
    Answers.assertSameResults(
        Cli.json(output.resolve("summary.json")), Cli.evaluate("sample-data", "ad-units.top=1"));
  }

  @Test
  void aCheckoutStartsFromItsClassArchiveAndAnotherJavaPassesOverIt() throws Exception {
    assertThat(
            Child.dealsmith(Map.of("DEALSMITH_JAVA_OPTS", "-Xlog:class+load"), "--version")
                .exits(0))
        .contains("dealsmith.cli.Main source: shared objects file");
    assertThat(
            Child.dealsmith(Map.of("JAVA_HOME", System.getProperty("java25.home")), "--version")
                .exits(0))
        .isEqualTo("Dealsmith " + VERSION + "\n");
  }
}
