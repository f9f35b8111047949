package dealsmith.io.input.format.parquet;

import dealsmith.io.input.cursor.Cell;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Turns a Parquet column's stored values into what its logical type means. */
final class ParquetTypes {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

  private final PrimitiveTypeName stored;
  private final @Nullable LogicalTypeAnnotation logical;
  private final boolean halfFloat;
  private final ChronoUnit finest;

  /**
   * The 16-bit float goes by its name, since Spark 3.5's library has no class for it.
   *
   * @param finest what a time in twelve bytes is cut to
   */
  ParquetTypes(PrimitiveType type, boolean hiddenHalfFloat, ChronoUnit finest) {
    this.finest = finest;
    stored = type.getPrimitiveTypeName();
    logical = type.getLogicalTypeAnnotation();
    halfFloat = hiddenHalfFloat || String.valueOf(logical).equals("FLOAT16");
  }

  boolean isText() {
    return logical instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation;
  }

  /** The name of the same type in Spark, or "" for the rarer types. */
  String sparkName() {
    if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return "decimal(" + decimal.getPrecision() + "," + decimal.getScale() + ")";
    }
    return switch (stored + (logical == null ? "" : " " + logical)) {
      case "BINARY STRING" -> "string";
      case "BOOLEAN" -> "boolean";
      case "FLOAT" -> "float";
      case "DOUBLE" -> "double";
      case "INT32", "INT32 INTEGER(32,true)" -> "int";
      case "INT64", "INT64 INTEGER(64,true)" -> "bigint";
      case "INT32 DATE" -> "date";
      case "INT96", "INT64 TIMESTAMP(MILLIS,true)", "INT64 TIMESTAMP(MICROS,true)" -> "timestamp";
      case "INT64 TIMESTAMP(MILLIS,false)", "INT64 TIMESTAMP(MICROS,false)" -> "timestamp_ntz";
      default -> "";
    };
  }

  Object entry(Dictionary dictionary, int id) {
    return switch (stored) {
      case BOOLEAN -> dictionary.decodeToBoolean(id);
      case INT32 -> of(dictionary.decodeToInt(id));
      case INT64 -> of(dictionary.decodeToLong(id));
      case FLOAT -> Float.valueOf(dictionary.decodeToFloat(id));
      case DOUBLE -> Double.valueOf(dictionary.decodeToDouble(id));
      default -> of(dictionary.decodeToBinary(id));
    };
  }

  /** The next value of a page. */
  Object next(ValuesReader values) {
    return switch (stored) {
      case BOOLEAN -> values.readBoolean();
      case INT32 -> of(values.readInteger());
      case INT64 -> of(values.readLong());
      case FLOAT -> Float.valueOf(values.readFloat());
      case DOUBLE -> Double.valueOf(values.readDouble());
      default -> of(values.readBytes());
    };
  }

  Object of(long value) {
    if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(value, decimal.getScale());
    } else if (logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(value);
    } else if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
      Instant instant = Instant.EPOCH.plus(value, ChronoUnit.valueOf(time.getUnit().name()));
      return time.isAdjustedToUTC() ? instant : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    } else if (value < 0
        && logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
        && !whole.isSigned()) {
      return new BigInteger(
          Long.toUnsignedString(stored == PrimitiveTypeName.INT32 ? value & 0xffffffffL : value));
    }
    return value;
  }

  Object of(Binary value) {
    if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale());
    } else if (logical instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation) {
      ByteBuffer bytes = ByteBuffer.wrap(value.getBytes());
      return new UUID(bytes.getLong(), bytes.getLong()).toString();
    } else if (halfFloat) {
      return ofHalf(ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN).getShort());
    } else if (stored == PrimitiveTypeName.INT96) {
      ByteBuffer bytes = ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
      return Instant.ofEpochSecond(
              (bytes.getInt(8) - JULIAN_DAY_OF_EPOCH) * 86_400, bytes.getLong(0))
          .truncatedTo(finest);
    }
    return logical == null ? Cell.decode(value.getBytes()) : value.toStringUsingUTF8();
  }

  /** IEEE 754's binary16: a sign, five bits of exponent, and ten of fraction. */
  private static double ofHalf(short bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb((double) (0x400 + fraction), exponent - 25);
        };
    return bits < 0 ? -size : size;
  }
}
