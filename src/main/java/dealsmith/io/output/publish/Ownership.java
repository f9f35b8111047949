package dealsmith.io.output.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Which files of a folder Dealsmith wrote, and so may replace. Each has an empty marker in the
 * bookkeeping, and an empty file cannot be half written.
 */
final class Ownership {
  private static final Pattern OUR_NAMES =
      Pattern.compile(
          "([a-z][a-z-]*/)?([a-z][a-z-]*|README)\\.[a-z]+|term-sheets/[a-z0-9][a-z0-9-]*\\.html");

  private final Storage storage;
  private final Path folder;
  private final Path markers;

  Ownership(Storage storage, Path folder) {
    this.storage = storage;
    this.folder = folder;
    markers = new Path(Publisher.state(folder), "owned");
  }

  List<String> names() throws IOException {
    return storage.list(markers).stream()
        .map(marker -> URLDecoder.decode(marker.getPath().getName(), UTF_8))
        .filter(OUR_NAMES.asMatchPredicate())
        .distinct()
        .toList();
  }

  /** A file under any other name would be written, and then neither shown nor removed. */
  static void requireOurs(Collection<String> names) {
    for (String name : names) {
      if (!OUR_NAMES.matcher(name).matches()) {
        throw new IllegalArgumentException("A result cannot have a file named " + name);
      }
    }
  }

  /** Refuses if any of the names is taken by someone else's file. */
  void requireFree(Collection<String> names) throws IOException {
    for (String name : names) {
      Path file = new Path(folder, name);
      // Another run may rename the marker, or take away the file and then its marker, meanwhile.
      if (storage.exists(file)
          && !storage.exists(oldMarker(name))
          && !storage.exists(marker(name))
          && storage.exists(file)) {
        throw DealsmithException.usage(
            Storage.shown(file)
                + " is in the way, and Dealsmith did not write it there. Move it, or choose another"
                + " --output.");
      }
    }
  }

  void claim(Collection<String> names) throws IOException {
    requireFree(names);
    for (String name : names) {
      if (!storage.exists(marker(name))) {
        storage.write(marker(name), new byte[0]);
      }
    }
  }

  void release(String name) throws IOException {
    storage.of(markers).delete(marker(name), false);
  }

  /**
   * Renames the first release's markers. They ended as their files do, such as in {@code .parquet},
   * so other tools took them for such files.
   */
  void renameOldMarkers() throws IOException {
    for (FileStatus entry : storage.list(markers)) {
      String name = URLDecoder.decode(entry.getPath().getName(), UTF_8);
      if (OUR_NAMES.matcher(name).matches() && entry.getPath().getName().contains(".")) {
        storage.write(marker(name), new byte[0]);
        storage.of(markers).delete(entry.getPath(), false);
      }
    }
  }

  Path marker(String name) {
    return new Path(markers, URLEncoder.encode(name, UTF_8).replace(".", "%2E"));
  }

  private Path oldMarker(String name) {
    return new Path(markers, URLEncoder.encode(name, UTF_8));
  }
}
