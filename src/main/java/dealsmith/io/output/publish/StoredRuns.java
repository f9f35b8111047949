package dealsmith.io.output.publish;

import dealsmith.io.files.Storage;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Reads what runs have left in a folder's bookkeeping on a store. Changes nothing. */
final class StoredRuns {
  /** Starts the name of a folder, inside a run's own, through which files move to the top. */
  static final String STAGED = "_copy-";

  /** An empty file in a run's folder, written once the top was seen to show that run. */
  static final String SHOWN = "_shown";

  private final Storage storage;
  private final Path folder;
  private final Path runs;

  StoredRuns(Storage storage, Path folder) {
    this.storage = storage;
    this.folder = folder;
    runs = new Path(Publisher.state(folder), "runs");
  }

  /** The file that names the last whole result. */
  Path pointer() {
    return new Path(Publisher.state(folder), "latest");
  }

  /** A run whose folder sorts after all that are there. */
  StoredRun next(List<String> names) throws IOException {
    long last =
        storage.list(runs).stream()
            .map(run -> run.getPath().getName())
            .filter(name -> name.matches("\\d{10}-.*"))
            .mapToLong(name -> Long.parseLong(name.substring(0, 10)))
            .max()
            .orElse(0);
    String name = String.format(Locale.ROOT, "%010d-%s", last + 1, UUID.randomUUID());
    return new StoredRun(new Path(runs, name), names, /* plainNames= */ false);
  }

  /** The newest run that is whole. */
  Optional<StoredRun> newest() throws IOException {
    List<FileStatus> all = storage.list(runs);
    for (int i = all.size() - 1; i >= 0; i--) {
      Optional<StoredRun> whole = whole(all.get(i).getPath());
      if (whole.isPresent()) {
        return whole;
      }
    }
    return Optional.empty();
  }

  private Optional<StoredRun> whole(Path run) throws IOException {
    return storage
        .readIfPresent(new Path(run, StoredRun.LIST))
        .flatMap(list -> StoredRun.parse(run, list));
  }

  /** Whether any whole run that is still stored has a file of this name with these bytes. */
  boolean anyWrote(String name, byte[] bytes) throws IOException {
    for (FileStatus entry : storage.list(runs)) {
      Optional<StoredRun> run =
          whole(entry.getPath()).filter(found -> found.names().contains(name));
      if (run.isPresent() && storage.holds(run.get().copy(name), bytes)) {
        return true;
      }
    }
    return false;
  }

  /** The folders of older runs, whole or not. */
  List<Path> before(StoredRun run) throws IOException {
    return storage.list(runs).stream()
        .map(FileStatus::getPath)
        .filter(other -> other.compareTo(run.folder()) < 0)
        .toList();
  }

  List<Path> staged(Path run) throws IOException {
    return storage.list(run).stream()
        .map(FileStatus::getPath)
        .filter(entry -> entry.getName().startsWith(STAGED))
        .toList();
  }

  /**
   * Whether exactly one run is stored, it was copied to the output folder, and none of these files
   * has changed since. This opens no file, so a listing can answer it.
   */
  boolean settled(List<String> names) throws IOException {
    List<FileStatus> all = storage.list(runs);
    if (all.size() != 1 || names.isEmpty() || !staged(all.get(0).getPath()).isEmpty()) {
      return false;
    }
    Optional<FileStatus> shown = storage.status(new Path(all.get(0).getPath(), SHOWN));
    if (shown.isEmpty() || !unchangedSince(shown.get(), pointer())) {
      return false;
    }
    for (String name : names) {
      if (!unchangedSince(shown.get(), new Path(folder, name))) {
        return false;
      }
    }
    return true;
  }

  private boolean unchangedSince(FileStatus shown, Path file) throws IOException {
    return storage
        .status(file)
        .filter(status -> status.getModificationTime() <= shown.getModificationTime())
        .isPresent();
  }
}
