package dealsmith.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test started, with all that it prints in one file. */
final class Child implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(6);

  private final Process process;
  private final Path log;

  /** Starts a command, whose arguments are read as by {@link Cli#words}, in an empty folder. */
  Child(Map<String, String> environment, Object... command) throws IOException {
    Path folder = Cli.scratch();
    log = folder.resolve("printed.log");
    ProcessBuilder builder =
        new ProcessBuilder(Cli.words(command))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** Starts the local launcher. */
  static Child dealsmith(Map<String, String> environment, Object... arguments) throws IOException {
    return new Child(environment, Path.of("jobs/dealsmith").toAbsolutePath(), arguments);
  }

  String printed() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  /** Waits until it prints a match, and returns the match's first group. */
  String await(String regex) throws IOException, InterruptedException {
    for (Instant end = Instant.now().plus(PATIENCE); ; Thread.sleep(10)) {
      boolean hope = process.isAlive() && Instant.now().isBefore(end);
      Matcher match = Pattern.compile(regex).matcher(printed());
      if (match.find()) {
        return match.group(1);
      }
      assertThat(hope).as("Waiting for %s in: %s", regex, printed()).isTrue();
    }
  }

  /** Waits for the given exit code, and returns what was printed. */
  String exits(int code) throws IOException, InterruptedException {
    boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    close();
    assertThat(ended).as(printed()).isTrue();
    assertThat(process.exitValue()).as(printed()).isEqualTo(code);
    return printed();
  }

  /** The processes that this one started. */
  List<ProcessHandle> offspring() {
    return process.descendants().toList();
  }

  /** Kills it and its offspring, without warning. */
  @Override
  public void close() {
    List<ProcessHandle> offspring = offspring();
    process.destroyForcibly().onExit().join();
    offspring.forEach(ProcessHandle::destroyForcibly);
  }
}
