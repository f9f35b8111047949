package dealsmith.io.output.publish;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.slf4j.LoggerFactory;

/**
 * Replaces a set of files in a folder, all or nothing, and touches no file that it did not write. A
 * file that the user has changed is first kept as a copy: see {@link EditedFiles}.
 *
 * <p>Its own bookkeeping lies in a hidden folder beside them. A local disk gets a {@link
 * LinkCommit}. Anything else gets a {@link CopyCommit}. Neither renames a folder or leaves a lock
 * behind.
 */
public final class Publisher {
  private final Storage storage;
  private final Path folder;
  private final Ownership ownership;
  private final EditedFiles edited;
  private final Runnable beforeStep;

  /** A publisher for a caller with no console, which warns of kept files in the log. */
  public Publisher(Storage storage, Path folder) {
    this(storage, folder, Publisher::proceed);
  }

  /** A publisher that gives a warning for each changed file that it keeps. */
  public Publisher(Storage storage, Path folder, Consumer<String> warnings) {
    this(storage, folder, warnings, Publisher::proceed);
  }

  /** Runs before each change to the folder. The system tests stop a process here to kill it. */
  private static void proceed() {}

  /** With something to run before each change to the folder, which lets tests fail there. */
  Publisher(Storage storage, Path folder, Runnable beforeStep) {
    this(
        storage, folder, warning -> LoggerFactory.getLogger("dealsmith").warn(warning), beforeStep);
  }

  private Publisher(Storage storage, Path folder, Consumer<String> warnings, Runnable beforeStep) {
    this.storage = storage;
    this.folder = folder;
    this.beforeStep = beforeStep;
    ownership = new Ownership(storage, folder);
    edited = new EditedFiles(storage, folder, warnings);
  }

  /** The hidden folder of bookkeeping inside an output folder. */
  public static Path state(Path folder) {
    return new Path(folder, ".dealsmith");
  }

  /** Refuses, before a long run, a folder where these files could not be published. */
  public void check(Collection<String> names) {
    attempt(
        () -> {
          if (storage.exists(folder) && !storage.of(folder).getFileStatus(folder).isDirectory()) {
            throw DealsmithException.usage(
                "--output " + Storage.shown(folder) + " is a file. Give a folder.");
          }
          ownership.requireFree(names);
        });
  }

  /** Publishes the files. The last one marks the set as complete. */
  public void publish(Map<String, byte[]> files) {
    Ownership.requireOurs(files.keySet());
    attempt(() -> commit().publish(files));
  }

  /** Publishes the files, unless the folder already shows exactly these bytes. */
  public void publishChanges(Map<String, byte[]> files) {
    Ownership.requireOurs(files.keySet());
    recover();
    attempt(
        () -> {
          for (Map.Entry<String, byte[]> file : files.entrySet()) {
            if (!storage.holds(new Path(folder, file.getKey()), file.getValue())) {
              commit().publish(files);
              return;
            }
          }
        });
  }

  /** Finishes or undoes what a killed run left half done here, if anything. */
  public void recover() {
    if (!isSettled()) {
      attempt(() -> commit().recover());
    }
  }

  /** Whether names and times alone show that there is nothing to recover. */
  public boolean isSettled() {
    try {
      return !storage.exists(state(folder))
          || new StoredRuns(storage, folder).settled(ownership.names());
    } catch (IOException e) {
      throw Storage.failure("list " + Storage.shown(folder), e);
    }
  }

  private Commit commit() throws IOException {
    ownership.renameOldMarkers();
    return Storage.isLocal(folder) && LinkCommit.works(Storage.local(state(folder)))
        ? new LinkCommit(
            Storage.local(folder), Storage.local(state(folder)), ownership, edited, beforeStep)
        : new CopyCommit(storage, folder, ownership, edited, beforeStep);
  }

  private interface Action {
    void run() throws IOException;
  }

  private void attempt(Action action) {
    try {
      action.run();
    } catch (IOException | UncheckedIOException | org.apache.hadoop.fs.FSError e) {
      String reason =
          e instanceof java.nio.file.AccessDeniedException
              ? "permission denied"
              : DealsmithException.reason(e);
      throw DealsmithException.failure(
          "Cannot write to "
              + Storage.shown(folder)
              + ": "
              + reason
              + ". No earlier result was lost. "
              + (Storage.isLocal(folder)
                  ? "Free some space or fix the permissions"
                  : "Check the store, its free space, the credentials and the permissions")
              + ", and run again.");
    }
  }
}
