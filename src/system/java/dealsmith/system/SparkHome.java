package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Spark installation made of Maven's jars, whose {@code conf} folder is Hadoop's too. */
final class SparkHome {
  final Path folder = Cli.scratch();
  final Map<String, String> environment;

  SparkHome(Path jars, String scala, String defaults) throws IOException {
    environment =
        Map.of(
            "SPARK_HOME",
            folder.toString(),
            "HADOOP_CONF_DIR",
            folder.resolve("conf").toString(),
            "SPARK_SCALA_VERSION",
            scala,
            "SPARK_LOCAL_IP",
            "127.0.0.1",
            "SPARK_LOCAL_HOSTNAME",
            "127.0.0.1");
    Files.createSymbolicLink(folder.resolve("jars"), jars.toAbsolutePath());
    Cli.write(folder.resolve("RELEASE"), "");
    Cli.write(folder.resolve("conf/spark-defaults.conf"), "spark.ui.enabled false\n" + defaults);
    String launch =
        java("SparkSubmit").stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
    Path submit =
        Cli.write(folder.resolve("bin/spark-submit"), "#!/bin/sh\nexec " + launch + " \"$@\"\n");
    assertThat(submit.toFile().setExecutable(true)).isTrue();
  }

  /** The command that starts a class under {@code org.apache.spark.deploy}. */
  List<String> java(String main) {
    return Stream.concat(
            Child.javaCommand().stream(),
            Stream.of(
                "-cp", folder + "/conf:" + folder + "/jars/*", "org.apache.spark.deploy." + main))
        .toList();
  }
}
