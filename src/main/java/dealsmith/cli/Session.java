package dealsmith.cli;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.files.TextDecoder;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.FileLog;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.TableLog;
import dealsmith.io.input.format.InputFormat;
import dealsmith.io.input.row.BidRows;
import dealsmith.job.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Spark, started when first needed, and the logs and config files that are found through it. */
final class Session implements AutoCloseable {
  private static final String TABLE = "table:";

  private @Nullable JavaSparkContext spark;
  private boolean started;

  /** The context, with all that was submitted left as it is. */
  JavaSparkContext spark() {
    if (spark == null) {
      started = SparkEnv.get() == null;
      quieten();
      spark =
          JavaSparkContext.fromSparkContext(
              SparkContext.getOrCreate(
                  new SparkConf()
                      .setIfMissing("spark.master", "local[*]")
                      .setIfMissing("spark.app.name", "Dealsmith")));
    }
    return spark;
  }

  /**
   * Lowers Spark's log to warnings, unless the user has set up logging. By default it logs every
   * task.
   */
  private static void quieten() {
    boolean configured =
        Stream.of(
                    "log4j2.configurationFile",
                    "log4j.configurationFile",
                    "log4j.configuration",
                    "spark.log.level")
                .anyMatch(key -> System.getProperty(key) != null)
            || Stream.of("properties", "xml")
                .anyMatch(type -> ClassLoader.getSystemResource("log4j2." + type) != null);
    if (!configured) {
      org.apache.logging.log4j.core.config.Configurator.setRootLevel(
          org.apache.logging.log4j.Level.WARN);
    }
  }

  static boolean isTable(String input) {
    return input.startsWith(TABLE);
  }

  Storage storage() {
    return new Storage(spark().hadoopConfiguration());
  }

  /** The name of the table that {@code --input} gives, unless it gives a path. */
  static Optional<String> table(String input, Settings settings) {
    return isTable(input) || settings.input().format() == InputFormat.TABLE
        ? Optional.of(input.replaceFirst("^" + TABLE, ""))
        : Optional.empty();
  }

  /** The log at {@code --input}: files, or a table. */
  BidLog log(String input, Settings settings) {
    long seed = settings.sampling().seed();
    Optional<String> table = table(input, settings);
    if (table.isPresent()) {
      spark();
      return TableLog.named(table.get(), settings.input(), seed);
    }

    if (!settings.input().tableFilter().isBlank()) {
      throw DealsmithException.usage(
          "Setting input.table-filter is for tables, and "
              + input
              + " is a path. Use input.filter instead.");
    }
    return new FileLog(
        spark(),
        input,
        LogFiles.at(storage(), input, settings.input()),
        new FileLog.Opening(storage(), settings.input(), new BidRows.Options(seed, null)));
  }

  /** The text of a file: from this machine, from what {@code --files} shipped, or from Hadoop. */
  String text(String name) throws IOException {
    File local = new File(name);
    if (!local.exists() && !name.contains(":") && !local.isAbsolute()) {
      spark();
      local = new File(SparkFiles.get(name));
    }
    return local.exists()
        ? TextDecoder.readAll(Files.newInputStream(local.toPath()))
        : storage().readText(storage().resolve(name));
  }

  @Override
  public void close() {
    if (spark != null && started) {
      spark.stop();
    }
  }
}
