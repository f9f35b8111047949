package dealsmith.io.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Decodes text as people save it: by its byte-order mark, as UTF-16 where every other byte is zero,
 * and otherwise as UTF-8, in which a byte that fits no character is taken as Windows-1252.
 */
public final class TextDecoder extends Reader {
  private static final Charset LEGACY = Charset.forName("windows-1252");

  private final InputStream in;
  private final Runnable onLegacyByte;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).limit(0);
  private final CharBuffer chars = CharBuffer.allocate(1 << 16).limit(0);
  private boolean ended;

  private TextDecoder(InputStream in, Runnable onLegacyByte) {
    this.in = in;
    this.onLegacyByte = onLegacyByte;
  }

  /** Opens a stream in the given encoding, or else in the one detected, without its mark. */
  public static Reader open(InputStream stream, @Nullable String encoding, Runnable onLegacyByte)
      throws IOException {
    BufferedInputStream in = new BufferedInputStream(stream);
    in.mark(4);
    byte[] head = in.readNBytes(4);
    in.reset();
    Charset charset = encoding != null ? Charset.forName(encoding) : wide(head);
    BufferedReader text =
        new BufferedReader(
            charset == null
                ? new TextDecoder(in, onLegacyByte)
                : new InputStreamReader(in, charset.newDecoder()));
    text.mark(1);
    if (text.read() != '\uFEFF') {
      text.reset();
    }
    return text;
  }

  /** All the text of a stream, which is then closed. */
  public static String readAll(InputStream stream) throws IOException {
    try (stream;
        Reader reader = open(stream, null, () -> {})) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return text.toString();
    }
  }

  /** The UTF-16 or UTF-32 encoding that a text's first four bytes show, if any. */
  public static @Nullable Charset wide(byte[] head) {
    String hex = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.matches("fffe.*|..00..00")) {
      return StandardCharsets.UTF_16LE;
    }
    return hex.matches("feff.*|00..00..") ? StandardCharsets.UTF_16BE : null;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    bytes.compact();
    int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = read < 0;
    bytes.position(bytes.position() + Math.max(0, read)).flip();
    chars.clear();
    for (CoderResult result = decoder.decode(bytes, chars, ended);
        result.isError();
        result = decoder.decode(bytes, chars, ended)) {
      chars.put(new String(new byte[] {bytes.get()}, LEGACY));
      onLegacyByte.run();
    }
    chars.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
