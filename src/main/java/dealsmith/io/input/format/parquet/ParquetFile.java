package dealsmith.io.input.format.parquet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dealsmith.io.files.Storage;
import dealsmith.io.input.source.FileSplit;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/**
 * Opens a Parquet file with the library that Spark brings. That gives up on a whole file if any
 * column has a type or an encoding newer than itself, so it is then shown a footer without them.
 */
final class ParquetFile implements InputFile {
  private static final byte[] MAGIC = "PAR1".getBytes(US_ASCII);
  private static final int TRAILER = Integer.BYTES + MAGIC.length;

  /** Java copies each read through native memory of its size, which had best stay in the cache. */
  private static final int LARGEST_READ = 1 << 16;

  final SnappyPages snappy = new SnappyPages();

  private final Storage storage;
  private final FileSplit split;
  private final BitSet halfFloats = new BitSet();

  /** What the library finds after the file's real end: nothing, or a plainer footer. */
  private byte[] appended = new byte[0];

  ParquetFile(Storage storage, FileSplit split) {
    this.storage = storage;
    this.split = split;
  }

  ParquetFileReader open() throws IOException {
    try {
      return reader();
    } catch (IOException | RuntimeException e) {
      if (split.storeFailure() != null || !appendPlainFooter()) {
        throw e;
      }
      return reader();
    }
  }

  private ParquetFileReader reader() throws IOException {
    return ParquetFileReader.open(
        this,
        HadoopReadOptions.builder(storage.configuration(), split.path())
            // A row group that overstates its size would otherwise fall in no split.
            .withRange(split.start(), split.end() == split.length() ? Long.MAX_VALUE : split.end())
            .withCodecFactory(new ParquetCodecs(storage.configuration(), snappy))
            .withAllocator(new RowGroupBuffers())
            .usePageChecksumVerification(true)
            .build());
  }

  /** Whether the leaf column of this number holds 16-bit floats, unknown to the library. */
  boolean hidesHalfFloats(int column) {
    return halfFloats.get(column);
  }

  /** False if the file has no footer to start from. */
  private boolean appendPlainFooter() throws IOException {
    if (split.length() < TRAILER + MAGIC.length) {
      return false;
    }
    byte[] stored;
    try (FSDataInputStream in = split.open(storage)) {
      byte[] trailer = new byte[TRAILER];
      in.readFully(split.length() - TRAILER, trailer);
      int size = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt();
      if (!Arrays.equals(trailer, Integer.BYTES, TRAILER, MAGIC, 0, MAGIC.length)
          || size < 0
          || size > split.length() - TRAILER) {
        return false;
      }
      stored = new byte[size];
      in.readFully(split.length() - TRAILER - size, stored);
    }
    FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(stored));
    dropUnknownTypes(footer.getSchema());
    footer.unsetColumn_orders();
    footer.getRow_groups().forEach(group -> group.getColumns().forEach(ParquetFile::dropHints));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, out);
    BytesUtils.writeIntLittleEndian(out, out.size());
    out.write(MAGIC);
    appended = out.toByteArray();
    return true;
  }

  /** Of the format's logical types, only the 16-bit float is stored in two fixed bytes. */
  private void dropUnknownTypes(List<SchemaElement> schema) {
    int leaf = 0;
    for (SchemaElement element : schema) {
      if (element.isSetLogicalType() && element.getLogicalType().getSetField() == null) {
        element.unsetLogicalType();
        halfFloats.set(
            leaf, element.getType() == Type.FIXED_LEN_BYTE_ARRAY && element.getType_length() == 2);
      }
      leaf += element.isSetType() ? 1 : 0;
    }
  }

  private static void dropHints(ColumnChunk chunk) {
    if (chunk.isSetMeta_data()) {
      chunk.getMeta_data().unsetStatistics();
      chunk.getMeta_data().unsetEncoding_stats();
      chunk.getMeta_data().getEncodings().removeIf(Objects::isNull);
    }
  }

  @Override
  public long getLength() {
    return split.length() + appended.length;
  }

  @Override
  public SeekableInputStream newStream() {
    Bytes bytes = new Bytes(split.open(storage));
    return new DelegatingSeekableInputStream(bytes) {
      @Override
      public long getPos() {
        return bytes.position;
      }

      @Override
      public void seek(long position) {
        bytes.position = position;
      }
    };
  }

  /** The file, and then what is appended to it. */
  private final class Bytes extends InputStream {
    private final FSDataInputStream file;
    private long position;

    Bytes(FSDataInputStream file) {
      this.file = file;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int size) throws IOException {
      if (position >= getLength()) {
        return -1;
      }
      int read = (int) Math.min(Math.min(size, LARGEST_READ), getLength() - position);
      if (position >= split.length()) {
        System.arraycopy(appended, (int) (position - split.length()), into, offset, read);
      } else {
        if (file.getPos() != position) {
          file.seek(position);
        }
        read = file.read(into, offset, read);
      }
      position += read;
      return read;
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }

  @Override
  public String toString() {
    return "it";
  }
}
