package dealsmith.io.input.format.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.PageReader;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/**
 * Decompresses one file's Snappy pages. Each column's data pages are written over one another,
 * since clearing and collecting an array for each page costs half as much as decompressing it.
 */
final class SnappyPages implements ParquetCodecs.PageDecompressor {
  /** The array that holds one column's current page. */
  static final class Room {
    private byte[] bytes = new byte[0];
  }

  /** Null unless a data page is being read. A dictionary outlasts the pages, so it gets no room. */
  private @Nullable Room current;

  /** A column's next page, or null at the end of its row group. The page before it is lost. */
  @Nullable DataPage read(PageReader pages, Room room) {
    current = room;
    try {
      return pages.readPage();
    } finally {
      current = null;
    }
  }

  @Override
  public BytesInput decompress(BytesInput stored, int size) throws IOException {
    Room room = current == null ? new Room() : current;
    if (room.bytes.length < size) {
      room.bytes = new byte[size];
    }
    if (size > 0) {
      ByteBuffer in = ParquetValues.onHeap(stored.toInputStream().slice((int) stored.size()));
      int from = in.arrayOffset() + in.position();
      // Snappy does not check the room that it writes to.
      if (Snappy.uncompressedLength(in.array(), from, in.remaining()) != size
          || Snappy.uncompress(in.array(), from, in.remaining(), room.bytes, 0) != size) {
        throw ParquetCodecs.wrongSize();
      }
    }
    return BytesInput.from(ByteBuffer.wrap(room.bytes, 0, size));
  }
}
