package dealsmith.job.sample;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.io.files.Storage;
import dealsmith.io.input.BidLog;
import dealsmith.io.input.BidStream;
import dealsmith.io.input.LogFiles;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;

/**
 * The log of a window of days, whose scans are kept from night to night. A day is read once, and
 * its sums and sampled rows are stored in a folder of their own. Later windows load those instead.
 *
 * <p>The folders only save time. If one is lost, damaged or cannot be written, the log is read as a
 * whole.
 *
 * @param whole the log of all the days
 * @param days each day's log, by a name that changes whenever its files or the settings do
 * @param mostDays how many days a window can have, which share the budget of rows
 */
public record KeptDays(
    BidLog whole, Map<String, BidLog> days, int mostDays, Storage storage, Path root)
    implements BidLog {
  /** Written last, with the number of a day's parts. */
  private static final String COMPLETE = "_PARTS";

  /** A stored scan holds nothing but our own classes and the JDK's plain ones. */
  private static final String CLASSES = "dealsmith.**;java.lang.*;java.util.*;java.time.*;!*";

  /** The scan of the window. */
  Scan scan(ScanTask.Retention retention) {
    try {
      for (FileStatus entry : storage.list(root)) {
        if (!days.containsKey(entry.getPath().getName())) {
          storage.of(root).delete(entry.getPath(), true);
        }
      }
      ScanTask.Retention daily =
          new ScanTask.Retention(
              retention.least(), retention.budget() / mostDays, retention.adUnits());
      List<String> parts = new ArrayList<>();
      for (Map.Entry<String, BidLog> day : days.entrySet()) {
        Path folder = new Path(root, day.getKey());
        int count = parts(folder, day.getValue(), daily);
        IntStream.range(0, count)
            .forEach(part -> parts.add(part(folder, part, count).toUri().toString()));
      }
      Storage store = storage;
      JavaSparkContext spark = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate());
      return new Scan(
          whole,
          retention,
          spark.parallelize(parts, parts.size()).flatMap(part -> load(store, part)));
    } catch (Exception e) {
      // Spark throws checked exceptions without declaring them. A fault of the log shows again
      // below.
      discard();
      return new Scan(whole, retention);
    }
  }

  /** How many parts a day's stored scan has. The day is scanned first if there is none. */
  private int parts(Path folder, BidLog day, ScanTask.Retention retention) throws IOException {
    Path complete = new Path(folder, COMPLETE);
    Optional<byte[]> known = storage.readIfPresent(complete);
    if (known.isPresent()) {
      return Integer.parseInt(new String(known.get(), UTF_8));
    }
    Storage store = storage;
    String address = folder.toUri().toString();
    JavaRDD<JavaSerialized<ScanTask.Batch>> scanned =
        day.read(bids -> new ScanTask(bids, retention));
    int count = scanned.getNumPartitions();
    List<Boolean> sound =
        SparkJobs.collect(
            "Read and keep " + day.name(),
            scanned.mapPartitionsWithIndex(
                (part, batches) ->
                    List.of(
                            new JavaSerialized<>(
                                save(
                                    store,
                                    part(new Path(URI.create(address)), part, count),
                                    batches)))
                        .iterator(),
                false));
    if (sound.contains(false)) {
      throw new IOException(day.name() + " has a file that cannot be read");
    }
    storage.write(complete, String.valueOf(sound.size()).getBytes(UTF_8));
    return sound.size();
  }

  /** Runs on different numbers of cores divide a day differently, so their parts must not mix. */
  private static Path part(Path folder, int number, int count) {
    return new Path(folder, "part-" + number + "-of-" + count);
  }

  /** Stores one task's batches, and says whether it read all its files to the end. */
  private static boolean save(
      Storage storage, Path file, Iterator<JavaSerialized<ScanTask.Batch>> batches)
      throws IOException {
    boolean sound = true;
    Path draft = file.suffix("." + UUID.randomUUID());
    try (ObjectOutputStream out =
        new ObjectOutputStream(new BufferedOutputStream(storage.create(draft)))) {
      while (batches.hasNext()) {
        ScanTask.Batch batch = batches.next().content();
        RowCounts tally = batch.overview().tally();
        sound &= tally.refusal().isEmpty() && tally.damaged().isEmpty();
        out.writeObject(batch);
        out.reset();
      }
      out.writeObject(null);
    }
    storage.replace(file, draft);
    return sound;
  }

  private static Iterator<JavaSerialized<ScanTask.Batch>> load(Storage storage, String part)
      throws IOException, ClassNotFoundException {
    Path file = new Path(URI.create(part));
    List<JavaSerialized<ScanTask.Batch>> batches = new ArrayList<>();
    try (ObjectInputStream in =
        new ObjectInputStream(new BufferedInputStream(storage.of(file).open(file)))) {
      in.setObjectInputFilter(ObjectInputFilter.Config.createFilter(CLASSES));
      for (Object next = in.readObject(); next != null; next = in.readObject()) {
        batches.add(new JavaSerialized<>((ScanTask.Batch) next));
      }
    }
    return batches.iterator();
  }

  private void discard() {
    try {
      storage.of(root).delete(root, true);
    } catch (IOException e) {
      // The next night tries again, and publishing reports a store that fails.
    }
  }

  @Override
  public String name() {
    return whole.name();
  }

  @Override
  public <T> JavaRDD<T> read(FlatMapFunction<BidStream, T> task) {
    return whole.read(task);
  }

  @Override
  public BidStream head() {
    return whole.head();
  }

  @Override
  public BidLog without(Set<String> files) {
    return whole.without(files);
  }

  @Override
  public LogFiles files() {
    return whole.files();
  }
}
