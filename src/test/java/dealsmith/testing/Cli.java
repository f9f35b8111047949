package dealsmith.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** A command's exit code and output. All tests of a JVM share one local Spark session. */
public record Cli(int code, String out, String err) {
  /** The paper's five mechanisms, and nothing else. */
  public static final List<String> PAPER =
      List.of(
          "mechanisms=aag,max-margin,no-reserve,optimal-reserve,personal-reserve",
          "proposal.enabled=false",
          "held-out.enabled=false");

  /** Each JVM has its own, since several run the tests side by side. */
  private static final Path WAREHOUSE = scratch();

  public static SparkSession spark() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.warehouse.dir", WAREHOUSE.toString())
        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .getOrCreate();
  }

  /** Runs a command. An argument that starts with a setting's name and = is given to --set. */
  public static Cli run(Object... arguments) {
    spark();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new PrintWriter(out), new PrintWriter(err), words(arguments).toArray(String[]::new));
    return new Cli(code, out.toString(), err.toString());
  }

  /** The arguments as {@link #run} reads them, arrays and lists flattened. */
  public static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(
            argument ->
                argument instanceof Object[] many
                    ? words(many).stream()
                    : argument instanceof List<?> list
                        ? words(list.toArray()).stream()
                        : argument.toString().matches("(?s)[a-z][\\w.-]*=.*")
                            ? Stream.of("--set", argument.toString())
                            : Stream.of(argument.toString()))
        .toList();
  }

  /** Evaluates a log into a new folder, expects success, and returns the summary. */
  public static JsonNode evaluate(Object input, Object... more) {
    Path output = scratch();
    return run("evaluate", "--input", input, "--output", output, more).summary(output);
  }

  /** Evaluates a log that should be refused. */
  public static Cli refusal(Object input, Object... more) {
    return run("evaluate", "--input", input, "--output", scratch(), more);
  }

  /** A new folder under target/. */
  public static Path scratch() {
    try {
      return Files.createTempDirectory(
          Files.createDirectories(Path.of("target", "scratch").toAbsolutePath()), "test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file in UTF-8, with its folders. */
  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A JSON file, in which {@link StrictJson reading an absent field fails}. */
  public static JsonNode json(Path file) {
    try {
      return StrictJson.read(Files.readAllBytes(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Cli succeeds() {
    assertThat(code).as(err).isZero();
    return this;
  }

  public JsonNode summary(Path output) {
    succeeds();
    return json(output.resolve("summary.json"));
  }

  /** Expects the exit code, and one message with these words and no stack trace. */
  public void fails(int expected, String... words) {
    assertThat(code).as(err).isEqualTo(expected);
    assertThat(err)
        .contains(words)
        .containsOnlyOnce("Error: ")
        .doesNotContain("\tat ", "Exception");
  }
}
