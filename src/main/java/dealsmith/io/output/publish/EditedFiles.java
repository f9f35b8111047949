package dealsmith.io.output.publish;

import dealsmith.io.files.Storage;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/**
 * Keeps a copy of a file that the user has changed, before a run replaces or removes the file.
 *
 * <p>The copy of {@code offers.csv} is {@code offers.edited.csv}, the next {@code
 * offers.edited-2.csv}, and so on. The copies are the user's own: no run replaces or removes them.
 */
final class EditedFiles {
  /** Writes a new file so that it appears whole or not at all. */
  interface WholeWriter {
    void write(Path file, byte[] bytes) throws IOException;
  }

  private final Storage storage;
  private final Path folder;
  private final Consumer<String> warnings;
  private final Set<Path> announced = new HashSet<>();

  EditedFiles(Storage storage, Path folder, Consumer<String> warnings) {
    this.storage = storage;
    this.folder = folder;
    this.warnings = warnings;
  }

  /** Keeps a file's bytes and warns of it. A copy that a killed run already made is used again. */
  void keep(String name, byte[] bytes, WholeWriter writer) throws IOException {
    for (int number = 1; ; number++) {
      String mark = number == 1 ? ".edited" : ".edited-" + number;
      Path copy = new Path(folder, name.replaceFirst("\\.[a-z]+$", mark + "$0"));
      Optional<byte[]> there = storage.readIfPresent(copy);
      if (there.isEmpty()) {
        writer.write(copy, bytes);
      } else if (!Arrays.equals(there.get(), bytes)) {
        continue;
      }
      if (announced.add(copy)) {
        warnings.accept(
            name
                + " seems to have been changed since Dealsmith wrote it, so the changed file is"
                + " kept as "
                + Storage.shown(copy)
                + ". Delete that copy once you no longer need it.");
      }
      return;
    }
  }
}
