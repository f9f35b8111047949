package dealsmith.io.input.format.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lzo.LzoDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.brotli.dec.BrotliInputStream;

/**
 * The library's codecs, and those that it leaves to plug-ins, reads in one framing only, or reads
 * slowly.
 */
final class ParquetCodecs implements CompressionCodecFactory {
  private static final int LZ4_FRAME_MAGIC = 0x04224d18;

  private final CompressionCodecFactory library;
  private final SnappyPages snappy;

  /** A decompressor that has only to say how it reads a page on the heap. */
  interface PageDecompressor extends BytesInputDecompressor {
    @Override
    default void decompress(ByteBuffer stored, int storedSize, ByteBuffer page, int size)
        throws IOException {
      byte[] bytes = new byte[storedSize];
      stored.get(bytes);
      page.put(decompress(BytesInput.from(bytes), size).toInputStream().readAllBytes());
    }

    @Override
    default void release() {}
  }

  /** Decompresses a page into an array of its size, and says whether the page filled that. */
  @FunctionalInterface
  private interface Codec extends PageDecompressor {
    boolean fill(byte[] stored, byte[] page) throws IOException;

    @Override
    default BytesInput decompress(BytesInput stored, int size) throws IOException {
      byte[] page = new byte[size];
      byte[] bytes = new byte[(int) stored.size()];
      stored.toInputStream().readNBytes(bytes, 0, bytes.length);
      if (size > 0 && !fill(bytes, page)) {
        throw wrongSize();
      }
      return BytesInput.from(page);
    }
  }

  static IOException wrongSize() {
    return new IOException("a page does not decompress to the size that it gives");
  }

  ParquetCodecs(Configuration configuration, SnappyPages snappy) {
    this.snappy = snappy;
    library = HadoopCodecs.newFactory(configuration, 0);
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName name) {
    return switch (name) {
      case SNAPPY -> snappy;
      case BROTLI ->
          (Codec)
              (stored, page) ->
                  streamed(new BrotliInputStream(new ByteArrayInputStream(stored)), page);
      case LZ4 -> (Codec) ParquetCodecs::lz4;
      case LZ4_RAW -> (Codec) (stored, page) -> block(new Lz4Decompressor(), stored, page);
      case LZO -> (Codec) (stored, page) -> hadoopOrBlock(new LzoDecompressor(), stored, page);
      default -> library.getDecompressor(name);
    };
  }

  /** Writers have meant three things by this name: Hadoop's framing, LZ4's own, and none. */
  private static boolean lz4(byte[] stored, byte[] page) throws IOException {
    return (stored.length >= Integer.BYTES && ByteBuffer.wrap(stored).getInt() == LZ4_FRAME_MAGIC)
        ? streamed(new FramedLZ4CompressorInputStream(new ByteArrayInputStream(stored)), page)
        : hadoopOrBlock(new Lz4Decompressor(), stored, page);
  }

  private static boolean hadoopOrBlock(Decompressor codec, byte[] stored, byte[] page) {
    return hadoop(codec, stored, page) || block(codec, stored, page);
  }

  /** Each frame gives its size when decompressed, then blocks that each follow their own length. */
  private static boolean hadoop(Decompressor codec, byte[] stored, byte[] page) {
    ByteBuffer in = ByteBuffer.wrap(stored);
    int filled = 0;
    try {
      while (filled < page.length) {
        int frameEnd = Math.addExact(filled, in.getInt());
        if (frameEnd <= filled || frameEnd > page.length) {
          return false;
        }
        while (filled < frameEnd) {
          int length = in.getInt();
          filled +=
              codec.decompress(stored, in.position(), length, page, filled, frameEnd - filled);
          in.position(in.position() + length);
        }
      }
      return true;
    } catch (RuntimeException e) {
      // Nothing marks the framing, so only a failure shows that it is not there.
      return false;
    }
  }

  private static boolean block(Decompressor codec, byte[] stored, byte[] page) {
    return codec.decompress(stored, 0, stored.length, page, 0, page.length) == page.length;
  }

  private static boolean streamed(InputStream decoder, byte[] page) throws IOException {
    try (decoder) {
      return decoder.readNBytes(page, 0, page.length) == page.length;
    }
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName name) {
    return library.getCompressor(name);
  }

  @Override
  public void release() {
    library.release();
  }
}
