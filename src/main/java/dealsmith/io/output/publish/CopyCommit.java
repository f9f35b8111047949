package dealsmith.io.output.publish;

import dealsmith.io.files.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Publishes on a store with no links and no locks, such as HDFS or S3.
 *
 * <p>A run writes its files to a folder of its own, and last a list of them: that is the commit.
 * The newest folder with a list is the result, and stays until a newer one is whole. The pointer
 * for readers is turned to it in one step. The result is then copied to the <em>top</em>, which is
 * the output folder itself, with the marking file taken away first and put back last, so that file
 * never stands beside another run's. Whoever finds a newer result, while copying or after, copies
 * that instead.
 *
 * <p>A run never deletes at the top. It moves files between there and a staging folder of its own,
 * and a newer run deletes that folder before it starts, so the moves of an overtaken run fail. A
 * store without real folders cannot refuse them, so each move also checks for a newer run first.
 */
final class CopyCommit implements Commit {
  private static final int ATTEMPTS = 8;

  private final Storage storage;
  private final FileSystem files;
  private final Path folder;
  private final StoredRuns runs;
  private final Ownership ownership;
  private final EditedFiles edited;
  private final Runnable beforeStep;

  /** The digests of the files that this run has staged, whose stored copies may be gone by now. */
  private final Set<String> stagedHere = new HashSet<>();

  CopyCommit(
      Storage storage, Path folder, Ownership ownership, EditedFiles edited, Runnable beforeStep)
      throws IOException {
    this.storage = storage;
    this.folder = folder;
    this.ownership = ownership;
    this.edited = edited;
    this.beforeStep = beforeStep;
    files = storage.of(folder);
    runs = new StoredRuns(storage, folder);
  }

  @Override
  public void publish(Map<String, byte[]> contents) throws IOException {
    ownership.requireFree(contents.keySet());
    StoredRun mine = runs.next(List.copyOf(contents.keySet()));
    try {
      for (Map.Entry<String, byte[]> file : contents.entrySet()) {
        write(mine.copy(file.getKey()), file.getValue());
      }
      write(new Path(mine.folder(), StoredRun.LIST), mine.list());
    } catch (IOException e) {
      // The list may have landed although its answer was lost, and others may rely on it by now.
      // Or a newer run has cleared this folder away, and so replaced this result.
      if (runs.newest().filter(run -> run.folder().compareTo(mine.folder()) >= 0).isEmpty()) {
        files.delete(mine.folder(), true);
        throw e;
      }
    }
    recover();
  }

  @Override
  public void recover() throws IOException {
    Optional<StoredRun> tried = Optional.empty();
    for (int attempt = 1; ; attempt++) {
      // A store that cannot be read has had its client's own retries.
      Optional<StoredRun> newest = runs.newest();
      if (newest.isEmpty()) {
        return;
      }
      if (!newest.equals(tried)) {
        attempt = 1;
        tried = newest;
      }
      try {
        show(newest.get());
        clearBefore(newest.get());
        return;
      } catch (IOException e) {
        if (attempt >= ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  /** Makes the top show a run. Fails unless it then does, and that run is still the newest. */
  private void show(StoredRun run) throws IOException {
    for (Path older : runs.before(run)) {
      clearStaged(older);
    }
    Path staged = new Path(run.folder(), StoredRuns.STAGED + UUID.randomUUID());
    point(run, staged);
    if (!shows(run)) {
      for (String name : run.names()) {
        byte[] bytes = storage.read(run.copy(name));
        stagedHere.add(Digests.line(name, bytes));
        write(new Path(staged, run.copyName(name)), bytes);
      }
      // Another run may have finished the same copy meanwhile.
      if (!shows(run)) {
        moveUp(run, staged);
      }
    }
    if (!shows(run) || !pointsAt(run)) {
      throw new IOException("other runs keep replacing the result");
    }
    write(new Path(run.folder(), StoredRuns.SHOWN), new byte[0]);
    requireNewest(run);
  }

  private void point(StoredRun run, Path staged) throws IOException {
    if (!pointsAt(run)) {
      Path draft = new Path(staged, "_pointer");
      write(draft, run.pointer());
      beforeStep.run();
      requireNewest(run);
      storage.replace(runs.pointer(), draft);
    }
  }

  private boolean pointsAt(StoredRun run) throws IOException {
    return storage.holds(runs.pointer(), run.pointer());
  }

  private void moveUp(StoredRun run, Path staged) throws IOException {
    requireNewest(run);
    ownership.claim(run.names());
    withdraw(run, run.markingName(), staged);
    for (String name : ownership.names()) {
      if (!run.names().contains(name)) {
        withdraw(run, name, staged);
        takeAway(run, ownership.marker(name), staged);
      }
    }
    for (String name : run.names()) {
      if (!shows(run, name)) {
        Path file = new Path(folder, name);
        withdraw(run, name, staged);
        files.mkdirs(file.getParent());
        requireNewest(run);
        move(new Path(staged, run.copyName(name)), file);
      }
    }
  }

  /** Takes a file from the top, and first keeps a copy of it if no run wrote it as it is. */
  private void withdraw(StoredRun run, String name, Path staged) throws IOException {
    Path file = new Path(folder, name);
    Optional<byte[]> bytes = storage.readIfPresent(file);
    if (bytes.isPresent()
        && !stagedHere.contains(Digests.line(name, bytes.get()))
        && !runs.anyWrote(name, bytes.get())) {
      edited.keep(
          name,
          bytes.get(),
          (copy, content) -> {
            Path draft = new Path(staged, "_edited-" + UUID.randomUUID());
            write(draft, content);
            requireNewest(run);
            move(draft, copy);
          });
    }
    takeAway(run, file, staged);
  }

  private void takeAway(StoredRun run, Path file, Path staged) throws IOException {
    beforeStep.run();
    if (files.exists(file)) {
      requireNewest(run);
      move(file, new Path(staged, "_gone-" + UUID.randomUUID()));
    }
  }

  /**
   * Moves a file, and fails if the folder that it goes to is gone. Hadoop's local rename would
   * create that folder again.
   */
  private void move(Path from, Path to) throws IOException {
    if (Storage.isLocal(from)) {
      Files.move(Storage.local(from), Storage.local(to));
    } else if (!files.rename(from, to)) {
      throw new IOException("cannot move " + from.getName());
    }
  }

  private void requireNewest(StoredRun run) throws IOException {
    if (!runs.newest().equals(Optional.of(run))) {
      throw new IOException("other runs keep replacing the result");
    }
  }

  /**
   * Whether the top has this run's files, and none of another run's. The marking file is compared
   * first, since it differs between any two runs.
   */
  private boolean shows(StoredRun run) throws IOException {
    for (int i = run.names().size() - 1; i >= 0; i--) {
      if (!shows(run, run.names().get(i))) {
        return false;
      }
    }
    for (String name : ownership.names()) {
      if (!run.names().contains(name) && files.exists(new Path(folder, name))) {
        return false;
      }
    }
    return true;
  }

  private boolean shows(StoredRun run, String name) throws IOException {
    return storage.holds(new Path(folder, name), storage.read(run.copy(name)));
  }

  /** Deletes older runs, whole or not, and copies that were staged. */
  private void clearBefore(StoredRun run) throws IOException {
    for (Path older : runs.before(run)) {
      beforeStep.run();
      files.delete(older, true);
    }
    clearStaged(run.folder());
  }

  private void clearStaged(Path run) throws IOException {
    for (Path staged : runs.staged(run)) {
      beforeStep.run();
      if (!files.delete(staged, true) && files.exists(staged)) {
        throw new IOException("cannot delete " + staged.getName());
      }
    }
  }

  private void write(Path file, byte[] bytes) throws IOException {
    beforeStep.run();
    storage.write(file, bytes);
  }
}
