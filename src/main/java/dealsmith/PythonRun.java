package dealsmith;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dealsmith.error.DealsmithException;
import dealsmith.io.config.StoredSettings;
import dealsmith.io.files.Storage;
import dealsmith.io.output.ConsoleReport;
import dealsmith.io.output.ResultFiles;
import dealsmith.io.output.publish.Publisher;
import dealsmith.io.text.Json;
import dealsmith.io.text.TextTable;
import dealsmith.result.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * One run of a command for the Python package, which calls the public members through Py4J. The run
 * has its own thread, so that Python can show its progress and interrupt it.
 */
final class PythonRun {
  private static final String END = "";
  private static final String TABLE = "tables/(.+)\\.parquet";

  private record Outcome(Summary summary, Map<String, byte[]> files) {}

  private final SparkSession spark;
  private final @Nullable String deals;
  private final BlockingQueue<String> progress = new LinkedBlockingQueue<>();
  private final FutureTask<Outcome> task;

  /** Prepares a run, whose arguments are those of {@link Dealsmith#run}. */
  public PythonRun(
      String command,
      Dataset<Row> bids,
      @Nullable String deals,
      @Nullable String config,
      List<String> settings) {
    this.spark = bids.sparkSession();
    this.deals = deals;
    task =
        new FutureTask<>(
            () -> {
              try {
                Summary summary =
                    Dealsmith.run(command, bids, deals, config, settings, progress::add);
                return new Outcome(summary, ResultFiles.of(summary));
              } finally {
                progress.add(END);
              }
            });
  }

  public void start() {
    Thread thread = new Thread(task, "dealsmith");
    thread.setDaemon(true);
    thread.start();
  }

  /** Waits for the next line of progress, which is empty once the run has ended. */
  public String nextProgress() throws InterruptedException {
    return TextTable.plain(progress.take());
  }

  public void cancel() {
    task.cancel(true);
    progress.add(END);
  }

  /** The text of {@code summary.json}. */
  public String summary() {
    return new String(Json.bytes(outcome().summary), UTF_8);
  }

  /** The warnings, as a terminal may show them. */
  public String[] warnings() {
    return outcome().summary.warnings().stream().map(TextTable::plain).toArray(String[]::new);
  }

  /** The text of {@code report.html}, if this kind of result has a report. */
  public @Nullable String report() {
    byte[] page = outcome().files.get(ResultFiles.REPORT);
    return page == null ? null : new String(page, UTF_8);
  }

  /** What the command prints with {@code --details}, less the lines that point to its files. */
  public String text() {
    String folder = "<not written>";
    return ConsoleReport.of(outcome().summary, true, folder, Set.of())
        .lines()
        .filter(line -> !line.contains(folder))
        .collect(joining("\n"));
  }

  public String[] tables() {
    return outcome().files.keySet().stream()
        .filter(file -> file.matches(TABLE))
        .map(file -> file.replaceFirst(TABLE, "$1"))
        .sorted()
        .toArray(String[]::new);
  }

  /** The rows of a file in {@code tables}. They are read here, since no executor could see it. */
  public Dataset<Row> table(String name) {
    byte[] bytes = outcome().files.get("tables/" + name + ".parquet");
    if (bytes == null) {
      throw DealsmithException.usage(
          "This result has no table "
              + name
              + ". Ask for one of "
              + String.join(", ", tables())
              + ".");
    }
    try {
      java.nio.file.Path file = Files.createTempFile("dealsmith", ".parquet");
      try {
        return read(new Path(Files.write(file, bytes).toUri()));
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw Storage.failure("pass the table " + name + " through the driver's temporary folder", e);
    }
  }

  private Dataset<Row> read(Path file) throws IOException {
    StructType schema;
    try (ParquetFileReader footer =
        ParquetFileReader.open(HadoopInputFile.fromPath(file, new Configuration()))) {
      schema =
          new ParquetToSparkSchemaConverter(new SQLConf())
              .convert(footer.getFileMetaData().getSchema());
    }
    List<Row> rows = new ArrayList<>();
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), file).build()) {
      for (Group row = reader.read(); row != null; row = reader.read()) {
        @Nullable Object[] cells = new Object[schema.size()];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = row.getFieldRepetitionCount(i) == 0 ? null : cell(row, i);
        }
        rows.add(RowFactory.create(cells));
      }
    }
    return spark.createDataFrame(rows, schema);
  }

  private static Object cell(Group row, int column) {
    return switch (row.getType().getType(column).asPrimitiveType().getPrimitiveTypeName()) {
      case DOUBLE -> row.getDouble(column, 0);
      case INT64 -> row.getLong(column, 0);
      case BOOLEAN -> row.getBoolean(column, 0);
      default -> row.getString(column, 0);
    };
  }

  /** Publishes the result, and returns a warning for each changed file that was kept. */
  public String[] write(String output) {
    Storage storage = Dealsmith.storage(spark);
    Path folder = storage.resolve(output);
    String experiment = new StoredSettings(outcome().summary).experimentFile();
    for (String read : new String[] {deals == null ? "" : deals, experiment}) {
      if (!read.isEmpty()
          && Stream.of(
                  ResultFiles.SUMMARY,
                  ResultFiles.DEALS,
                  ResultFiles.OFFERS,
                  ResultFiles.EXPERIMENT)
              .anyMatch(name -> storage.resolve(read).equals(new Path(folder, name)))) {
        throw DealsmithException.usage(
            "Writing to "
                + output
                + " would replace "
                + read
                + ", which this run read. Choose another folder.");
      }
    }
    List<String> warnings = new ArrayList<>();
    Publisher publisher =
        new Publisher(storage, folder, warning -> warnings.add(TextTable.plain(warning)));
    publisher.check(outcome().files.keySet());
    publisher.publish(outcome().files);
    return warnings.toArray(String[]::new);
  }

  private Outcome outcome() {
    try {
      return task.get();
    } catch (ExecutionException | InterruptedException e) {
      throw DealsmithException.from(e);
    }
  }
}
