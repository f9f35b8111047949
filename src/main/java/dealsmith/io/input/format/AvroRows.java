package dealsmith.io.input.format;

import dealsmith.common.Lists;
import dealsmith.io.files.Storage;
import dealsmith.io.input.cursor.TreeRows;
import dealsmith.io.input.source.FileSplit;
import dealsmith.io.input.source.LogSource;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.mapred.FsInput;
import org.jspecify.annotations.Nullable;

/** The records of an Avro file. */
final class AvroRows extends TreeRows {
  private static final int MAX_DEPTH = 10;
  private static final Map<String, ChronoUnit> ZONELESS =
      Map.of(
          "local-timestamp-millis", ChronoUnit.MILLIS,
          "local-timestamp-micros", ChronoUnit.MICROS,
          "local-timestamp-nanos", ChronoUnit.NANOS);

  private final DataFileReader<Object> reader;
  private final long length;

  static boolean recognises(LogSource source) {
    return source.looksLike("Obj\1", ".avro");
  }

  /** The first split reads the whole file. */
  static @Nullable AvroRows open(LogSource source) throws IOException {
    return source.split().start() > 0 ? null : new AvroRows(source.storage(), source.split());
  }

  private AvroRows(Storage storage, FileSplit split) throws IOException {
    GenericData data = new GenericData();
    data.addLogicalTypeConversion(new Conversions.DecimalConversion());
    data.addLogicalTypeConversion(new TimeConversions.DateConversion());
    length = split.length();
    reader =
        new DataFileReader<>(
            new FsInput(split.path(), split.files(storage)),
            new GenericDatumReader<>(null, null, data));
    addColumns(reader.getSchema(), List.of());
  }

  private void addColumns(Schema schema, List<String> path) {
    switch (schema.getType()) {
      case RECORD ->
          schema.getFields().stream()
              .filter(field -> path.size() < MAX_DEPTH)
              .forEach(field -> addColumns(field.schema(), Lists.plus(path, field.name())));
      case ARRAY -> addColumns(schema.getElementType(), path);
      case UNION -> schema.getTypes().forEach(branch -> addColumns(branch, path));
      case NULL -> {}
      default -> addColumn(path);
    }
  }

  @Override
  protected @Nullable Object nextRecord() throws IOException {
    if (reader.hasNext()) {
      return reader.next();
    }
    // Avro's reader takes a block that is cut short for the end of the file.
    if (reader.previousSync() != length) {
      throw new EOFException("its last block is cut short");
    }
    return null;
  }

  @Override
  protected @Nullable Object field(Object node, String name) {
    Schema.Field field =
        node instanceof GenericRecord record ? record.getSchema().getField(name) : null;
    return field == null ? null : plain(((GenericRecord) node).get(field.pos()), field.schema());
  }

  private static @Nullable Object plain(@Nullable Object value, Schema schema) {
    if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      return bytes;
    } else if (value instanceof Long count) {
      // By name, since Spark 3.5's library does not know them all.
      String logical = branch(schema, Schema.Type.LONG).getProp("logicalType");
      ChronoUnit unit = logical == null ? null : ZONELESS.get(logical);
      return unit == null ? count : LocalDate.EPOCH.atStartOfDay().plus(count, unit);
    } else if (value instanceof List<?> list) {
      Schema element = branch(schema, Schema.Type.ARRAY).getElementType();
      return list.stream().map(each -> plain(each, element)).toList();
    }
    return value;
  }

  /** A union's branch of some type, or any other schema itself. */
  private static Schema branch(Schema schema, Schema.Type type) {
    if (schema.isUnion()) {
      for (Schema branch : schema.getTypes()) {
        if (branch.getType() == type) {
          return branch;
        }
      }
    }
    return schema;
  }

  @Override
  public String format() {
    return "Avro";
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
