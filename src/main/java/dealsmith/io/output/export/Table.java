package dealsmith.io.output.export;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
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

/** Writes rows as one Parquet file of flat, nullable columns. */
public final class Table<T> {
  private final List<String> fields = new ArrayList<>();
  private final List<Function<T, @Nullable Object>> getters = new ArrayList<>();

  public Table<T> text(String name, Function<T, @Nullable Object> getter) {
    return column("binary " + name + " (STRING)", getter);
  }

  public Table<T> number(String name, Function<T, @Nullable Object> getter) {
    return column("double " + name, getter);
  }

  public Table<T> whole(String name, Function<T, @Nullable Object> getter) {
    return column("int64 " + name, getter);
  }

  public Table<T> flag(String name, Function<T, @Nullable Object> getter) {
    return column("boolean " + name, getter);
  }

  public Table<T> date(String name, Function<T, @Nullable Object> getter) {
    return column("int32 " + name + " (DATE)", getter);
  }

  /** A column of milliseconds since the epoch. */
  public Table<T> timestamp(String name, Function<T, @Nullable Object> getter) {
    return column("int64 " + name + " (TIMESTAMP(MILLIS,true))", getter);
  }

  private Table<T> column(String field, Function<T, @Nullable Object> getter) {
    fields.add("optional " + field + ";");
    getters.add(getter);
    return this;
  }

  /** The whole file. */
  public byte[] toBytes(List<T> rows) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      write(rows.iterator(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Writes the file to a stream, closes it, and returns the number of rows. */
  public long write(Iterator<T> rows, OutputStream out) throws IOException {
    long written = 0;
    MessageType schema =
        MessageTypeParser.parseMessageType("message table {" + String.join(" ", fields) + "}");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new StreamFile(out))
            .withConf(new org.apache.hadoop.conf.Configuration(false))
            .withType(schema)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      while (rows.hasNext()) {
        T row = rows.next();
        Group group = new SimpleGroup(schema);
        for (int i = 0; i < getters.size(); i++) {
          add(group, i, getters.get(i).apply(row));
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
