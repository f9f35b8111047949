package dealsmith;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.TableLog;
import dealsmith.io.input.table.Catalog;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.publish.Publisher;
import dealsmith.job.evaluate.EvaluateJob;
import dealsmith.job.replay.DealsFile;
import dealsmith.job.settings.Settings;
import dealsmith.job.settings.SettingsLoader;
import dealsmith.result.Summary;
import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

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
    Settings loaded = loader(bids, settings).load();
    return EvaluateJob.of(log(bids, loaded), loaded, progress -> {});
  }

  /**
   * Does what the {@code offer} command does, and is otherwise like {@link #evaluate}.
   *
   * @throws DealsmithException if a setting or the log is bad
   */
  public static Summary offer(Dataset<Row> bids, String... settings) {
    Settings loaded = loader(bids, settings).forOffers().load();
    return EvaluateJob.around("offer", log(bids, loaded), loaded, DealsFile.NONE, progress -> {});
  }

  private static SettingsLoader loader(Dataset<Row> bids, String... settings) {
    return SettingsLoader.defaults()
        .withPairs(List.of(settings))
        .reading(
            name -> {
              Storage storage =
                  new Storage(bids.sparkSession().sparkContext().hadoopConfiguration());
              try {
                return storage.readText(storage.resolve(name));
              } catch (IOException e) {
                throw DealsmithException.usage(
                    "Cannot read the floors.current file "
                        + name
                        + ": "
                        + DealsmithException.reason(e)
                        + ". Give a path that the driver can read.");
              }
            });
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
    Storage storage = new Storage(spark.sparkContext().hadoopConfiguration());
    new Publisher(storage, storage.resolve(folder)).publish(ResultFiles.of(summary));
  }
}
