package dealsmith.io.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIOException;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.util.functional.FutureIO;

/**
 * A snapshot of folders on an object store. Such a store lists a thousand files of a whole tree in
 * one request, where each question about one path costs up to two.
 */
final class Listing extends FilterFileSystem {
  private final Set<Path> trees = new HashSet<>();
  private final Map<Path, Map<String, FileStatus>> folders = new HashMap<>();
  private final Map<Path, Optional<FileStatus>> elsewhere = new HashMap<>();

  Listing(FileSystem store) {
    super(store);
  }

  /**
   * Lists every file under a folder, once. A folder without files is left to the store to answer
   * for.
   */
  void include(Path root) throws IOException {
    if (trees.contains(root)) {
      return;
    }
    Map<Path, Map<String, FileStatus>> found = new HashMap<>();
    try {
      for (RemoteIterator<LocatedFileStatus> files = fs.listFiles(root, true); files.hasNext(); ) {
        FileStatus entry = files.next();
        while (entry.getPath().depth() > root.depth()) {
          Path parent = entry.getPath().getParent();
          found
              .computeIfAbsent(parent, none -> new TreeMap<>())
              .putIfAbsent(entry.getPath().getName(), entry);
          entry = folder(parent);
        }
      }
    } catch (FileNotFoundException e) {
      return;
    }
    folders.putAll(found);
    trees.add(root);
  }

  private static FileStatus folder(Path path) {
    return new FileStatus(0, true, 1, 0, 0, path);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    return find(path).orElseThrow(() -> new FileNotFoundException("No such file: " + path));
  }

  private Optional<FileStatus> find(Path path) throws IOException {
    if (folders.containsKey(path)) {
      return Optional.of(folder(path));
    }
    if (isCovered(path)) {
      return Optional.ofNullable(
          folders.getOrDefault(path.getParent(), Map.of()).get(path.getName()));
    }
    Optional<FileStatus> known = elsewhere.get(path);
    if (known != null) {
      return known;
    }
    Optional<FileStatus> asked = Storage.status(fs, path);
    elsewhere.put(path, asked);
    return asked;
  }

  private boolean isCovered(Path path) {
    Path parent = path.getParent();
    return parent != null && (folders.containsKey(parent) || isCovered(parent));
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    Map<String, FileStatus> entries = folders.get(path);
    if (entries != null) {
      return entries.values().toArray(FileStatus[]::new);
    }
    return isCovered(path) ? new FileStatus[] {getFileStatus(path)} : fs.listStatus(path);
  }

  /**
   * A file's bytes. The store is asked for the size only if the file has changed since the listing.
   */
  byte[] read(Path file) throws IOException {
    try (InputStream in =
        FutureIO.awaitFuture(fs.openFile(file).withFileStatus(getFileStatus(file)).build())) {
      return in.readAllBytes();
    } catch (PathIOException changed) {
      try (InputStream in = fs.open(file)) {
        return in.readAllBytes();
      }
    }
  }
}
