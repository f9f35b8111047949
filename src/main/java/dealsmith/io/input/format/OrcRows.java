package dealsmith.io.input.format;

import dealsmith.common.Lists;
import dealsmith.io.files.Storage;
import dealsmith.io.input.cursor.TreeRows;
import dealsmith.io.input.source.FileSplit;
import dealsmith.io.input.source.LogSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.hive.serde2.io.DateWritable;
import org.apache.hadoop.hive.serde2.io.HiveDecimalWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.FloatWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.orc.OrcFile;
import org.apache.orc.OrcProto;
import org.apache.orc.Reader;
import org.apache.orc.TypeDescription;
import org.apache.orc.impl.RecordReaderImpl;
import org.apache.orc.mapred.OrcStruct;
import org.apache.orc.mapred.OrcTimestamp;
import org.apache.orc.mapreduce.OrcMapreduceRecordReader;
import org.jspecify.annotations.Nullable;

/** The records in a split of an ORC file. */
final class OrcRows extends TreeRows {
  private static final String SPARK_TYPE = "spark.sql.catalyst.type";

  private final Reader file;
  private final Reader.Options options;
  private final boolean fromSpark;
  private @Nullable OrcMapreduceRecordReader<OrcStruct> reader;
  private @Nullable ZoneId writerZone;

  static boolean recognises(LogSource source) {
    return source.looksLike("ORC[^A-Za-z_]", ".orc");
  }

  OrcRows(LogSource source) throws IOException {
    Storage storage = source.storage();
    FileSplit split = source.split();
    try {
      file =
          OrcFile.createReader(
              split.path(),
              OrcFile.readerOptions(storage.configuration())
                  .filesystem(split.files(storage))
                  .useUTCTimestamp(true));
    } catch (IOException | RuntimeException e) {
      if (split.storeFailure() == null && namesUnknownCodec(storage, split)) {
        throw new UnsupportedOperationException("its codec is newer than this Spark's ORC library");
      }
      throw e;
    }
    options = file.options().range(split.start(), split.end() - split.start());
    fromSpark = file.hasMetadataValue("org.apache.spark.version");
    addColumns(file.getSchema(), List.of());
  }

  /** The library takes such a file for an uncompressed one, and then finds it damaged. */
  private static boolean namesUnknownCodec(Storage storage, FileSplit split) {
    try (FSDataInputStream in = split.open(storage)) {
      in.seek(split.length() - 1);
      byte[] stored = new byte[in.readUnsignedByte()];
      in.readFully(split.length() - 1 - stored.length, stored);
      OrcProto.PostScript end = OrcProto.PostScript.parseFrom(stored);
      return end.getMagic().equals(OrcFile.MAGIC)
          && end.getUnknownFields().hasField(OrcProto.PostScript.COMPRESSION_FIELD_NUMBER);
    } catch (IOException e) {
      return false;
    }
  }

  private void addColumns(TypeDescription type, List<String> path) {
    switch (type.getCategory()) {
      case STRUCT -> {
        for (int i = 0; i < type.getChildren().size(); i++) {
          addColumns(type.getChildren().get(i), Lists.plus(path, type.getFieldNames().get(i)));
        }
      }
      case LIST -> addColumns(type.getChildren().get(0), path);
      default -> addColumn(path);
    }
  }

  @Override
  protected void project(List<List<String>> columns) {
    Set<String> fields = columns.stream().map(path -> path.get(0)).collect(Collectors.toSet());
    TypeDescription schema = file.getSchema();
    boolean[] include = new boolean[schema.getMaximumId() + 1];
    include[0] = true;
    for (String field : fields) {
      TypeDescription type = schema.getChildren().get(schema.getFieldNames().indexOf(field));
      Arrays.fill(include, type.getId(), type.getMaximumId() + 1, true);
    }
    options.include(include);
  }

  @Override
  protected @Nullable Object nextRecord() throws IOException {
    if (reader == null) {
      reader = new OrcMapreduceRecordReader<>(file, options);
    }
    try {
      return reader.nextKeyValue() ? reader.getCurrentValue() : null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new java.io.InterruptedIOException();
    }
  }

  @Override
  protected @Nullable Object field(Object node, String name) {
    if (!(node instanceof OrcStruct struct)) {
      return null;
    }
    int i = struct.getSchema().getFieldNames().indexOf(name);
    return plain(struct.getFieldValue(i), struct.getSchema().getChildren().get(i));
  }

  private @Nullable Object plain(@Nullable Object value, TypeDescription type) {
    if (value instanceof List<?> list) {
      return list.stream().map(each -> plain(each, type.getChildren().get(0))).toList();
    } else if (value instanceof DoubleWritable number) {
      return number.get();
    } else if (value instanceof FloatWritable number) {
      return number.get();
    } else if (value instanceof LongWritable number) {
      return "timestamp_ntz".equals(type.getAttributeValue(SPARK_TYPE))
          ? LocalDate.EPOCH.atStartOfDay().plus(number.get(), ChronoUnit.MICROS)
          : number.get();
    } else if (value instanceof IntWritable number) {
      return number.get();
    } else if (value instanceof HiveDecimalWritable number) {
      return number.getHiveDecimal().bigDecimalValue();
    } else if (value instanceof OrcTimestamp time) {
      return time(time.toInstant(), type);
    } else if (value instanceof DateWritable date) {
      return LocalDate.ofEpochDay(date.getDays());
    }
    // The reader writes each record over the last.
    return value instanceof BytesWritable bytes
        ? bytes.copyBytes()
        : value == null || value instanceof OrcStruct ? value : value.toString();
  }

  /** ORC's plain timestamp has no zone. But Spark stores moments in it, by the writer's clock. */
  private Object time(Instant stored, TypeDescription type) {
    if (type.getCategory() == TypeDescription.Category.TIMESTAMP_INSTANT) {
      return stored;
    }
    LocalDateTime clock = LocalDateTime.ofInstant(stored, ZoneOffset.UTC);
    return fromSpark ? clock.atZone(writerZone()).toInstant() : clock;
  }

  private ZoneId writerZone() {
    if (writerZone == null) {
      boolean[] noColumn = new boolean[file.getSchema().getMaximumId() + 1];
      noColumn[0] = true;
      try (RecordReaderImpl stripes =
          (RecordReaderImpl) file.rows(file.options().include(noColumn))) {
        String zone = stripes.readStripeFooter(file.getStripes().get(0)).getWriterTimezone();
        writerZone = TimeZone.getTimeZone(zone).toZoneId();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return writerZone;
  }

  @Override
  public String format() {
    return "ORC";
  }

  @Override
  public void close() throws IOException {
    if (reader != null) {
      reader.close();
    }
    file.close();
  }
}
