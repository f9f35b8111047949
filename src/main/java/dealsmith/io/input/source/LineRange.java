package dealsmith.io.input.source;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.FSDataInputStream;

/** The lines of a file that start at or after one offset and before another. */
final class LineRange extends InputStream {
  private final InputStream in;
  private final long end;
  private long position;
  private boolean atLineStart = true;

  LineRange(FSDataInputStream file, long start, long end) throws IOException {
    this.end = end;
    position = Math.max(0, start - 1);
    file.seek(position);
    in = new BufferedInputStream(file, 1 << 16);
    for (int c = start == 0 ? '\n' : 0; c != '\n' && c >= 0 && position < end; position++) {
      c = in.read();
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (position >= end && atLineStart) {
      return -1;
    }
    int read = in.read(into, offset, (int) Math.min(length, Math.max(1, end - position)));
    if (read > 0) {
      position += read;
      atLineStart = into[offset + read - 1] == '\n';
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
