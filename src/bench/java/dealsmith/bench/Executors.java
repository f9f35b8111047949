package dealsmith.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/**
 * Runs on Spark's standalone master and workers, on loopback, with executors of one core each.
 * Spark starts the master and the workers inside the driver's process, and each executor in its
 * own.
 */
final class Executors {
  private static final Path HOME = Measured.WORK.resolve("spark");
  private static final Path EVENTS = HOME.resolve("events");

  private final int count;
  private final List<Double> idle = new ArrayList<>();

  Executors(int count) {
    this.count = count;
  }

  Callable<Answer> evaluate(Path log) {
    String options =
        String.join(
            " -Dspark.",
            "",
            "master=local-cluster[" + count + ",1,2048]",
            "executor.memory=2g",
            "jars=target/dealsmith.jar",
            "scheduler.minRegisteredResourcesRatio=1",
            "cores.max=" + count,
            "eventLog.enabled=true",
            "eventLog.compress=false",
            "eventLog.rolling.enabled=false",
            "eventLog.dir=" + EVENTS.toUri());
    Map<String, String> environment =
        Map.of(
            "DEALSMITH_JAVA_OPTS",
            options,
            "SPARK_HOME",
            HOME.toString(),
            "SPARK_SCALA_VERSION",
            "2.13",
            "SPARK_LOCAL_HOSTNAME",
            "127.0.0.1");
    return () -> {
      Logs.delete(HOME);
      Files.createDirectories(EVENTS);
      Files.createFile(HOME.resolve("RELEASE"));
      Files.createSymbolicLink(HOME.resolve("jars"), Path.of("target/jars").toAbsolutePath());
      Answer answer = Runs.launched("jobs/dealsmith", environment, "evaluate", log).call();
      idle.add(answer.seconds() - busySeconds());
      return answer;
    };
  }

  /** The median time in which no task ran: the start, the driver's own work, and the writing. */
  double driverSeconds() {
    return Runs.median(idle, seconds -> seconds);
  }

  private static double busySeconds() throws IOException {
    // How the number of running tasks changes at each millisecond.
    Map<Long, Integer> changes = new TreeMap<>();
    ObjectMapper json = new ObjectMapper();
    try (Stream<Path> files = Files.list(EVENTS)) {
      Path events =
          files
              .filter(file -> file.getFileName().toString().startsWith("app-"))
              .findAny()
              .orElseThrow();
      for (String line : Files.readAllLines(events)) {
        JsonNode event = json.readTree(line);
        if (event.path("Event").asText().equals("SparkListenerTaskEnd")) {
          changes.merge(event.at("/Task Info/Launch Time").asLong(), 1, Integer::sum);
          changes.merge(event.at("/Task Info/Finish Time").asLong(), -1, Integer::sum);
        }
      }
    }
    double busy = 0;
    long last = 0;
    int running = 0;
    for (Map.Entry<Long, Integer> change : changes.entrySet()) {
      busy += running > 0 ? (double) (change.getKey() - last) / 1000 : 0;
      last = change.getKey();
      running += change.getValue();
    }
    return busy;
  }
}
