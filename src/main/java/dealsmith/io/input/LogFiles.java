package dealsmith.io.input;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.input.settings.InputSettings;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The files of a log.
 *
 * @param ignored how many more there were that {@code input.files}, a corrected twin or a later
 *     delivery ruled out
 */
public record LogFiles(List<LogFile> files, int ignored) {
  /** A file. Its length in bytes and its time in epoch milliseconds show whether it has changed. */
  public record LogFile(String uri, long length, long modified) implements Serializable {
    public Path path() {
      return new Path(java.net.URI.create(uri));
    }

    /** The file's name in messages. */
    public String name() {
      return Storage.shown(path());
    }
  }

  /** The files at a path: a file, a folder at any depth, or a glob of either. */
  public static LogFiles at(Storage storage, String input, InputSettings settings) {
    Path path = storage.resolve(input);
    try {
      FileStatus[] roots =
          storage.exists(path)
              ? new FileStatus[] {storage.of(path).getFileStatus(path)}
              : glob(storage, path);
      if (roots.length == 0) {
        throw DealsmithException.input(
            "There is nothing at "
                + input
                + ". Give --input a file, a folder or a quoted glob, or table:NAME for a table.");
      }
      List<FileStatus> found = new ArrayList<>();
      TableFolders tables = new TableFolders(storage, settings.files().allowTableFolders());
      for (FileStatus root : roots) {
        // One file that the user names is read for what it holds.
        if (root.isDirectory() || !root.getPath().equals(path)) {
          tables.checkAbove(root.getPath());
        }
        if (!tables.isBookkeeping(root.getPath())) {
          collect(storage, tables, root, found);
        }
      }
      return choose(found, settings.files());
    } catch (IOException e) {
      throw ReadFailure.listing(input, e);
    }
  }

  private static FileStatus[] glob(Storage storage, Path pattern) throws IOException {
    FileStatus[] matches = storage.of(pattern).globStatus(pattern);
    return Arrays.stream(matches == null ? new FileStatus[0] : matches)
        .filter(match -> !matchedHidden(match.getPath(), pattern))
        .toArray(FileStatus[]::new);
  }

  /** Whether a wildcard, and not the user, chose a hidden name on the way to a path. */
  private static boolean matchedHidden(@Nullable Path path, @Nullable Path pattern) {
    return path != null
        && pattern != null
        && ((hidden(path) && !hidden(pattern))
            || matchedHidden(path.getParent(), pattern.getParent()));
  }

  /** Whether a path is no part of a log: a marker, a checksum, or a file still being written. */
  public static boolean hidden(Path path) {
    String name = path.getName();
    return name.startsWith(".")
        || (name.startsWith("_") && !name.contains("="))
        || name.endsWith("._COPYING_")
        || name.endsWith("_$folder$");
  }

  private static void collect(
      Storage storage, TableFolders tables, FileStatus entry, List<FileStatus> found)
      throws IOException {
    if (!entry.isDirectory()) {
      found.add(entry);
      return;
    }
    for (FileStatus child : storage.of(entry.getPath()).listStatus(entry.getPath())) {
      if (!tables.isBookkeeping(child.getPath()) && !hidden(child.getPath())) {
        collect(storage, tables, child, found);
      }
    }
  }

  private static LogFiles choose(List<FileStatus> found, InputSettings.FileRules rules) {
    GlobPattern wanted;
    try {
      wanted = new GlobPattern(rules.glob());
    } catch (RuntimeException e) {
      throw DealsmithException.usage(
          "Setting input.files is \"" + rules.glob() + "\". Set it to a glob, such as *.parquet.");
    }
    Set<Path> replaced = new HashSet<>();
    for (FileStatus file : found) {
      String original =
          file.getPath()
              .getName()
              .replaceFirst(Pattern.quote(rules.correctedSuffix()) + "(?=\\.|$)", "");
      if (!original.equals(file.getPath().getName())) {
        replaced.add(Storage.child(file.getPath().getParent(), original));
      }
    }
    List<LogFile> files =
        found.stream()
            .filter(
                file ->
                    wanted.matches(file.getPath().getName()) && !replaced.contains(file.getPath()))
            .map(
                file ->
                    new LogFile(
                        file.getPath().toUri().toString(),
                        file.getLen(),
                        file.getModificationTime()))
            .distinct()
            .sorted(Comparator.comparing(LogFile::uri))
            .toList();
    List<LogFile> current = rules.latestDelivery() ? Deliveries.latest(files) : files;
    return new LogFiles(current, found.size() - current.size());
  }
}
