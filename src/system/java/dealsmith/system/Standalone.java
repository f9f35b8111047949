package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A standalone master and two workers, from the Maven jars, on loopback. */
final class Standalone implements AutoCloseable {
  final List<Child> workers = new ArrayList<>();
  private final List<Child> all = new ArrayList<>();
  private final Path home = Cli.scratch();
  private final Map<String, String> environment;
  private final String url;

  Standalone(String jars, String scala) throws IOException, InterruptedException {
    environment =
        Map.of(
            "SPARK_HOME",
            home.toString(),
            "SPARK_SCALA_VERSION",
            scala,
            "SPARK_LOCAL_IP",
            "127.0.0.1",
            "SPARK_LOCAL_HOSTNAME",
            "127.0.0.1");
    Files.createSymbolicLink(home.resolve("jars"), Path.of(jars).toAbsolutePath());
    Cli.write(home.resolve("RELEASE"), "");
    Cli.write(
        home.resolve("conf/spark-defaults.conf"),
        "spark.executor.memory 900m\nspark.ui.enabled false\nspark.master.rest.enabled false\n");
    String launch =
        java("SparkSubmit").stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
    assertThat(
            Cli.write(home.resolve("bin/spark-submit"), "#!/bin/sh\nexec " + launch + " \"$@\"\n")
                .toFile()
                .setExecutable(true))
        .isTrue();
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
                home.resolve("work" + i),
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

  private List<String> java(String main) {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "@" + Path.of("conf/jvm.options").toAbsolutePath(),
        "-Xmx1g",
        "-cp",
        home + "/jars/*",
        "org.apache.spark.deploy." + main);
  }

  private Child daemon(String main, Object... arguments) throws IOException {
    Child daemon =
        new Child(
            environment,
            java(main),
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
            environment,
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
