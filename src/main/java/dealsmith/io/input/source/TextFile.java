package dealsmith.io.input.source;

import dealsmith.error.DealsmithException;
import dealsmith.io.files.Storage;
import dealsmith.io.files.TextDecoder;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;

/** A split of a text file, decompressed and decoded. */
public final class TextFile {
  private static final int HEAD_CHARS = 1 << 16;

  private final Storage storage;
  private final FileSplit split;
  private final String magic;
  private final boolean splittable;
  private final @Nullable String encoding;
  private final Consumer<String> warnings;
  private @Nullable String head;

  TextFile(
      Storage storage,
      FileSplit split,
      byte[] magic,
      @Nullable String encoding,
      Consumer<String> warnings) {
    this.storage = storage;
    this.split = split;
    this.magic = HexFormat.of().formatHex(magic);
    this.encoding = encoding;
    this.warnings = warnings;
    splittable = compression().isEmpty() && TextDecoder.wide(magic) == null;
  }

  /** Whether the file has to be read whole, and another split does that. */
  public boolean readElsewhere() {
    return !splittable && split.start() > 0;
  }

  /** Whether other splits read other lines of this file. */
  public boolean inPieces() {
    return splittable && !split.whole();
  }

  public boolean startsFile() {
    return split.start() == 0;
  }

  /**
   * The name of the compression, or "". Hadoop's Snappy, LZ4 and Deflate files are known by their
   * extension, since they start with no signature.
   */
  public String compression() {
    String name = split.path().getName();
    if (magic.startsWith("1f8b") || (magic.length() < 4 && name.endsWith(".gz"))) {
      return "gzip";
    } else if (magic.matches("425a683.(31|17).*")) {
      return "bzip2";
    } else if (magic.startsWith("28b52ffd")) {
      return "zstd";
    } else if (magic.startsWith("fd377a585a")) {
      return "xz";
    }
    return name.matches(".*\\.(snappy|lz4|deflate)")
        ? name.substring(name.lastIndexOf('.') + 1)
        : "";
  }

  /** The first whole lines of the file, whichever split this is. Throws if they are not text. */
  public String head() throws IOException {
    if (head == null) {
      head = readHead();
    }
    if (head.indexOf(0) >= 0) {
      throw DealsmithException.input(
          "it is not Parquet, ORC, Avro or text. Unpack a zip file, save a spreadsheet as CSV, or"
              + " leave the file out with input.files.");
    }
    return head;
  }

  private String readHead() throws IOException {
    try (Reader reader = wholeFile()) {
      char[] chars = new char[HEAD_CHARS];
      String start = new String(chars, 0, org.apache.commons.io.IOUtils.read(reader, chars));
      return start.length() == HEAD_CHARS && start.indexOf('\n') >= 0
          ? start.substring(0, start.lastIndexOf('\n') + 1)
          : start;
    }
  }

  /** The lines that start in this split. */
  public LineFeedReader lines() throws IOException {
    return inPieces() ? decoded(new LineRange(open(), split.start(), split.end())) : wholeFile();
  }

  public LineFeedReader wholeFile() throws IOException {
    InputStream in = new BufferedInputStream(open(), 1 << 16);
    try {
      return decoded(
          switch (compression()) {
            case "" -> in;
            case "gzip" -> new GzipCompressorInputStream(in, true);
            case "bzip2" -> new BZip2CompressorInputStream(in, true);
            case "zstd" -> new ZstdCompressorInputStream(in);
            case "xz" -> new XZCompressorInputStream(in, true);
            default -> hadoopCodec().createInputStream(in);
          });
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private CompressionCodec hadoopCodec() {
    return new CompressionCodecFactory(storage.configuration()).getCodec(split.path());
  }

  private FSDataInputStream open() throws IOException {
    return split.open(storage);
  }

  private LineFeedReader decoded(InputStream in) throws IOException {
    return new LineFeedReader(
        TextDecoder.open(
            in,
            encoding,
            () ->
                warnings.accept(
                    "Some text is not UTF-8, and was read as Windows-1252. If names look wrong, set"
                        + " input.encoding.")));
  }

  /** The lines of a file that start at or after one offset and before another. */
  private static final class LineRange extends InputStream {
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
}
