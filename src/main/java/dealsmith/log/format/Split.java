package dealsmith.log.format;

import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** The bytes from {@code start} to before {@code end} of a file of the given length. */
public record Split(String uri, long length, long start, long end) implements Serializable {
  public Path path() {
    return new Path(java.net.URI.create(uri));
  }

  boolean whole() {
    return start == 0 && end == length;
  }
}
