package dealsmith.log.format;

import dealsmith.market.Lists;
import dealsmith.storage.Storage;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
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

  private final DataFileReader<Object> reader;
  private final long length;

  AvroRows(Storage storage, Split split) throws IOException {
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
  @Nullable Object nextRecord() throws IOException {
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
  @Nullable Object field(Object node, String name) {
    Object value =
        node instanceof GenericRecord record && record.hasField(name) ? record.get(name) : null;
    if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      return bytes;
    }
    return value;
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
