package dealsmith.job.sample;

import dealsmith.io.files.Storage;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.FileLog;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** Reads logs into profiles. */
final class Profiles {
  private Profiles() {}

  static LogProfile of(Path input, String... pairs) {
    return of(input, SettingsLoader.defaults().withPairs(List.of(pairs)).load());
  }

  static LogProfile of(Path input, Settings settings) {
    return LogProfile.of(log(input, settings.input()), settings, true);
  }

  static BidLog log(Path input, InputSettings how) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(Cli.spark().sparkContext());
    Storage storage = new Storage(spark.hadoopConfiguration());
    return new FileLog(
        spark,
        "log",
        LogFiles.at(storage, input.toString(), how),
        new FileLog.Opening(storage, how, new BidRows.Options(1, null)));
  }
}
