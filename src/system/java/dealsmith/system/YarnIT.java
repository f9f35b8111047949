package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Answers;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The one jar on a real YARN and HDFS. The wide run has each Spark line in each deploy mode. */
class YarnIT {
  private static final Path LOGS = Cli.scratch().resolve("logs");
  private static final Path SITE = Cli.scratch().resolve("yarn-site.xml");
  private static final Path CONFIG =
      Cli.write(
          Cli.scratch().resolve("deals.conf"),
          "dealsmith { mechanisms = [aag], held-out.enabled = false, terms.buyer-share = 0.3 }");
  private static Child yarn;
  private static Hdfs hdfs;

  @BeforeAll
  static void start() throws Exception {
    yarn =
        Child.java(
            Map.of("JAVA_HOME", System.getProperty("java.home")),
            List.of(Child.fetched("yarn-server") + "/*"),
            MiniYarn.class,
            SITE);
    Path day = Files.createDirectories(LOGS.resolve("bids/date=2025-01-05"));
    Files.copy(Answers.CASES.resolve("small.csv"), day.resolve("part.csv"));
    Files.createFile(day.resolve("_SUCCESS"));
    hdfs = new Hdfs();
    hdfs.put(LOGS);
    yarn.await("(YARN is up)");
  }

  @AfterAll
  static void stop() {
    yarn.close();
    hdfs.close();
  }

  /** What an edge node has in its environment. */
  private static Map<String, String> spark(String line, String scala) throws IOException {
    Path jars = Child.fetched("spark-yarn-" + line);
    SparkHome home =
        new SparkHome(
            jars,
            scala,
            String.join(
                "\n",
                "spark.yarn.jars local:" + jars + "/*",
                "spark.yarn.report.interval 200ms",
                "spark.yarn.am.extraJavaOptions " + Child.SHORT_LIVED,
                "spark.driver.defaultJavaOptions " + Child.SHORT_LIVED,
                "spark.executor.extraJavaOptions " + Child.SHORT_LIVED));
    Files.copy(SITE, home.folder.resolve("conf/yarn-site.xml"));
    Map<String, String> core = new HashMap<>(Hdfs.CLIENT);
    core.put("fs.defaultFS", hdfs.at(""));
    core.put("dfs.replication", "1");
    HadoopSite.write(home.folder.resolve("conf/core-site.xml"), core);
    return home.environment;
  }

  private static Child submit(Map<String, String> spark, String mode, Object... arguments)
      throws IOException {
    return new Child(
        spark,
        Path.of("jobs/dealsmith-submit").toAbsolutePath(),
        List.of("--master", "yarn", "--deploy-mode", mode, "--num-executors", 1, "--files", CONFIG),
        "--",
        arguments,
        "--config",
        CONFIG.getFileName());
  }

  private static JsonNode summary(String folder) throws IOException {
    return Cli.json(hdfs.fetch(hdfs.at(folder)).resolve("summary.json"));
  }

  @Test
  void theManualsCommandRunsInClusterModeOnSpark4() throws Exception {
    assertThat(
            Child.documented(spark("4", "2.13"), "running/clusters.md", "--master yarn").exits(0))
        .contains("final status: SUCCEEDED");
    JsonNode night = summary("results/date=2025-01-05");
    assertThat(night.at("/settings/nightly/window-days").asInt()).isEqualTo(7);
    Answers.assertSameResults(night, Cli.evaluate(LOGS.resolve("bids")));
  }

  @Test
  void clientModeFindsAShippedConfigOnSpark35() throws Exception {
    Wide.only();
    assertThat(
            submit(
                    spark("3.5", "2.12"),
                    "client",
                    "evaluate",
                    "--input",
                    "/logs/bids",
                    "--output",
                    "/client")
                .exits(0))
        .contains("Report: /client/report.html");
    Answers.assertSameResults(
        summary("client"), Cli.evaluate(LOGS.resolve("bids"), "--config", CONFIG));
  }

  @Test
  void aFailureInClusterModeFailsTheApplicationOnceAndSaysWhyOnSpark35() throws Exception {
    assertThat(
            submit(
                    spark("3.5", "2.12"),
                    "cluster",
                    "evaluate",
                    "--input",
                    "/absent",
                    "--output",
                    "/none")
                .exits(1))
        .contains(
            "final status: FAILED",
            "Dealsmith ended with exit code 3.",
            "Error: There is nothing at /absent")
        .doesNotContain("failed 2 times");
  }

  @Test
  void aFailureInClientModeKeepsItsExitCodeOnSpark4() throws Exception {
    Wide.only();
    assertThat(
            submit(
                    spark("4", "2.13"),
                    "client",
                    "evaluate",
                    "--input",
                    "/absent",
                    "--output",
                    "/none")
                .exits(3))
        .contains("Error: There is nothing at /absent");
  }
}
