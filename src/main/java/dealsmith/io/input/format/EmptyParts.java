package dealsmith.io.input.format;

import dealsmith.io.files.Storage;
import dealsmith.io.input.source.FileSplit;
import java.io.EOFException;
import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** Tells a partition without rows, which as plain text has no bytes, from a failed copy. */
final class EmptyParts {
  /** How Spark, Hadoop, Redshift, Hive, Snowflake, DuckDB, BigQuery and Beam number their parts. */
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?i)part[-_.]?([mr]-)?\\d|^\\d{6}_\\d|^data_\\d{1,4}(?!\\d)|0{6}\\d{6}|\\d-of-\\d");

  private static final Pattern NEVER_EMPTY =
      Pattern.compile("(?i)\\.(parquet|parq|orc|avro|gz|bz2|zst|xz)$");

  private EmptyParts() {}

  /** Throws unless a file of no bytes is a text part: numbered as one, or of a finished job. */
  static void require(
      Storage storage, FileSplit split, InputFormat format, Consumer<String> warnings)
      throws IOException {
    Path file = split.path();
    boolean text =
        Set.of(InputFormat.AUTO, InputFormat.CSV, InputFormat.JSON).contains(format)
            && !NEVER_EMPTY.matcher(file.getName()).find();
    if (text && split.liesBeside(storage, "_SUCCESS")) {
      return;
    }
    if (!text || !NUMBERED.matcher(file.getName()).find()) {
      throw new EOFException("it has no bytes");
    }
    warnings.accept(
        "Some numbered parts have no bytes, and were taken for partitions without rows. If a copy"
            + " failed, fetch them again.");
  }
}
