package dealsmith.io.input.source;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import java.io.EOFException;
import java.io.IOException;
import java.util.Objects;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file system as the readers of one file see it. It remembers a failure to deliver bytes, which a
 * decoder may wrap, reword, or take for the end of the file.
 */
final class WatchedStore extends FilterFileSystem {
  private final Path file;
  private final long length;
  private volatile @Nullable DealsmithException failure;

  @FunctionalInterface
  private interface Request<T> {
    T send() throws IOException;
  }

  WatchedStore(FileSystem store, Path file, long length) {
    super(store);
    this.file = file;
    this.length = length;
  }

  @Nullable DealsmithException failure() {
    return failure;
  }

  static DealsmithException failure(Path file, Exception cause) {
    DealsmithException failure =
        DealsmithException.failure(
            "The store failed to deliver "
                + Storage.shown(file)
                + ": "
                + DealsmithException.reason(cause)
                + ". Check the credentials, the permissions and the connection, and run again.");
    failure.initCause(cause);
    return failure;
  }

  private <T> T ask(Request<T> request) {
    try {
      return request.send();
    } catch (IOException | RuntimeException e) {
      DealsmithException failed = failure(file, e);
      failure = failed;
      throw failed;
    }
  }

  @Override
  public FSDataInputStream open(Path path) {
    return new FSDataInputStream(new Bytes(ask(() -> fs.open(path))));
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) {
    return open(path);
  }

  @Override
  public FileStatus getFileStatus(Path path) {
    return ask(() -> fs.getFileStatus(path));
  }

  @Override
  public boolean exists(Path path) {
    return ask(() -> fs.exists(path));
  }

  /**
   * An open file. A request beyond the file's end comes from a wrong offset in the file, so it
   * counts as damage and not as a failure of the store.
   */
  private final class Bytes extends FSInputStream {
    private final FSDataInputStream in;
    private long position;

    Bytes(FSDataInputStream in) {
      this.in = in;
    }

    @Override
    public void seek(long to) throws EOFException {
      requireWithin(to);
      position =
          ask(
              () -> {
                // Some stores refuse to seek to the very end.
                if (to < length) {
                  in.seek(to);
                }
                return to;
              });
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int size) {
      if (size == 0) {
        return 0;
      }
      Objects.checkFromIndexSize(offset, size, into.length);
      int read =
          ask(
              () ->
                  position >= length && position != in.getPos()
                      ? -1
                      : delivered(in.read(into, offset, size), position));
      position += Math.max(0, read);
      return read;
    }

    @Override
    public int read(long from, byte[] into, int offset, int size) throws EOFException {
      requireWithin(from);
      if (size == 0) {
        return 0;
      }
      return from == length ? -1 : ask(() -> delivered(in.read(from, into, offset, size), from));
    }

    private void requireWithin(long offset) throws EOFException {
      if (offset < 0 || offset > length) {
        throw new EOFException("it points outside itself");
      }
    }

    private int delivered(int read, long from) throws IOException {
      if (read < 0 && from < length) {
        throw new IOException("it stopped after " + from + " of the " + length + " bytes listed");
      }
      return read;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public int available() {
      return (int) Math.max(0, Math.min(Integer.MAX_VALUE, length - position));
    }

    @Override
    public boolean seekToNewSource(long target) {
      return false;
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException | RuntimeException e) {
        // All that was wanted has been read.
      }
    }
  }
}
