package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Refuses the folders of a table, whose files include rows that it has deleted or replaced. */
final class TableFolders {
  private static final List<String> MARKERS = List.of("_delta_log", ".hoodie", "metadata");
  private static final Pattern ICEBERG_METADATA =
      Pattern.compile("(v\\d+|\\d+-.*)(\\.gz)?\\.metadata\\.json(\\.gz)?|version-hint\\.text");

  /** How stores say that something may not be seen. Not all have a type for it. */
  private static final Pattern DENIED =
      Pattern.compile("(?i)denied|forbidden|AccessControl|permission|authoriz|\\b403\\b");

  private final Storage storage;
  private final boolean allowed;
  private final Set<Path> checked = new HashSet<>();

  TableFolders(Storage storage, boolean allowed) {
    this.storage = storage;
    this.allowed = allowed;
  }

  /** Refuses a path that lies anywhere under a table's folder. A failing store is thrown. */
  void checkAbove(Path path) throws IOException {
    for (Path folder = path.getParent();
        !allowed && folder != null && checked.add(folder);
        folder = folder.getParent()) {
      for (String name : MARKERS) {
        Path marker = Storage.child(folder, name);
        try {
          if (storage.exists(marker)) {
            isBookkeeping(marker);
          }
        } catch (IOException e) {
          // A user may be allowed to read the log and nothing above it.
          if (!DENIED.matcher(e.toString()).find()) {
            throw e;
          }
        }
      }
    }
  }

  /** Whether an entry is a table's own records. Unless tables are allowed, that is refused. */
  boolean isBookkeeping(Path entry) throws IOException {
    String kind = kind(entry);
    if (kind != null && !allowed) {
      throw DealsmithException.input(
          Storage.shown(entry.getParent())
              + " is "
              + kind
              + " table (it holds "
              + entry.getName()
              + "), so the files under it include rows that the table has deleted or replaced. Read"
              + " it through the catalog, with --input table:NAME. If it was only ever appended to,"
              + " and never compacted, set input.allow-table-folders=true.");
    }
    return kind != null;
  }

  private @Nullable String kind(Path entry) throws IOException {
    return switch (entry.getName()) {
      case "_delta_log" -> "a Delta";
      case ".hoodie" -> "a Hudi";
      case "metadata" ->
          storage.list(entry).stream()
                  .anyMatch(file -> ICEBERG_METADATA.matcher(file.getPath().getName()).matches())
              ? "an Iceberg"
              : null;
      default -> null;
    };
  }
}
