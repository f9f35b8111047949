package dealsmith.io.input.source;

import dealsmith.io.files.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A split that is about to be read, with all that a format needs to recognise and to open it. */
public final class LogSource {
  private final Storage storage;
  private final FileSplit split;
  private final Hints hints;
  private final byte[] magic;
  private final TextFile text;

  /**
   * What the settings say about text; null means that it is detected.
   *
   * @param header the names of the columns, if the file has none
   * @param wanted the names that a header line is recognised by
   */
  public record Hints(
      @Nullable String encoding,
      @Nullable Character delimiter,
      List<String> header,
      JsonLayout jsonLayout,
      List<String> wanted) {}

  /** Reads the file's first bytes. Remarks on how it is read go to {@code warnings}. */
  public LogSource(Storage storage, FileSplit split, Hints hints, Consumer<String> warnings)
      throws IOException {
    this.storage = storage;
    this.split = split;
    this.hints = hints;
    try (InputStream in = split.open(storage)) {
      magic = in.readNBytes(8);
    }
    text = new TextFile(storage, split, magic, hints.encoding, warnings);
  }

  public Storage storage() {
    return storage;
  }

  public FileSplit split() {
    return split;
  }

  public Hints hints() {
    return hints;
  }

  /** The same split, decompressed and decoded. */
  public TextFile text() {
    return text;
  }

  /**
   * Whether the file's first eight bytes start as a pattern says, or its name has an extension. The
   * name counts too, so that a damaged file is reported as what it should have been.
   */
  public boolean looksLike(String magicPattern, String extension) {
    return new String(magic, StandardCharsets.ISO_8859_1).matches("(?s)" + magicPattern + ".*")
        || split.path().getName().endsWith(extension);
  }
}
