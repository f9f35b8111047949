package dealsmith.io.output.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.io.files.Storage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.conf.Configuration;

/** A second process that publishes, and waits at each step in turn for a test to overtake it. */
public final class RivalRun {
  /** The steps of a publication. */
  public static final int STEPS = 21;

  /** The stores, as both processes reach them. */
  public static final Storage STORAGE = storage();

  private RivalRun() {}

  /** HDFS would otherwise pause for 400 ms on closing most files. */
  private static Storage storage() {
    Configuration configuration = new Configuration();
    configuration.set("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", "5");
    configuration.set("dfs.client.block.write.locateFollowingBlock.retries", "14");
    return new Storage(configuration);
  }

  /** Takes the address under which to publish, and a local folder for the test's signals. */
  public static void main(String[] args) {
    for (int step = 1; step < STEPS; step++) {
      String name = "step" + step;
      AtomicInteger left = new AtomicInteger(step);
      publish(
          args[0] + "/" + name,
          "slow",
          () -> {
            if (left.getAndDecrement() == 0) {
              await(Path.of(args[1], name));
            }
          });
      System.out.println("ended " + name + ".");
    }
    await(Path.of(args[1], "race"));
    race(args[0], "slow");
  }

  private static void await(Path signal) {
    System.out.println("waiting at " + signal.getFileName() + ".");
    while (!Files.exists(signal)) {
      LockSupport.parkNanos(5_000_000);
    }
  }

  /** Publishes to one folder again and again. */
  public static void race(String address, String run) {
    for (int i = 0; i < 10; i++) {
      publish(address + "/race", run, () -> {});
    }
  }

  /** A run's files, each of which holds the run's name. */
  public static List<String> names(String run) {
    return List.of("deals.csv", "tables/deals.parquet", "only-" + run + ".json", "summary.json");
  }

  /** Publishes a run's files. */
  public static void publish(String address, String run, Runnable beforeStep) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    names(run).forEach(name -> files.put(name, run.getBytes(UTF_8)));
    new Publisher(STORAGE, STORAGE.resolve(address), beforeStep).publish(files);
  }
}
