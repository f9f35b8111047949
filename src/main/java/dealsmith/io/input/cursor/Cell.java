package dealsmith.io.input.cursor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dealsmith.error.DealsmithException;
import java.math.BigDecimal;
import java.util.HexFormat;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/** One column's value in the current row. */
@FunctionalInterface
public interface Cell {
  /** What {@link #hash} gives for a missing id. */
  long NO_ID = 0;

  /** Whole numbers below this limit are exact in every numeric type, even a 32-bit float. */
  double EXACT_AS_FLOAT = 0x1p24;

  /** A column that the log does not have. */
  Cell ABSENT = () -> null;

  /** The value: text, a number, a boolean, a {@code java.time} value, or null. */
  @Nullable Object value();

  /** The value as text, the same whatever type holds it, or null if it is blank. */
  default @Nullable String text() {
    return textOf(value());
  }

  /** The value as an id or a name: its text, with 40.0 from a floating-point column read as 40. */
  default @Nullable String name() {
    String text = text();
    return text == null ? null : WholeNumberIds.plain(text);
  }

  /** The value if it is held as a number, else NaN. */
  default double number() {
    return numberOf(value());
  }

  /** A seeded hash of {@link #name}, or {@link #NO_ID}. */
  default long hash(long seed) {
    String text = name();
    if (text == null) {
      return NO_ID;
    }
    if (text.length() > 6 && text.charAt(1) == '.' && text.charAt(text.length() - 3) == '+') {
      throw roundedId(text);
    }
    byte[] bytes = text.getBytes(UTF_8);
    return Utf8Ids.hash(bytes, Platform.BYTE_ARRAY_OFFSET, bytes.length, seed);
  }

  /** See {@link #text}. */
  static @Nullable String textOf(@Nullable Object value) {
    if ((value instanceof Double || value instanceof Float) && Double.isFinite(numberOf(value))) {
      if (Math.abs(numberOf(value)) >= (value instanceof Float ? EXACT_AS_FLOAT : 0x1p53)) {
        throw roundedId(value.toString());
      }
      return textOf(new BigDecimal(value.toString()));
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.stripTrailingZeros().toPlainString();
    }
    String text =
        value == null ? "" : value instanceof byte[] bytes ? decode(bytes) : value.toString();
    return text.isBlank() || spellsNull(text) ? null : text;
  }

  /**
   * Whether text is a database's spelling of null, which as a name or an id would join buyers or
   * auctions. Snowflake doubles the backslash of its marker.
   */
  private static boolean spellsNull(String text) {
    return text.equalsIgnoreCase("null") || text.equals("\\N") || text.equals("\\\\N");
  }

  /**
   * Raw bytes as text: UTF-8 if they are that, else hexadecimal, so that distinct ids stay
   * distinct.
   */
  static String decode(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : HexFormat.of().formatHex(bytes);
  }

  /** See {@link #number}. A float goes through its decimal form, so that 0.1f stays 0.1. */
  static double numberOf(@Nullable Object value) {
    if (value instanceof Float single) {
      return Double.parseDouble(single.toString());
    }
    return value instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  private static DealsmithException roundedId(String id) {
    return DealsmithException.input(
        "the id "
            + id
            + " was stored as a floating-point number and has lost digits. Export ids as text or as"
            + " 64-bit integers.");
  }
}
