package dealsmith.io.input;

import dealsmith.io.files.Storage;
import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.cursor.SparkRows;
import dealsmith.io.input.format.parquet.ParquetRows;
import dealsmith.io.input.source.FileSplit;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.Partition;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;

/**
 * The files of a {@link BareScan} of plain Parquet, for our own reader, which takes half the time
 * of Spark's. Spark still chooses the files and deals them out to partitions. It also reads any
 * partition in which it might do more than hand over what is stored, such as fill in a column that
 * a file lacks, or widen its type.
 *
 * @param types the name of Spark's type for each column that is read
 */
record ParquetTable(Storage storage, Map<String, String> types) implements Serializable {
  /** With any of these settings or options on, Spark skips or changes what is stored. */
  private static final Pattern SPARK_ALONE =
      Pattern.compile(
          "(?i)(.*\\.)?(ignoreCorruptFiles|int96TimestampConversion|fieldId.read.enabled)");

  /** The given columns of a scan, unless only Spark knows how to read them. */
  static Optional<ParquetTable> of(BareScan bare, List<String> columns) {
    HadoopFsRelation table = bare.scan().relation();
    List<Partition> partitions = bare.batches().partitions();
    // Delta Lake and Hudi extend the format, to drop deleted rows and to map columns.
    if (table.fileFormat().getClass() != ParquetFileFormat.class
        || partitions.isEmpty()
        || !partitions.stream().allMatch(FilePartition.class::isInstance)
        || !Collections.disjoint(columns, List.of(table.partitionSchema().fieldNames()))) {
      return Optional.empty();
    }
    // This has the options that the table was opened with, such as a store's credentials.
    Configuration opened =
        table.sparkSession().sessionState().newHadoopConfWithOptions(table.options());
    for (Map.Entry<String, String> setting : opened) {
      if ("true".equalsIgnoreCase(setting.getValue())
          && SPARK_ALONE.matcher(setting.getKey()).matches()) {
        return Optional.empty();
      }
    }
    Map<String, String> types = new LinkedHashMap<>();
    columns.forEach(
        name -> types.put(name, bare.scan().schema().apply(name).dataType().simpleString()));
    return Optional.of(new ParquetTable(new Storage(opened), types));
  }

  /** The pieces of files that one of the scan's partitions holds. */
  static List<FileSplit> splits(Partition partition) {
    return Arrays.stream(((FilePartition) partition).files())
        .map(
            file ->
                new FileSplit(
                    file.filePath().toUri().toString(),
                    file.fileSize(),
                    file.start(),
                    file.start() + file.length()))
        .toList();
  }

  /** Whether a file stores each of the columns just as the table has it. */
  boolean storesAsItIs(FileSplit split) {
    try (ParquetRows file = ParquetRows.asInSpark(storage, split)) {
      return types.entrySet().stream()
          .allMatch(column -> file.sparkType(column.getKey()).equals(column.getValue()));
    } catch (IOException | RuntimeException e) {
      // Spark reads the file instead, and says what is wrong with it.
      return false;
    }
  }

  /** A file's rows, without the columns that the table does not have. */
  SourceCursor open(FileSplit split) throws IOException {
    ParquetRows file = ParquetRows.asInSpark(storage, split);
    return new SourceCursor() {
      @Override
      public String format() {
        return SparkRows.FORMAT;
      }

      @Override
      public List<String> columns() {
        return List.copyOf(types.keySet());
      }

      @Override
      public Batch batches(List<String> columns) {
        return file.batches(columns);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
