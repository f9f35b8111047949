package dealsmith.io.output.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.common.Lists;
import dealsmith.io.files.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Publishes on a store with no links and no locks, such as HDFS or S3.
 *
 * <p>A run writes its files to a folder of its own, and last a list of them: that is the commit.
 * The newest folder with a list is the result, and stays until a newer one is whole. It is then
 * copied to the top, with the marking file taken away first and put back last, so that file never
 * stands beside another run's. Whoever finds a newer result, while copying or after, copies that
 * instead.
 *
 * <p>A run never deletes at the top. It moves files between there and a staging folder of its own,
 * and a newer run deletes that folder before it starts, so the moves of an overtaken run fail. A
 * store without real folders cannot refuse them, so each move also checks for a newer run first.
 */
final class CopyCommit implements Commit {
  private static final String LIST = "_complete";
  private static final String END = "end";
  private static final String STAGED = "_copy-";
  private static final int ATTEMPTS = 8;

  private final Storage storage;
  private final FileSystem files;
  private final Path folder;
  private final Path runs;
  private final Ownership ownership;
  private final Runnable beforeStep;

  /** A committed run, and its files with the marking one last. */
  private record Run(Path folder, List<String> names) {}

  CopyCommit(Storage storage, Path folder, Ownership ownership, Runnable beforeStep)
      throws IOException {
    this.storage = storage;
    this.folder = folder;
    this.ownership = ownership;
    this.beforeStep = beforeStep;
    files = storage.of(folder);
    runs = new Path(Publisher.state(folder), "runs");
  }

  @Override
  public void publish(Map<String, byte[]> contents) throws IOException {
    ownership.requireFree(contents.keySet());
    long number =
        storage.list(runs).stream()
                .map(run -> run.getPath().getName())
                .filter(name -> name.matches("\\d{10}-.*"))
                .mapToLong(name -> Long.parseLong(name.substring(0, 10)))
                .max()
                .orElse(0)
            + 1;
    Path mine = new Path(runs, String.format(Locale.ROOT, "%010d-%s", number, UUID.randomUUID()));
    try {
      for (Map.Entry<String, byte[]> file : contents.entrySet()) {
        write(new Path(mine, file.getKey()), file.getValue());
      }
      write(
          new Path(mine, LIST),
          String.join("\n", Lists.plus(List.copyOf(contents.keySet()), END)).getBytes(UTF_8));
    } catch (IOException e) {
      files.delete(mine, true);
      // A newer run clears older folders away, this one included: it has replaced this result.
      if (newest().filter(run -> run.folder.compareTo(mine) > 0).isEmpty()) {
        throw e;
      }
    }
    recover();
  }

  @Override
  public void recover() throws IOException {
    Optional<Run> tried = Optional.empty();
    for (int attempt = 1; ; attempt++) {
      try {
        Optional<Run> newest = newest();
        if (newest.isEmpty()) {
          return;
        }
        if (!newest.equals(tried)) {
          attempt = 1;
          tried = newest;
        }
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

  private Optional<Run> newest() throws IOException {
    List<FileStatus> all = storage.list(runs);
    for (int i = all.size() - 1; i >= 0; i--) {
      List<String> lines =
          read(new Path(all.get(i).getPath(), LIST))
              .map(list -> new String(list, UTF_8).lines().toList())
              .orElse(List.of());
      if (lines.size() > 1 && lines.get(lines.size() - 1).equals(END)) {
        return Optional.of(new Run(all.get(i).getPath(), lines.subList(0, lines.size() - 1)));
      }
    }
    return Optional.empty();
  }

  /** Makes the top show a run. Fails unless it then does, and that run is still the newest. */
  private void show(Run run) throws IOException {
    for (Path older : before(run)) {
      clearStaged(older);
    }
    if (!shows(run)) {
      Path staged = new Path(run.folder, STAGED + UUID.randomUUID());
      for (String name : run.names) {
        write(new Path(staged, name), storage.read(new Path(run.folder, name)));
      }
      // Another run may have finished the same copy meanwhile.
      if (!shows(run)) {
        moveUp(run, staged);
      }
    }
    if (!shows(run)) {
      throw new IOException("other runs keep replacing the result");
    }
    requireNewest(run);
  }

  private void moveUp(Run run, Path staged) throws IOException {
    requireNewest(run);
    ownership.claim(run.names);
    takeAway(run, new Path(folder, run.names.get(run.names.size() - 1)), staged);
    for (String name : ownership.names()) {
      if (!run.names.contains(name)) {
        takeAway(run, new Path(folder, name), staged);
        takeAway(run, ownership.marker(name), staged);
      }
    }
    for (String name : run.names) {
      if (!shows(run, name)) {
        Path file = new Path(folder, name);
        takeAway(run, file, staged);
        files.mkdirs(file.getParent());
        requireNewest(run);
        move(new Path(staged, name), file);
      }
    }
  }

  private void takeAway(Run run, Path file, Path staged) throws IOException {
    beforeStep.run();
    if (files.exists(file)) {
      requireNewest(run);
      move(file, new Path(staged, "_gone-" + UUID.randomUUID()));
    }
  }

  /** Hadoop's local rename would make a missing folder anew. */
  private void move(Path from, Path to) throws IOException {
    if (Storage.isLocal(from)) {
      Files.move(Storage.local(from), Storage.local(to));
    } else if (!files.rename(from, to)) {
      throw new IOException("cannot move " + from.getName());
    }
  }

  private void requireNewest(Run run) throws IOException {
    if (!newest().equals(Optional.of(run))) {
      throw new IOException("other runs keep replacing the result");
    }
  }

  /** Whether the top has this run's files, and none of another's. */
  private boolean shows(Run run) throws IOException {
    for (String name : run.names) {
      if (!shows(run, name)) {
        return false;
      }
    }
    for (String name : ownership.names()) {
      if (!run.names.contains(name) && files.exists(new Path(folder, name))) {
        return false;
      }
    }
    return true;
  }

  private boolean shows(Run run, String name) throws IOException {
    return Arrays.equals(
        read(new Path(folder, name)).orElse(null), storage.read(new Path(run.folder, name)));
  }

  private List<Path> before(Run run) throws IOException {
    return storage.list(runs).stream()
        .map(FileStatus::getPath)
        .filter(other -> other.compareTo(run.folder) < 0)
        .toList();
  }

  /** Deletes older runs, whole or not, and copies that were staged. */
  private void clearBefore(Run run) throws IOException {
    for (Path older : before(run)) {
      beforeStep.run();
      files.delete(older, true);
    }
    clearStaged(run.folder);
  }

  private void clearStaged(Path run) throws IOException {
    for (FileStatus entry : storage.list(run)) {
      if (entry.getPath().getName().startsWith(STAGED)) {
        beforeStep.run();
        if (!files.delete(entry.getPath(), true) && files.exists(entry.getPath())) {
          throw new IOException("cannot delete " + entry.getPath().getName());
        }
      }
    }
  }

  private Optional<byte[]> read(Path file) throws IOException {
    try {
      return Optional.of(storage.read(file));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  private void write(Path file, byte[] bytes) throws IOException {
    beforeStep.run();
    storage.write(file, bytes);
  }
}
