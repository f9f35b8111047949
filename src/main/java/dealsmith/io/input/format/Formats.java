package dealsmith.io.input.format;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.cursor.RowCursor;
import dealsmith.io.input.format.csv.DelimitedRows;
import dealsmith.io.input.format.csv.Header;
import dealsmith.io.input.format.json.JsonRows;
import dealsmith.io.input.format.parquet.ParquetRows;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.settings.InputSettings.Format;
import dealsmith.io.input.settings.InputSettings.JsonLayout;
import dealsmith.io.input.source.FileSplit;
import dealsmith.io.input.source.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens a piece of a file in its own format, so that files of one log may differ in any way. */
public final class Formats {
  private Formats() {}

  /**
   * Opens a split. Of a file that cannot be read in pieces, the first split reads all, and the
   * others give null. So does an empty part.
   *
   * @param wanted the names that a header line is recognised by
   * @param warnings takes remarks on how the file was read
   */
  public static @Nullable RowCursor open(
      Storage storage,
      FileSplit split,
      InputSettings settings,
      List<String> wanted,
      Consumer<String> warnings)
      throws IOException {
    if (split.length() == 0) {
      EmptyParts.require(storage, split, settings.format(), warnings);
      return null;
    }
    byte[] magic;
    try (InputStream in = split.open(storage)) {
      magic = in.readNBytes(8);
    }
    Format format =
        settings.format() == Format.AUTO
            ? binaryFormat(split.path().getName(), magic)
            : settings.format();
    return switch (format) {
      case PARQUET -> new ParquetRows(storage, split);
      case ORC -> new OrcRows(storage, split);
      case AVRO -> split.start() > 0 ? null : new AvroRows(storage, split);
      default ->
          text(
              new TextFile(storage, split, magic, settings.text().encoding(), warnings),
              settings,
              wanted);
    };
  }

  /** The name counts too, so that a damaged file is reported as what it should have been. */
  private static Format binaryFormat(String name, byte[] magic) {
    String head = new String(magic, StandardCharsets.ISO_8859_1);
    if (head.startsWith("PAR1") || name.endsWith(".parquet")) {
      return Format.PARQUET;
    }
    if (head.matches("(?s)ORC[^A-Za-z_].*") || name.endsWith(".orc")) {
      return Format.ORC;
    }
    return head.startsWith("Obj\1") || name.endsWith(".avro") ? Format.AVRO : Format.AUTO;
  }

  private static @Nullable RowCursor text(
      TextFile file, InputSettings settings, List<String> wanted) throws IOException {
    if (file.readElsewhere()) {
      return null;
    }
    String head = file.head();
    if (head.indexOf(0) >= 0) {
      throw DealsmithException.input(
          "it is not Parquet, ORC, Avro or text. Unpack a zip file, save a spreadsheet as CSV, or"
              + " leave the file out with input.files.");
    }
    boolean json =
        settings.format() == Format.JSON
            || (settings.format() == Format.AUTO
                && (settings.text().jsonLayout() != JsonLayout.PLAIN
                    || head.stripLeading().startsWith("{")
                    || JsonRows.isDocument(head)));
    return json
        ? JsonRows.open(file, head, settings.text().jsonLayout())
        : new DelimitedRows(file, Header.of(head, settings.text(), wanted), wanted);
  }
}
