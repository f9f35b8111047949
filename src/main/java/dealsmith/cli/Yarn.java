package dealsmith.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.net.URI;
import java.util.Arrays;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/** What is particular to a driver under YARN, told from the properties that Spark gives it. */
final class Yarn {
  private static final String CONFIG = "--config";
  private static final int LINES_REPORTED = 20;

  private final Properties spark;

  Yarn(Properties spark) {
    this.spark = spark;
  }

  /** What fails the application, in words that {@code spark-submit} and YARN's pages repeat. */
  static final class RunFailed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    RunFailed(int code, ByteArrayOutputStream printed) {
      super(
          "Dealsmith ended with exit code " + code + ".\n" + causes(printed.toString(UTF_8)),
          null,
          /* enableSuppression= */ false,
          /* writableStackTrace= */ false);
    }

    private static String causes(String printed) {
      return printed
          .lines()
          .filter(line -> !line.startsWith("[") && !line.startsWith("Warning: "))
          .limit(LINES_REPORTED)
          .collect(Collectors.joining("\n"));
    }
  }

  /** Whether this is an application master, which reports an exit only as one that came early. */
  boolean hostsDriver() {
    return "yarn".equals(spark.getProperty("spark.master"))
        && "cluster".equals(spark.getProperty("spark.submit.deployMode"));
  }

  /**
   * The arguments, with the bare name of a config that {@code --files} ships replaced by where it
   * came from. In client mode YARN gives such files to the executors only.
   */
  String[] locateConfig(String[] args) {
    String[] located = args.clone();
    for (int i = 0; i < args.length; i++) {
      if (i > 0 && args[i - 1].equals(CONFIG)) {
        located[i] = source(args[i]);
      } else if (args[i].startsWith(CONFIG + "=")) {
        located[i] = CONFIG + "=" + source(args[i].substring(CONFIG.length() + 1));
      }
    }
    return located;
  }

  private String source(String name) {
    if (new File(name).exists()) {
      return name;
    }
    return Arrays.stream(spark.getProperty("spark.yarn.dist.files", "").split(","))
        .filter(shipped -> !shipped.isEmpty())
        .map(URI::create)
        .filter(shipped -> name.equals(shippedName(shipped)))
        .map(
            shipped ->
                new Path(shipped.getScheme(), shipped.getAuthority(), shipped.getPath()).toString())
        .findFirst()
        .orElse(name);
  }

  /** A file's own name, unless another follows a {@code #}. */
  private static String shippedName(URI file) {
    return file.getFragment() != null ? file.getFragment() : new Path(file.getPath()).getName();
  }
}
