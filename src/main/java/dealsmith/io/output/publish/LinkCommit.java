package dealsmith.io.output.publish;

import static java.util.Objects.requireNonNull;

import dealsmith.io.files.Storage;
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
import java.util.Set;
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
  /** An empty file in the bookkeeping, made once the disk has shown that it has links. */
  private static final String LINKS_WORK = "links-work";

  private final Path folder;
  private final Path state;
  private final Path work;
  private final Path current;
  private final Path spare;
  private final Ownership ownership;
  private final Digests digests;
  private final EditedFiles edited;
  private final Runnable beforeStep;

  LinkCommit(
      Path folder, Path state, Ownership ownership, EditedFiles edited, Runnable beforeStep) {
    this.folder = folder;
    this.state = state;
    this.ownership = ownership;
    this.edited = edited;
    this.beforeStep = beforeStep;
    digests = new Digests(state);
    work = state.resolve("work");
    current = work.resolve("current");
    spare = work.resolve("spare");
  }

  /** Whether this disk has both kinds of link, which some shared folders lack. */
  static boolean works(Path state) throws IOException {
    Path known = state.resolve(LINKS_WORK);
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
        digests.startIfMissing(folder, ownership.names(), state.resolve(LINKS_WORK));
        settle();
        if (!files.isEmpty()) {
          try {
            switchTo(files);
          } catch (IOException e) {
            settle();
            throw e;
          }
          settle();
          digests.write(Digests.lines(files));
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
    keepEdited(names, files);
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

  /** Also records the new files beside the old, since a kill may leave either set in place. */
  private void keepEdited(List<String> names, Map<String, byte[]> files) throws IOException {
    Set<String> ours = digests.read();
    ours.addAll(Digests.lines(files));
    for (String name : names) {
      if (Files.exists(folder.resolve(name))) {
        byte[] bytes = Files.readAllBytes(folder.resolve(name));
        if (!ours.contains(Digests.line(name, bytes))) {
          edited.keep(
              name,
              bytes,
              (copy, content) -> {
                beforeStep.run();
                Files.write(
                    spare, content, StandardOpenOption.CREATE_NEW, StandardOpenOption.DSYNC);
                Files.move(spare, Storage.local(copy));
              });
        }
      }
    }
    digests.write(ours);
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
