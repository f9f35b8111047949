package dealsmith.io.input.format;

import dealsmith.io.files.Storage;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.format.csv.DelimitedRows;
import dealsmith.io.input.format.json.JsonRows;
import dealsmith.io.input.format.parquet.ParquetRows;
import dealsmith.io.input.source.FileSplit;
import dealsmith.io.input.source.LogSource;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The values of {@code input.format}, in the order in which a file is tried. Each file is opened in
 * its own format, so the files of one log may differ in any way.
 */
@SuppressWarnings("ImmutableEnumChecker") // The fields are references to static methods.
public enum InputFormat {
  /** The first of the others that recognises the file. */
  AUTO(source -> false, InputFormat::detect),
  PARQUET(ParquetRows::recognises, source -> new ParquetRows(source.storage(), source.split())),
  ORC(OrcRows::recognises, OrcRows::new),
  AVRO(AvroRows::recognises, AvroRows::open),
  JSON(JsonRows::recognises, JsonRows::open),
  /** Any delimited text. It takes whatever is left, so a new format goes above it. */
  CSV(source -> true, DelimitedRows::open),
  /** No file at all: Spark reads a table of its catalog. */
  TABLE(source -> false, InputFormat::detect);

  private interface Recogniser {
    boolean recognises(LogSource source) throws IOException;
  }

  private interface Opener {
    @Nullable SourceCursor open(LogSource source) throws IOException;
  }

  private final Recogniser recogniser;
  private final Opener opener;

  InputFormat(Recogniser recogniser, Opener opener) {
    this.recogniser = recogniser;
    this.opener = opener;
  }

  /**
   * Opens a split. Of a file that cannot be read in pieces, the first split reads all, and the
   * others give null. So does an empty part.
   *
   * @param warnings takes remarks on how the file was read
   */
  public @Nullable SourceCursor open(
      Storage storage, FileSplit split, LogSource.Hints hints, Consumer<String> warnings)
      throws IOException {
    if (split.length() == 0) {
      EmptyParts.require(storage, split, this, warnings);
      return null;
    }
    return opener.open(new LogSource(storage, split, hints, warnings));
  }

  private static @Nullable SourceCursor detect(LogSource source) throws IOException {
    for (InputFormat format : values()) {
      if (format.recogniser.recognises(source)) {
        return format.opener.open(source);
      }
    }
    throw new AssertionError("CSV recognises every file");
  }
}
