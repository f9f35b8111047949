package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import dealsmith.testing.Logs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Runs jobs/nightly.cron as cron does, with only the paths and the master changed. */
class CronIT {
  private final Path folder = Cli.scratch();

  @Test
  void cronHearsNothingOfAGoodNightAndTheCodeOfABadOne() throws Exception {
    SparkHome spark =
        new SparkHome(
            Path.of("target/jars"),
            "2.13",
            "spark.driver.host 127.0.0.1\nspark.driver.bindAddress 127.0.0.1\n");
    List<String> lines =
        Files.readString(Path.of("jobs/nightly.cron"))
            .replace("/opt/spark", spark.folder.toString())
            .replace("/opt/dealsmith", Path.of("").toAbsolutePath().toString())
            .replace("hdfs:///", folder + "/")
            .replace("/var/log/dealsmith", folder.toString())
            .replace("--master yarn", "--master 'local[2]'")
            .lines()
            .filter(line -> !line.startsWith("#"))
            .toList();
    assertThat(lines).hasSize(2);
    // Five fields of time and the user come first, and cron cuts a command at a percent sign.
    assertThat(lines.get(1)).matches("([\\d*/,-]+ ){5}\\w+ [^%]+");
    Object[] job = {
      "env",
      "-i",
      "PATH=/usr/bin:/bin",
      "SPARK_LOCAL_IP=127.0.0.1",
      lines.get(0),
      "/bin/sh",
      "-c",
      lines.get(1).split(" ", 7)[6]
    };

    day(5, new double[][] {{10, 4}, {8, 9}, {1, 3}, {0, 2}, {6, 0}});
    assertThat(new Child(Map.of(), job).exits(0)).isEmpty();
    assertThat(folder.resolve("results/dealsmith/date=2026-01-05/report.html")).exists();

    day(6, new double[][] {{10}, {8}});
    assertThat(new Child(Map.of(), job).exits(0))
        .isEqualTo("Dealsmith ended with exit code 4. See " + folder + "/nightly.log.\n");
    assertThat(folder.resolve("nightly.log"))
        .content()
        .contains("2026-01-05: done", "2026-01-06: alarm, vanished: B no longer bid on u.");
  }

  private void day(int day, double[][] bids) {
    new Logs()
        .unit("u", bids)
        .write(folder.resolve("logs/bids/date=2026-01-0" + day + "/part.csv"));
  }
}
