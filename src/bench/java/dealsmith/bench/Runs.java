package dealsmith.bench;

import dealsmith.testing.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Runs Dealsmith and its peers as whole processes, in turns. */
final class Runs {
  private static final Path WORK = Path.of("target/benchmark").toAbsolutePath();

  private final int rounds;

  Runs(int rounds) {
    this.rounds = rounds;
  }

  /** A synthetic log, made unless an earlier benchmark left it. */
  static Path log(String name, Consumer<Path> make) throws IOException {
    Path log = Files.createDirectories(WORK.resolve(name));
    if (!Files.exists(log.resolve("_SUCCESS"))) {
      System.err.println("Generating " + name);
      make.accept(log);
      Files.createFile(log.resolve("_SUCCESS"));
    }
    return log;
  }

  static Path generated(String name, long auctions, String... settings) throws IOException {
    return log(
        name,
        log ->
            run("jobs/dealsmith", "generate", "--output", log, "--auctions", auctions, settings));
  }

  static Callable<Answer> ours(Path log, Object... settings) {
    return ours("evaluate", log, settings);
  }

  static Callable<Answer> ours(String command, Path log, Object... settings) {
    Path output = WORK.resolve("out");
    return () ->
        Answer.read(
            output.resolve("summary.json"),
            run("jobs/dealsmith", command, "--input", log, "--output", output, settings));
  }

  /** A peer, with the launcher's own options for Java. */
  static Callable<Answer> peer(Class<?> main, String heap, String job, Path log, Object... more) {
    Path result = WORK.resolve("answer.json");
    return () ->
        Answer.read(
            result,
            run(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@conf/jvm.options",
                "-Xmx" + heap,
                "@conf/local.options",
                "-Dlog4j2.configurationFile=conf/log4j2.properties",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName(),
                job,
                log,
                result,
                more));
  }

  private static double run(Object... command) {
    Path printed = WORK.resolve("printed.log");
    ProcessBuilder builder =
        new ProcessBuilder(Cli.words(command))
            .redirectErrorStream(true)
            .redirectOutput(printed.toFile());
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    long start = System.nanoTime();
    try {
      if (builder.start().onExit().join().exitValue() != 0) {
        throw new IllegalStateException(Files.readString(printed));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Answer.secondsSince(start);
  }

  /** Runs each once a round, and gives each one's answer with its median times. */
  List<Answer> alternate(List<Callable<Answer>> runs) throws Exception {
    List<List<Answer>> answers =
        Stream.<List<Answer>>generate(ArrayList::new).limit(runs.size()).toList();
    for (int round = 1; round <= rounds; round++) {
      for (int i = 0; i < runs.size(); i++) {
        Answer answer = runs.get(i).call();
        answers.get(i).add(answer);
        System.err.printf(
            Locale.ROOT,
            "  round %d, run %d: %.1f s, design %.2f s%n",
            round,
            i + 1,
            answer.process(),
            answer.design());
      }
    }
    return answers.stream()
        .map(
            all ->
                new Answer(
                    median(all, Answer::process), median(all, Answer::design), all.get(0).shares()))
        .toList();
  }

  private static double median(List<Answer> answers, ToDoubleFunction<Answer> time) {
    double[] sorted = answers.stream().mapToDouble(time).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
