package dealsmith;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.TableLog;
import dealsmith.io.input.table.Catalog;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.publish.Publisher;
import dealsmith.job.evaluate.EvaluateJob;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.replay.ReplayJob;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Summary;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Dealsmith as a library, for code that is already inside a Spark job.
 *
 * <p>The supported Java API is this class, the accessors of the records in {@code
 * dealsmith.result}, and {@link DealsmithException}. Everything else is internal.
 */
public final class Dealsmith {
  private Dealsmith() {}

  /**
   * Does what the {@code evaluate} command does, and writes nothing. The caller's session and its
   * settings are left as they are.
   *
   * @param bids the log, with its columns mapped by {@code input.columns}
   * @param settings each as {@code key=value}, as for {@code --set}
   * @throws DealsmithException if a setting or the log is bad
   */
  public static Summary evaluate(Dataset<Row> bids, String... settings) {
    return quietly("evaluate", bids, null, settings);
  }

  /**
   * Does what the {@code plan} command does, and is otherwise like {@link #evaluate}. The setting
   * {@code experiment.file} takes the place of {@code --experiment}.
   *
   * @throws DealsmithException if a setting or the log is bad
   */
  public static Summary plan(Dataset<Row> bids, String... settings) {
    return quietly("plan", bids, null, settings);
  }

  /**
   * The same as {@code plan --deals}, which carries on from an {@code offers.csv}.
   *
   * @throws DealsmithException if a setting, the sheet or the log is bad
   */
  public static Summary plan(Dataset<Row> bids, Path deals, String... settings) {
    return quietly("plan", bids, deals.toString(), settings);
  }

  /**
   * Does what the {@code offer} command does, and is otherwise like {@link #evaluate}.
   *
   * @throws DealsmithException if a setting or the log is bad
   */
  public static Summary offer(Dataset<Row> bids, String... settings) {
    return quietly("offer", bids, null, settings);
  }

  /**
   * Does what the {@code replay} command does, and is otherwise like {@link #plan}.
   *
   * @param deals the {@code summary.json}, {@code deals.csv} or {@code offers.csv} of an earlier
   *     run
   * @throws DealsmithException if a setting, that file or the log is bad
   */
  public static Summary replay(Dataset<Row> bids, Path deals, String... settings) {
    return quietly("replay", bids, deals.toString(), settings);
  }

  private static Summary quietly(
      String command, Dataset<Row> bids, @Nullable String deals, String... settings) {
    try {
      return run(command, bids, deals, null, List.of(settings), progress -> {});
    } catch (Exception e) {
      // Spark wraps what a task threw in a checked exception that it does not declare.
      throw DealsmithException.from(e);
    }
  }

  /** Runs a command, given what its {@code --deals}, {@code --config} and {@code --set} would. */
  static Summary run(
      String command,
      Dataset<Row> bids,
      @Nullable String deals,
      @Nullable String config,
      List<String> settings,
      Consumer<String> progress) {
    Storage storage = storage(bids.sparkSession());
    SettingsLoader loader =
        SettingsLoader.of(
            config,
            settings,
            name -> storage.readText(storage.resolve(name)),
            "Give a path that the driver can read.");
    if (command.equals("evaluate")) {
      Settings loaded = loader.load();
      return EvaluateJob.of(log(bids, loaded), loaded, progress);
    }
    if (command.equals("replay")) {
      DealsFile earlier = DealsFile.read(storage, storage.resolve(requireNonNull(deals)));
      Settings loaded = earlier.settingsUnder(loader);
      return ReplayJob.of(earlier, log(bids, loaded), loaded, progress);
    }
    DealsFile sheet =
        deals == null ? DealsFile.NONE : DealsFile.readOffers(storage, storage.resolve(deals));
    Settings loaded =
        (command.equals("plan") ? loader.forPlan() : loader.forOffers())
            .loadAfter(sheet.settings());
    return EvaluateJob.around(command, log(bids, loaded), loaded, sheet, progress);
  }

  static Storage storage(SparkSession spark) {
    return new Storage(spark.sparkContext().hadoopConfiguration());
  }

  private static TableLog log(Dataset<Row> bids, Settings settings) {
    String name = "the Dataset";
    return new TableLog(
        name,
        Catalog.within(name, bids, settings.input().tableFilter()),
        settings.input(),
        settings.sampling().seed());
  }

  /**
   * Writes a summary to a folder on any Hadoop file system, with its report and exports, as the
   * {@code evaluate} command does. A file there that someone has changed is kept under another
   * name, with a warning in the log {@code dealsmith}.
   *
   * @throws DealsmithException if the folder cannot be written
   */
  public static void write(Summary summary, SparkSession spark, String folder) {
    Storage storage = storage(spark);
    new Publisher(storage, storage.resolve(folder)).publish(ResultFiles.of(summary));
  }
}
