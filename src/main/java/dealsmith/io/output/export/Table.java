package dealsmith.io.output.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dealsmith.io.sheet.Sheet;
import dealsmith.io.text.Figures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.io.output.CountingOutputStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;

/**
 * Flat columns, declared once, in which rows are written as Parquet or CSV. Any cell may be null.
 */
public final class Table<T> {
  /** The significant digits of a number in CSV. */
  private static final int DIGITS = 12;

  /**
   * @param parquetField the column in a Parquet schema
   */
  private record Column<T>(
      String name, String parquetField, Function<T, @Nullable Object> getter) {}

  private final List<Column<T>> columns = new ArrayList<>();

  public Table<T> text(String name, Function<T, @Nullable Object> getter) {
    return column(name, "binary %s (STRING)", getter);
  }

  public Table<T> number(String name, Function<T, @Nullable Object> getter) {
    return column(name, "double %s", getter);
  }

  public Table<T> whole(String name, Function<T, @Nullable Object> getter) {
    return column(name, "int64 %s", getter);
  }

  public Table<T> flag(String name, Function<T, @Nullable Object> getter) {
    return column(name, "boolean %s", getter);
  }

  public Table<T> date(String name, Function<T, @Nullable Object> getter) {
    return column(name, "int32 %s (DATE)", getter);
  }

  /** A column of milliseconds since the epoch. */
  public Table<T> timestamp(String name, Function<T, @Nullable Object> getter) {
    return column(name, "int64 %s (TIMESTAMP(MILLIS,true))", getter);
  }

  private Table<T> column(String name, String type, Function<T, @Nullable Object> getter) {
    columns.add(new Column<>(name, "optional " + type.formatted(name) + ";", getter));
    return this;
  }

  /** Moves a column to the front. */
  Table<T> startingWith(String name) {
    columns.sort(Comparator.comparing(column -> !column.name.equals(name)));
    return this;
  }

  /** A file that Excel opens properly: UTF-8 with a byte-order mark, CRLF, and no live formulas. */
  byte[] csv(List<T> rows) {
    StringBuilder csv = new StringBuilder("\uFEFF" + csvRow(Column::name));
    rows.forEach(row -> csv.append(csvRow(column -> csvCell(column.getter.apply(row)))));
    return csv.toString().getBytes(UTF_8);
  }

  private String csvRow(Function<Column<T>, String> cell) {
    return columns.stream().map(cell).collect(joining(",", "", "\r\n"));
  }

  private static String csvCell(@Nullable Object value) {
    if (value instanceof String text) {
      return Sheet.field(text);
    }
    return value instanceof Double number
        ? Figures.digits(number, DIGITS)
        : Objects.toString(value, "");
  }

  /** A whole Parquet file. */
  byte[] parquet(List<T> rows) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      write(rows.iterator(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Writes a Parquet file to a stream, closes it, and returns the number of rows. */
  public long write(Iterator<T> rows, OutputStream out) throws IOException {
    long written = 0;
    MessageType schema =
        MessageTypeParser.parseMessageType(
            columns.stream()
                .map(Column::parquetField)
                .collect(joining(" ", "message table {", "}")));
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new StreamFile(out))
            .withConf(new org.apache.hadoop.conf.Configuration(false))
            .withType(schema)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      while (rows.hasNext()) {
        T row = rows.next();
        Group group = new SimpleGroup(schema);
        for (int i = 0; i < columns.size(); i++) {
          add(group, i, columns.get(i).getter.apply(row));
        }
        writer.write(group);
        written++;
      }
    }
    return written;
  }

  private static void add(Group group, int field, @Nullable Object value) {
    if (value instanceof String text) {
      group.add(field, text);
    } else if (value instanceof Double number) {
      group.add(field, number.doubleValue());
    } else if (value instanceof Number whole) {
      group.add(field, whole.longValue());
    } else if (value instanceof Boolean flag) {
      group.add(field, flag.booleanValue());
    } else if (value instanceof LocalDate date) {
      group.add(field, (int) date.toEpochDay());
    }
  }

  private record StreamFile(OutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      CountingOutputStream counted =
          new CountingOutputStream(new java.io.BufferedOutputStream(out));
      return new DelegatingPositionOutputStream(counted) {
        @Override
        public long getPos() {
          return counted.getByteCount();
        }
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
