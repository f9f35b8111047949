package dealsmith.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.market.Lists;
import dealsmith.storage.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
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
 */
final class CopyCommit implements Commit {
  private static final String LIST = "_complete";
  private static final String END = "end";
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
    for (int attempt = 1; ; attempt++) {
      try {
        Optional<Run> newest = newest();
        if (newest.isEmpty()) {
          return;
        }
        if (show(newest.get())) {
          clearBefore(newest.get());
          return;
        }
        if (attempt >= ATTEMPTS) {
          throw new IOException("other runs keep replacing the result");
        }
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

  /** Makes the top show a run. Returns whether it now does, and that run is still the newest. */
  private boolean show(Run run) throws IOException {
    if (!shows(run)) {
      Path staged = new Path(run.folder, "_copy-" + UUID.randomUUID());
      for (String name : run.names) {
        write(new Path(staged, name), storage.read(new Path(run.folder, name)));
      }
      ownership.claim(run.names);
      remove(run.names.get(run.names.size() - 1));
      for (String name : ownership.names()) {
        if (!run.names.contains(name)) {
          remove(name);
          ownership.release(name);
        }
      }
      for (String name : run.names) {
        if (!newest().equals(Optional.of(run))) {
          return false;
        }
        Path file = new Path(folder, name);
        remove(name);
        if (!files.mkdirs(file.getParent()) || !files.rename(new Path(staged, name), file)) {
          throw new IOException("cannot move " + name + " into place");
        }
      }
    }
    return shows(run) && newest().equals(Optional.of(run));
  }

  private boolean shows(Run run) throws IOException {
    for (String name : run.names) {
      if (!Arrays.equals(
          read(new Path(folder, name)).orElse(null), storage.read(new Path(run.folder, name)))) {
        return false;
      }
    }
    return true;
  }

  /** Deletes older runs, whole or not, and copies that were staged. */
  private void clearBefore(Run run) throws IOException {
    List<FileStatus> debris =
        new ArrayList<>(
            storage.list(runs).stream()
                .filter(other -> other.getPath().compareTo(run.folder) < 0)
                .toList());
    debris.addAll(
        storage.list(run.folder).stream()
            .filter(entry -> entry.getPath().getName().startsWith("_copy-"))
            .toList());
    for (FileStatus entry : debris) {
      beforeStep.run();
      files.delete(entry.getPath(), true);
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

  private void remove(String name) throws IOException {
    beforeStep.run();
    files.delete(new Path(folder, name), false);
  }
}
