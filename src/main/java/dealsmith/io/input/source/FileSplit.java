package dealsmith.io.input.source;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The bytes from {@code start} to before {@code end} of a file of the given length. Readers reach
 * the store only through here, so that a failure of the store is never taken for damage to the
 * file.
 */
public final class FileSplit implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String uri;
  private final long length;
  private final long start;
  private final long end;
  private transient @Nullable WatchedStore store;

  public FileSplit(String uri, long length, long start, long end) {
    this.uri = uri;
    this.length = length;
    this.start = start;
    this.end = end;
  }

  public Path path() {
    return new Path(URI.create(uri));
  }

  public long length() {
    return length;
  }

  public long start() {
    return start;
  }

  public long end() {
    return end;
  }

  boolean whole() {
    return start == 0 && end == length;
  }

  /** The whole file, at its first byte. */
  public FSDataInputStream open(Storage storage) {
    return watched(storage).open(path());
  }

  /** The file system to give to a library that opens the file itself. */
  public FileSystem files(Storage storage) {
    return watched(storage);
  }

  /** Whether the file's folder has an entry of the given name. */
  public boolean liesBeside(Storage storage, String name) {
    return watched(storage).exists(Storage.child(path().getParent(), name));
  }

  private WatchedStore watched(Storage storage) {
    if (store == null) {
      try {
        store = new WatchedStore(storage.of(path()), path(), length);
      } catch (IOException | RuntimeException e) {
        throw WatchedStore.failure(path(), e);
      }
    }
    return store;
  }

  /** How the store failed while this split was read, if it did. */
  public @Nullable DealsmithException storeFailure() {
    return store == null ? null : store.failure();
  }
}
