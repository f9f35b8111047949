package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.LogFiles.LogFile;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.Mapping;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.source.FileSplit;
import dealsmith.io.input.source.LogSource;
import dealsmith.io.spark.JavaSerialized;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.jspecify.annotations.Nullable;

/** A log kept in files. Each file is opened in a task, and read by its own format and columns. */
public final class FileLog implements BidLog {
  private static final long TASK_BYTES = 128L << 20;

  /** What opening a file costs, as bytes read. */
  private static final long OPEN_COST = 16 << 10;

  private final JavaSparkContext spark;
  private final String name;
  private final LogFiles files;
  private final Opening opening;

  /** All that a task needs to open a split. */
  public record Opening(Storage storage, InputSettings settings, BidRows.Options options)
      implements Serializable {
    /** The bids of one whole file, with timestamps. */
    public BidStream stream(LogFile file) {
      return stream(List.of(whole(file)), 1, new Mapping(settings, true));
    }

    private BidStream stream(List<FileSplit> splits, double share, Mapping mapping) {
      return new BidStream(
          splits.stream()
              .map(
                  split ->
                      new BidStream.Pending(
                          Storage.shown(split.path()),
                          split,
                          true,
                          tally -> open(split, mapping, tally)))
              .toList(),
          share);
    }

    private @Nullable BidRows open(FileSplit split, Mapping mapping, RowCounts tally)
        throws IOException {
      InputSettings.Text text = settings.text();
      LogSource.Hints hints =
          new LogSource.Hints(
              text.encoding(), text.delimiter(), text.header(), text.jsonLayout(), mapping.names());
      SourceCursor rows = settings.format().open(storage, split, hints, tally::warn);
      if (rows == null) {
        return null;
      }
      if (rows.columns().isEmpty() && !rows.schemaless()) {
        rows.close();
        return null;
      }
      return BidRows.open(
          new BidRows.Source(
              Storage.shown(split.path()), rows, PartitionFolders.columns(split.path())),
          mapping,
          options,
          tally);
    }
  }

  private record Task(List<FileSplit> splits, double share) implements Serializable {}

  public FileLog(JavaSparkContext spark, String name, LogFiles files, Opening opening) {
    if (files.files().isEmpty()) {
      String remedy =
          files.ignored() == 0
              ? "Point --input at the log's files."
              : "None of its "
                  + files.ignored()
                  + " files matches input.files = \""
                  + opening.settings.files().glob()
                  + "\". "
                  + opening.settings.hint();
      throw DealsmithException.input(
          (name + " is empty: it has no files to read. " + remedy).strip());
    }
    this.spark = spark;
    this.name = name;
    this.files = files;
    this.opening = opening;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public LogFiles files() {
    return files;
  }

  @Override
  public <T> JavaRDD<T> read(FlatMapFunction<BidStream, T> task) {
    Opening how = opening;
    List<JavaSerialized<Task>> tasks = tasks().stream().map(JavaSerialized::new).toList();
    return WholeAuctions.read(
        spark.parallelize(tasks, tasks.size()),
        how.settings,
        how.options.days() != null,
        (partition, mapping) -> {
          Task own = partition.next().content();
          return how.stream(own.splits, own.share, mapping);
        },
        task);
  }

  @Override
  public BidStream head() {
    return opening.stream(
        files.files().stream().map(FileLog::whole).toList(),
        1,
        new Mapping(opening.settings, true));
  }

  @Override
  public BidLog without(Set<String> names) {
    List<LogFile> rest =
        files.files().stream().filter(file -> !names.contains(file.name())).toList();
    if (rest.isEmpty()) {
      throw DealsmithException.input(
          "No file of "
              + name
              + " can be read: "
              + new TreeSet<>(names).first()
              + " and any others are damaged. Fetch them again.");
    }
    return new FileLog(spark, name, new LogFiles(rest, files.ignored()), opening);
  }

  /** Deals the splits out, largest first, to tasks of about equal size. */
  private List<Task> tasks() {
    List<FileSplit> splits =
        files.files().stream()
            .flatMap(this::splits)
            .sorted(Comparator.comparing(FileLog::cost).reversed())
            .toList();
    long total = splits.stream().mapToLong(FileLog::cost).sum();
    int cores = spark.defaultParallelism();
    int count = (int) Math.min(splits.size(), (total / TASK_BYTES / cores + 1) * cores);
    List<List<FileSplit>> bins =
        Stream.<List<FileSplit>>generate(ArrayList::new).limit(count).toList();
    long[] loads = new long[count];
    java.util.Queue<Integer> lightest =
        new java.util.PriorityQueue<>(
            Comparator.<Integer>comparingLong(bin -> loads[bin]).thenComparing(bin -> bin));
    IntStream.range(0, count).forEach(lightest::add);
    for (FileSplit split : splits) {
      int bin = lightest.remove();
      bins.get(bin).add(split);
      loads[bin] += cost(split);
      lightest.add(bin);
    }
    return IntStream.range(0, count)
        .mapToObj(bin -> new Task(bins.get(bin), (double) loads[bin] / total))
        .toList();
  }

  private Stream<FileSplit> splits(LogFile file) {
    long size = opening.settings.files().splitSize();
    if (size == 0 || file.length() <= size || file.uri().matches(".*\\.(gz|bz2|zst|xz|avro)")) {
      return Stream.of(whole(file));
    }
    long piece = file.length() / ((file.length() - 1) / size + 1) + 1;
    return Stream.iterate(0L, start -> start < file.length(), start -> start + piece)
        .map(
            start ->
                new FileSplit(
                    file.uri(), file.length(), start, Math.min(file.length(), start + piece)));
  }

  private static FileSplit whole(LogFile file) {
    return new FileSplit(file.uri(), file.length(), 0, file.length());
  }

  private static long cost(FileSplit split) {
    return split.end() - split.start() + OPEN_COST;
  }
}
