package dealsmith.log.format;

import dealsmith.market.Lists;
import dealsmith.storage.Storage;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.hive.serde2.io.DateWritable;
import org.apache.hadoop.hive.serde2.io.HiveDecimalWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.FloatWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.orc.TypeDescription;
import org.apache.orc.mapred.OrcStruct;
import org.apache.orc.mapred.OrcTimestamp;
import org.apache.orc.mapreduce.OrcMapreduceRecordReader;
import org.jspecify.annotations.Nullable;

/** The records in a split of an ORC file. */
final class OrcRows extends TreeRows {
  private final Reader file;
  private final Reader.Options options;

  private @Nullable OrcMapreduceRecordReader<OrcStruct> reader;

  OrcRows(Storage storage, Split split) throws IOException {
    file =
        OrcFile.createReader(
            split.path(),
            OrcFile.readerOptions(storage.configuration()).filesystem(split.files(storage)));
    options = file.options().range(split.start(), split.end() - split.start());

    addColumns(file.getSchema(), List.of());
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
  void project(Set<String> fields) {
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
  @Nullable Object nextRecord() throws IOException {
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
  @Nullable Object field(Object node, String name) {
    Object value = node instanceof OrcStruct struct ? struct.getFieldValue(name) : null;
    if (value instanceof DoubleWritable number) {
      return number.get();
    } else if (value instanceof FloatWritable number) {
      return number.get();
    } else if (value instanceof LongWritable number) {
      return number.get();
    } else if (value instanceof IntWritable number) {
      return number.get();
    } else if (value instanceof HiveDecimalWritable number) {
      return number.getHiveDecimal().bigDecimalValue();
    } else if (value instanceof OrcTimestamp time) {
      return time.toInstant();
    } else if (value instanceof DateWritable date) {
      return LocalDate.ofEpochDay(date.getDays());
    }
    return value instanceof BytesWritable bytes ? bytes.copyBytes() : value;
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
