package dealsmith.io.input;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Local files under the scheme {@code failing}, of which one chosen request fails. */
public final class FailingStore extends RawLocalFileSystem {
  private static final AtomicInteger REQUESTS_LEFT = new AtomicInteger(-1);
  private static volatile Supplier<Exception> fault = IOException::new;
  static volatile boolean listingFails;

  /** What a look for a table's marker fails with, unless it is empty. */
  static volatile String tableFault = "";

  /** Lets some opens and reads pass, and fails the next. A null fault ends the stream early. */
  static void failAfter(int requests, Supplier<Exception> with) {
    REQUESTS_LEFT.set(requests);
    fault = with;
  }

  static boolean hasFailed() {
    return REQUESTS_LEFT.get() < 0;
  }

  private static boolean delivers() throws IOException {
    if (REQUESTS_LEFT.getAndDecrement() != 0) {
      return true;
    }
    Exception thrown = fault.get();
    if (thrown instanceof IOException checked) {
      throw checked;
    } else if (thrown != null) {
      throw (RuntimeException) thrown;
    }
    return false;
  }

  @Override
  public URI getUri() {
    return URI.create("failing:///");
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    if (listingFails) {
      throw new IOException("The token has expired");
    }
    return super.listStatus(folder);
  }

  @Override
  public boolean exists(Path path) throws IOException {
    if (path.getName().equals("_delta_log") && !tableFault.isEmpty()) {
      throw new IOException(tableFault);
    }
    return (!path.getName().equals("_SUCCESS") || delivers()) && super.exists(path);
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    if (!delivers()) {
      throw new IOException("No answer");
    }
    FSDataInputStream in = super.open(file, bufferSize);
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read() throws IOException {
            return in.read();
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return in.available() > 0 && delivers()
                ? in.read(into, offset, Math.min(length, 4096))
                : -1;
          }

          @Override
          public void seek(long position) throws IOException {
            in.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return in.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            in.close();
          }
        });
  }
}
