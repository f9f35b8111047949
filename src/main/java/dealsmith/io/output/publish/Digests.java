package dealsmith.io.output.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * What Dealsmith wrote in a local folder, as a line with a SHA-256 and a name for each file. A file
 * that matches no line was changed by someone else. The caller holds the folder's lock.
 */
final class Digests {
  /** The longest that a publication is taken to have lasted, where only times can be judged. */
  private static final Duration PUBLICATION = Duration.ofSeconds(5);

  private final Path state;
  private final Path file;

  Digests(Path state) {
    this.state = state;
    file = state.resolve("digests");
  }

  static String line(String name, byte[] bytes) {
    return DigestUtils.sha256Hex(bytes) + "  " + name;
  }

  static List<String> lines(Map<String, byte[]> files) {
    return files.entrySet().stream().map(file -> line(file.getKey(), file.getValue())).toList();
  }

  Set<String> read() throws IOException {
    return new HashSet<>(new String(Files.readAllBytes(file), UTF_8).lines().toList());
  }

  /** Replaces the lines in one step. The draft lies where it moves no time that is judged below. */
  void write(Collection<String> lines) throws IOException {
    Path draft = Files.createDirectories(state.resolve("owned")).resolve("_digests");
    Files.deleteIfExists(draft);
    Files.write(
        draft, new TreeSet<>(lines), StandardOpenOption.CREATE_NEW, StandardOpenOption.DSYNC);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * Starts the record in a folder that has none, as earlier releases left theirs.
   *
   * <p>A file counts as unchanged only if its time falls within the last publication: after the
   * disk was probed for links, and shortly before the bookkeeping folder last changed. In a folder
   * that was copied without its times no file does, so every file there is kept.
   */
  void startIfMissing(Path folder, List<String> names, Path probe) throws IOException {
    if (Files.exists(file)) {
      return;
    }
    Instant end = modified(state);
    Set<String> lines = new HashSet<>();
    for (String name : names) {
      Path published = folder.resolve(name);
      if (Files.isRegularFile(published)) {
        Instant time = modified(published);
        if (time.isAfter(modified(probe))
            && time.isAfter(end.minus(PUBLICATION))
            && time.isBefore(end)) {
          lines.add(line(name, Files.readAllBytes(published)));
        }
      }
    }
    write(lines);
  }

  private static Instant modified(Path path) throws IOException {
    return Files.getLastModifiedTime(path).toInstant();
  }
}
