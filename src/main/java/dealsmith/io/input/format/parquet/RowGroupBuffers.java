package dealsmith.io.input.format.parquet;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.parquet.bytes.ByteBufferAllocator;
import org.apache.parquet.column.page.PageReadStore;
import org.jspecify.annotations.Nullable;

/**
 * Lends the library the room that it reads a row group into, and takes it back for the thread's
 * next one. New arrays for each would be most of the garbage of a scan. Spark 3.5's library gives
 * nothing back, and so gets new ones.
 */
final class RowGroupBuffers implements ByteBufferAllocator {
  /** The library asks for at most this much at a time, unless it is set up otherwise. */
  private static final int SIZE = 8 << 20;

  private static final ThreadLocal<Deque<SoftReference<byte[]>>> SPARE =
      ThreadLocal.withInitial(ArrayDeque::new);

  /** It is weak, since the older library would leave every row group in it. */
  private final Set<byte[]> lent = Collections.newSetFromMap(new WeakHashMap<>());

  /** Has the library give back the room of a row group that has been read. */
  static void takeBack(@Nullable PageReadStore rowGroup) throws IOException {
    Object store = rowGroup;
    try {
      if (store instanceof AutoCloseable buffers) {
        buffers.close();
      }
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  @Override
  public ByteBuffer allocate(int size) {
    if (size < SIZE / 4 || size > SIZE) {
      return ByteBuffer.allocate(size);
    }
    SoftReference<byte[]> spare = SPARE.get().poll();
    byte[] known = spare == null ? null : spare.get();
    byte[] room = known == null ? new byte[SIZE] : known;
    lent.add(room);
    return ByteBuffer.wrap(room, 0, size).slice();
  }

  @Override
  public void release(ByteBuffer buffer) {
    if (buffer.arrayOffset() == 0 && lent.remove(buffer.array())) {
      SPARE.get().push(new SoftReference<>(buffer.array()));
    }
  }

  @Override
  public boolean isDirect() {
    return false;
  }
}
