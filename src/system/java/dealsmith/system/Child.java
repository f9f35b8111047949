package dealsmith.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A process that a test started, with all that it prints in one file. */
final class Child implements AutoCloseable {
  /**
   * Options for a JVM that ends before the optimizing compiler would pay, and spends much of its
   * life loading classes. The unit tests verify our own classes on each line of Spark.
   */
  static final String SHORT_LIVED =
      "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m -XX:+UseSerialGC -Xms256m"
          + " -XX:MetaspaceSize=256m -XX:+UnlockDiagnosticVMOptions"
          + " -XX:-BytecodeVerificationRemote";

  /** How long a test waits for a process, which shares its cores with another test. */
  static final Duration PATIENCE = Duration.ofMinutes(10);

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

  /** Starts the block of commands in a page of the manual that holds the given words. */
  static Child documented(Map<String, String> environment, String page, String words)
      throws IOException {
    List<String> blocks =
        Pattern.compile("(?s)```\\w+\\n(.*?)```")
            .matcher(Files.readString(Path.of("docs", page)))
            .results()
            .map(block -> block.group(1))
            .filter(block -> block.contains(words))
            .toList();
    assertThat(blocks).as("Blocks of %s with %s", page, words).hasSize(1);
    return new Child(
        environment, "bash", "-ec", "cd \"$0\"\n" + blocks.get(0), Path.of("").toAbsolutePath());
  }

  /** Starts a class of the tests, with only the given libraries beside it. */
  static Child java(
      Map<String, String> environment, List<?> classPath, Class<?> main, Object... arguments)
      throws IOException {
    String path =
        Stream.concat(
                classPath.stream().map(entry -> Path.of(entry.toString()).toAbsolutePath()),
                Stream.of(
                    Path.of(
                        URI.create(
                            main.getProtectionDomain().getCodeSource().getLocation().toString()))))
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    return new Child(environment, javaCommand(), "-cp", path, main.getName(), arguments);
  }

  /** Java as Spark needs it, tuned for a short life. */
  static List<String> javaCommand() {
    return Cli.words(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "@" + Path.of("conf/jvm.options").toAbsolutePath(),
        "-Xmx1g",
        SHORT_LIVED.split(" ", -1));
  }

  /** The jars that {@code src/system/servers/fetch} copied under a name. */
  static Path fetched(String set) {
    Path folder = Path.of("target/servers", set).toAbsolutePath();
    assertThat(folder).as("Run src/system/servers/fetch first").isDirectory();
    return folder;
  }

  /** Types a line. */
  void send(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  String printed() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  /** Waits until the process prints a match, and returns the match's first group. */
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

  /** Kills the process and its offspring, without warning. */
  @Override
  public void close() {
    List<ProcessHandle> offspring = offspring();
    process.destroyForcibly().onExit().join();
    offspring.forEach(ProcessHandle::destroyForcibly);
  }
}
