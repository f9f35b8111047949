package dealsmith.io.output.publish;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Switches all files of a local folder at one instant.
 *
 * <p>Each published file is first replaced by a link to its own content, through one link named
 * {@code current}. Pointing that at the new files is the commit. The links are then made plain
 * files again. No other step changes what a reader sees. Runs take turns by a lock of the operating
 * system, which ends with its process.
 */
final class LinkCommit implements Commit {
  private final Path folder;
  private final Path state;
  private final Path work;
  private final Path current;
  private final Path spare;
  private final Ownership ownership;
  private final Runnable beforeStep;

  LinkCommit(Path folder, Path state, Ownership ownership, Runnable beforeStep) {
    this.folder = folder;
    this.state = state;
    this.ownership = ownership;
    this.beforeStep = beforeStep;
    work = state.resolve("work");
    current = work.resolve("current");
    spare = work.resolve("spare");
  }

  /** Whether this disk has both kinds of link, which some shared folders lack. */
  static boolean works(Path state) throws IOException {
    Path known = state.resolve("links-work");
    if (Files.exists(known, LinkOption.NOFOLLOW_LINKS)) {
      return true;
    }
    Files.createDirectories(state);
    Path probe = state.resolve("probe-" + UUID.randomUUID());
    Path link = state.resolve(probe.getFileName() + "-link");
    Files.createFile(probe);
    try {
      Files.delete(Files.createSymbolicLink(link, probe.getFileName()));
      Files.delete(Files.createLink(link, probe));
      Files.move(probe, known, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (FileSystemException | UnsupportedOperationException e) {
      return Files.exists(known);
    } finally {
      Files.deleteIfExists(probe);
    }
  }

  @Override
  public void publish(Map<String, byte[]> files) throws IOException {
    // A file lock belongs to the whole process, so threads take turns separately.
    synchronized (LinkCommit.class) {
      try (FileChannel lock =
          FileChannel.open(
              state.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        lock.lock();
        settle();
        if (!files.isEmpty()) {
          try {
            switchTo(files);
          } catch (IOException e) {
            settle();
            throw e;
          }
          settle();
        }
      }
    }
  }

  @Override
  public void recover() throws IOException {
    publish(Map.of());
  }

  private void switchTo(Map<String, byte[]> files) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      beforeStep.run();
      Files.write(
          withFolder(work.resolve("new").resolve(file.getKey())),
          file.getValue(),
          StandardOpenOption.CREATE_NEW,
          StandardOpenOption.DSYNC);
    }
    ownership.claim(files.keySet());
    List<String> names = ownership.names();
    for (String name : names) {
      if (Files.exists(folder.resolve(name))) {
        beforeStep.run();
        Files.createLink(
            withFolder(work.resolve("old").resolve(name)), folder.resolve(name).toRealPath());
      }
    }
    point(current, Path.of("old"));
    for (String name : names) {
      Path file = withFolder(folder.resolve(name));
      point(file, requireNonNull(file.getParent()).relativize(current.resolve(name)));
    }
    point(current, Path.of("new"));
  }

  /** Makes every link a plain file with the content it shows, and clears the work away. */
  private void settle() throws IOException {
    for (String name : ownership.names()) {
      Path file = folder.resolve(name);
      if (!Files.exists(file)) {
        beforeStep.run();
        Files.deleteIfExists(file);
        ownership.release(name);
      } else if (Files.isSymbolicLink(file) && Files.exists(current.resolve(name))) {
        Files.deleteIfExists(spare);
        replace(file, Files.createLink(spare, current.resolve(name).toRealPath()));
      }
    }
    if (Files.exists(work)) {
      try (Stream<Path> debris = Files.walk(work)) {
        for (Path path : debris.sorted(Comparator.reverseOrder()).toList()) {
          beforeStep.run();
          Files.delete(path);
        }
      }
    }
  }

  private void point(Path link, Path target) throws IOException {
    replace(link, Files.createSymbolicLink(spare, target));
  }

  private void replace(Path file, Path with) throws IOException {
    beforeStep.run();
    Files.move(with, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private static Path withFolder(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    return file;
  }
}
