package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** The one jar, through Spark's own submit class, on a real cluster of either Spark line. */
@ParameterizedClass
@CsvSource({"target/jars, 2.13", "target/jars-3.5, 2.12"})
class ClusterIT {
  private static final Path LOG = Path.of("sample-data").toAbsolutePath();
  private static final Path CONFIG =
      Cli.write(
          Cli.scratch().resolve("deals.conf"),
          "dealsmith { ad-units.top = 2, sample.min-auctions = 12000, search.max-auctions = 5000,"
              + " terms.buyer-share = 0.3 }");
  private static Standalone cluster;

  @Parameter(0)
  String jars;

  @Parameter(1)
  String scala;

  @TempDir Path output;

  @BeforeParameterizedClassInvocation
  static void start(String jars, String scala) throws Exception {
    cluster = new Standalone(jars, scala);
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void stop() {
    cluster.close();
  }

  private boolean onSpark4() {
    return scala.equals("2.13");
  }

  private static void assertEqualsLocal(Path folder, Path log, Path config) {
    Answers.assertSameResults(
        Cli.json(folder.resolve("summary.json")), Cli.evaluate(log, "--config", config));
  }

  @Test
  void clientModeOutlivesAnExecutorKilledInTheGreedyLoop() throws Exception {
    Wide.unless(onSpark4());
    Child driver =
        cluster.submit("--", "evaluate", "--input", LOG, "--output", output, "--config", CONFIG);
    driver.await("(Designing deals)");
    List<ProcessHandle> executors = cluster.workers.get(0).offspring();
    // The cluster's own default won over the wrapper's.
    assertThat(executors)
        .anySatisfy(
            executor ->
                assertThat(
                        Files.readString(
                            Path.of("/proc", String.valueOf(executor.pid()), "cmdline")))
                    .contains("-Xmx900M"));
    executors.forEach(ProcessHandle::destroyForcibly);
    assertThat(driver.exits(0))
        .containsSubsequence(
            "Designing deals", "Lost executor", "Searching for the proposal", "Table 1");
    assertEqualsLocal(output, LOG, CONFIG);
  }

  @Test
  void clusterModeMakesOffersWithItsConfigFromFiles() throws Exception {
    Wide.unless(!onSpark4());
    cluster
        .submit(
            "--deploy-mode",
            "cluster",
            "--files",
            CONFIG,
            "--conf=spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "--",
            "offer",
            "--input",
            LOG,
            "--output",
            output,
            "--config",
            "deals.conf")
        .exits(0);
    Path local = Cli.scratch();
    JsonNode expected =
        Cli.run("offer", "--input", LOG, "--output", local, "--config", CONFIG).summary(local);
    assertThat(expected.path("offers")).isNotEmpty();
    Answers.assertSameResults(Cli.json(output.resolve("summary.json")), expected);
  }

  @Test
  void clusterModeReadsAndWritesHdfs() throws Exception {
    Wide.unless(onSpark4());
    Path log = Answers.CASES.resolve("small.csv").toAbsolutePath();
    Path config =
        Cli.write(
            Cli.scratch().resolve("deals.conf"),
            "dealsmith { mechanisms = [aag], tiers = 1, terms.buyer-share = 0.3 }");
    try (Hdfs hdfs = new Hdfs()) {
      cluster
          .submit(
              "--deploy-mode",
              "cluster",
              Hdfs.clientOptions("--conf="),
              "--",
              "evaluate",
              "--input",
              hdfs.put(log),
              "--output",
              hdfs.at("out"),
              "--config",
              hdfs.put(config))
          .exits(0);
      assertEqualsLocal(hdfs.fetch(hdfs.at("out")), log, config);
    }
  }

  @Test
  void aConfigThatWasNotShippedIsAnError() throws Exception {
    Wide.unless(onSpark4());
    assertThat(
            cluster
                .submit(
                    "--", "evaluate", "--input", LOG, "--output", output, "--config", "deals.conf")
                .exits(2))
        .contains("Cannot read the config file deals.conf", "--files");
    assertThat(output).isEmptyDirectory();
  }
}
