package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dealsmith.testing.Cli;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the commands of docs/running/tables.md on tables that {@link TableStory} has put through a
 * life.
 */
class TablesIT {
  /** These JVMs are too short-lived to gain from the optimizing compiler. */
  private static final String START =
      "cd \"$0\"\nexport JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1\n";

  private final Path folder = Cli.scratch();

  @ParameterizedTest
  @ValueSource(strings = {"3.5", "4.1"})
  void iceberg(String spark) throws Exception {
    Wide.unless(!spark.equals("3.5"));
    nightsFollow("iceberg", spark, "lake.ads.bids");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.5", "4.1"})
  void delta(String spark) throws Exception {
    Wide.unless(!spark.equals("3.5"));
    nightsFollow("delta", spark, "delta.`" + folder + "/lake/bids`");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.5", "4.3"})
  void hive(String spark) throws Exception {
    Wide.unless(!spark.equals("3.5"));
    nightsFollow("hive", spark, "ads.bids");
  }

  private void nightsFollow(String format, String spark, String table) throws Exception {
    for (String name : List.of("conf", "jobs", "target")) {
      Files.createSymbolicLink(folder.resolve(name), Path.of(name).toAbsolutePath());
    }
    String written = documented(format);
    String commands = written.replaceAll(format + "-4\\.\\d", format + "-" + spark);
    int launch = commands.indexOf("jobs/dealsmith");
    // What is documented before the launcher sets the story up too.
    shell(
        commands.substring(0, launch)
            + """
            "$JAVA" @conf/jvm.options -Xmx2g $SHORT_LIVED -Dspark.sql.codegen.wholeStage=false \\
              -Dlog4j2.configurationFile=conf/log4j2.properties \\
              -Dspark.databricks.delta.snapshotPartitions=1 \\
              -Dspark.hadoop.hive.exec.dynamic.partition.mode=nonstrict $DEALSMITH_JAVA_OPTS \\
              -cp "target/dealsmith.jar:$DEALSMITH_SPARK_JARS/*:$TESTS" \\
              dealsmith.system.TableStory $FORMAT "$TABLE" $WHOLE
            """,
        Map.of(
            "JAVA",
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "SHORT_LIVED",
            Child.SHORT_LIVED,
            "TESTS",
            place(TableStory.class) + ":" + place(Assertions.class),
            "FORMAT",
            format,
            "WHOLE",
            String.valueOf(Wide.isOn() || format.equals("iceberg")),
            "TABLE",
            table));
    if (commands.equals(written)) {
      assertThat(shell(written, Map.of()))
          .contains("2 done, 0 skipped")
          .doesNotContain("WARN", "\tat ");
      JsonNode night = Cli.json(folder.resolve("out/" + format + "/date=2026-01-05/summary.json"));
      assertThat(night.at("/ad_units/0/proposal/today").asDouble()).isCloseTo(0.024, within(1e-12));
    }
  }

  private static String documented(String format) throws IOException {
    return Pattern.compile("(?s)```sh\\n(mvn [^\\n]* -P " + format + "-.*?)```")
        .matcher(Files.readString(Path.of("docs/running/tables.md")))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private String shell(String commands, Map<String, String> environment) throws Exception {
    return new Child(environment, "bash", "-ec", START + commands, folder).exits(0);
  }

  private static Path place(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
