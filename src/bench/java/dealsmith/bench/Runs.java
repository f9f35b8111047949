package dealsmith.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Runs Dealsmith and its peers as whole processes, in turns. */
final class Runs {
  private static final Path OUTPUT = Measured.WORK.resolve("out");
  private static final Path ANSWER = Measured.WORK.resolve("answer.json");

  private final int rounds;

  Runs(int rounds) {
    this.rounds = rounds;
  }

  static Callable<Answer> evaluate(Object log, Object... settings) {
    return launched("jobs/dealsmith", Map.of(), "evaluate", log, settings);
  }

  static Callable<Answer> offer(Path log, Object... settings) {
    return launched("jobs/dealsmith", Map.of(), "offer", log, settings);
  }

  static Callable<Answer> plan(Path log, Object... settings) {
    return launched("jobs/dealsmith", Map.of(), "plan", log, settings);
  }

  /** The night of a log's last day. The night before it is run first, and is not timed. */
  static Callable<Answer> lastNight(Path log, int windowDays) {
    return () -> {
      Logs.delete(OUTPUT);
      Measured night = Measured.NOTHING;
      for (String day : List.of("2026-01-12", "2026-01-13")) {
        night =
            Measured.run(
                Map.of(),
                "jobs/dealsmith",
                "nightly",
                "--input",
                log,
                "--output",
                OUTPUT,
                "--from",
                day,
                "--to",
                day,
                "nightly.window-days=" + windowDays);
      }
      return new Answer(night, 0, Map.of());
    };
  }

  static Callable<Answer> launched(
      Object launcher,
      Map<String, String> environment,
      String command,
      Object log,
      Object... settings) {
    return () -> {
      Logs.delete(OUTPUT);
      return Answer.read(
          OUTPUT.resolve("summary.json"),
          Measured.run(
              environment, launcher, command, "--input", log, "--output", OUTPUT, settings));
    };
  }

  /** A user's own Spark job, which calls the library. */
  static Callable<Answer> library(Path log) {
    return () ->
        Answer.read(OUTPUT.resolve("summary.json"), java(LibraryJob.class, "2g", log, OUTPUT));
  }

  static Callable<Answer> sparkRead(Path log, Object... formatAndFilter) {
    return peer(SparkPeer.class, "2g", "read", log, formatAndFilter);
  }

  static Callable<Answer> peer(Class<?> main, String heap, String job, Path log, Object... more) {
    return () -> Answer.read(ANSWER, java(main, heap, job, log, ANSWER, more));
  }

  /** Java with a heap and the options that spark-submit would add, and otherwise as it comes. */
  private static Measured java(Class<?> main, String heap, Object... arguments) {
    return Measured.run(
        Map.of(),
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "@conf/jvm.options",
        "-Xmx" + heap,
        "-Dlog4j2.configurationFile=conf/log4j2.properties",
        "-cp",
        System.getProperty("java.class.path"),
        main.getName(),
        arguments);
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
            answer.seconds(),
            answer.design());
      }
    }
    return answers.stream()
        .map(
            all ->
                new Answer(
                    new Measured(
                        median(all, Answer::seconds),
                        all.stream()
                            .mapToLong(answer -> answer.process().peakBytes())
                            .max()
                            .orElseThrow(),
                        all.stream()
                            .mapToLong(answer -> answer.process().bytesRead())
                            .max()
                            .orElseThrow()),
                    median(all, Answer::design),
                    all.get(0).shares()))
        .toList();
  }

  static <T> double median(List<T> runs, ToDoubleFunction<T> time) {
    double[] sorted = runs.stream().mapToDouble(time).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
