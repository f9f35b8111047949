package dealsmith.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dealsmith.cli.Main;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/**
 * Follows the manual as a reader would. Every {@code sh} block must succeed, and a {@code text}
 * block must be all that the {@code sh} block before it wrote to standard output.
 *
 * <p>With {@code -Dmanual.renew=true}, the {@code text} blocks are rewritten instead. Then read the
 * prose around each block that changed, since it may quote a figure.
 */
class ManualIT {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+)\\n(.*?)^```$");
  private static final String LAUNCHER = "jobs/dealsmith ";

  /** Stands in for the reader's folder, so that the checkout's own {@code out} is left alone. */
  private final Path folder = Cli.scratch();

  /** The guide carries on from the plan that the README's first command writes. */
  @Test
  void theReadmeAndTheGuideShowWhatTheirCommandsPrint() throws Exception {
    follow("README.md", "docs/guide.md");
  }

  @Test
  void theResultsOnPublicLogsAreWhatTheirCommandsPrint() throws Exception {
    assumeTrue(System.getProperty("real.logs") != null, "-Dreal.logs names no folder");
    follow("docs/results.md");
  }

  private void follow(String... pages) throws IOException, InterruptedException {
    SoftAssertions differences = new SoftAssertions();
    for (String name : pages) {
      Path page = Path.of(name);
      Matcher block = BLOCK.matcher(Files.readString(page));
      StringBuilder renewed = new StringBuilder();
      String commands = "";
      String printed = "";
      int shown = 0;
      while (block.find()) {
        if (block.group(1).equals("sh")) {
          commands = block.group(2);
          printed = run(commands);
        } else if (block.group(1).equals("text")) {
          shown++;
          differences
              .assertThat(block.group(2))
              .as("%s, which -Dmanual.renew=true renews, after:%n%s", page, commands)
              .isEqualTo(printed);
          block.appendReplacement(renewed, Matcher.quoteReplacement("```text\n" + printed + "```"));
        }
      }
      assertThat(shown).as("Printed blocks in %s", page).isPositive();
      if (Boolean.getBoolean("manual.renew")) {
        Files.writeString(page, block.appendTail(renewed));
      }
    }
    if (!Boolean.getBoolean("manual.renew")) {
      differences.assertAll();
    }
  }

  /** Runs a block's commands but for Maven's, which would run the tests again. */
  private String run(String commands) throws IOException, InterruptedException {
    List<String> printed = new ArrayList<>();
    for (String command : commands.replace("\\\n", "").lines().toList()) {
      if (command.startsWith(LAUNCHER)) {
        printed.add(dealsmith(command.substring(LAUNCHER.length())));
      } else if (!command.startsWith("mvn ")) {
        printed.add(shell(command));
      }
    }
    return String.join("", printed).replaceFirst("^\n+", "");
  }

  /** Runs in this JVM, since starting Spark for each command would take minutes in all. */
  private String dealsmith(String arguments) {
    String here = Matcher.quoteReplacement(folder + "/");
    String[] words =
        Arrays.stream(arguments.split(" +"))
            .map(word -> word.replaceFirst("(?<=^|=)(?=out(/|$))", here))
            .map(word -> word.replace("$LOGS", System.getProperty("real.logs", "")))
            .toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Cli.spark();
    int code = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    assertThat(code).as("%s%s%n%s", LAUNCHER, arguments, err).isZero();
    return out.toString().replace(folder + "/", "");
  }

  private String shell(String command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder("bash", "-ec", command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", command, printed).isZero();
    return printed;
  }
}
