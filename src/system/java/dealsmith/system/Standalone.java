package dealsmith.system;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A standalone master and two workers, from the Maven jars, on loopback. */
final class Standalone implements AutoCloseable {
  final List<Child> workers = new ArrayList<>();
  private final List<Child> all = new ArrayList<>();
  private final SparkHome home;
  private final String url;

  Standalone(String jars, String scala) throws IOException, InterruptedException {
    home =
        new SparkHome(
            Path.of(jars), scala, "spark.executor.memory 900m\nspark.master.rest.enabled false\n");
    boolean started = false;
    try {
      url = daemon("master.Master").await("Starting Spark master at (spark://\\S+)\\s");
      for (int i = 0; i < 2; i++) {
        workers.add(
            daemon(
                "worker.Worker",
                "--cores",
                2,
                "--memory",
                "4g",
                "--work-dir",
                home.folder.resolve("work" + i),
                url));
      }
      for (Child worker : workers) {
        worker.await("(Successfully registered)");
      }
      started = true;
    } finally {
      if (!started) {
        close();
      }
    }
  }

  private Child daemon(String main, Object... arguments) throws IOException {
    // A worker hands its environment down to the executors and drivers that it starts.
    Map<String, String> environment = new HashMap<>(home.environment);
    environment.put("JAVA_TOOL_OPTIONS", Child.SHORT_LIVED);
    Child daemon =
        new Child(
            environment,
            home.java(main),
            "--host",
            "127.0.0.1",
            "--port",
            0,
            "--webui-port",
            0,
            arguments);
    all.add(daemon);
    return daemon;
  }

  /** Runs our wrapper. The arguments are Spark's, then "--", then Dealsmith's. */
  Child submit(Object... arguments) throws IOException {
    Child submitted =
        new Child(
            home.environment,
            Path.of("jobs/dealsmith-submit").toAbsolutePath(),
            "--master",
            url,
            arguments);
    all.add(submitted);
    return submitted;
  }

  @Override
  public void close() {
    all.forEach(Child::close);
  }
}
