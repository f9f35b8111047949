package dealsmith.job.nightly;

import dealsmith.io.files.Storage;
import dealsmith.io.output.publish.Publisher;
import dealsmith.io.text.Json;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/** What a run learned of the log, kept beside the results only to save the next run time. */
record CacheFile<T>(Storage storage, Path results, String name, Class<T> type) {
  private Path file() {
    return new Path(Publisher.state(results), name);
  }

  /** What was saved, or empty if its file is lost or damaged. */
  Optional<T> load() {
    try {
      return Optional.ofNullable(Json.MAPPER.readValue(storage.read(file()), type));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  void save(T learned) {
    try {
      storage.write(file(), Json.bytes(learned));
    } catch (IOException e) {
      // The next run reads the log again, and publishing reports a disk that is full.
    }
  }
}
