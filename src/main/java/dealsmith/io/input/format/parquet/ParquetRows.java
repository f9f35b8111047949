package dealsmith.io.input.format.parquet;

import static java.util.Objects.requireNonNull;

import dealsmith.io.files.Storage;
import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.SourceCursor;
import dealsmith.io.input.cursor.TreeRows;
import dealsmith.io.input.source.FileSplit;
import dealsmith.io.input.source.LogSource;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** A split of a Parquet file, read column by column under the file's own schema. */
public final class ParquetRows implements SourceCursor {
  private final ParquetFile source;
  private final ParquetFileReader file;
  private final MessageType schema;
  private final ChronoUnit finest;
  private final Map<String, ColumnDescriptor> leaves = new LinkedHashMap<>();

  public static boolean recognises(LogSource log) {
    return log.looksLike("PAR1", ".parquet");
  }

  public ParquetRows(Storage storage, FileSplit split) throws IOException {
    this(storage, split, ChronoUnit.NANOS);
  }

  /** With the times that Spark would read, which keeps nothing finer than microseconds. */
  public static ParquetRows asInSpark(Storage storage, FileSplit split) throws IOException {
    return new ParquetRows(storage, split, ChronoUnit.MICROS);
  }

  private ParquetRows(Storage storage, FileSplit split, ChronoUnit finest) throws IOException {
    this.finest = finest;
    source = new ParquetFile(storage, split);
    file = source.open();
    schema = file.getFileMetaData().getSchema();
    schema.getColumns().forEach(column -> leaves.put(name(column.getPath()), column));
  }

  /** A column's name without the levels that Parquet adds around a list's elements. */
  private String name(String[] path) {
    StringJoiner name = new StringJoiner(".");
    for (int i = 0, hidden = 0; i < path.length; i++) {
      Type type = type(path, i);
      if (hidden > 0) {
        hidden--;
      } else {
        name.add(path[i]);
      }
      if (type.getLogicalTypeAnnotation()
          instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation) {
        boolean wrapped =
            type(path, i + 1) instanceof GroupType repeated
                && repeated.getFieldCount() == 1
                && !path[i + 1].matches("array|.*_tuple");
        hidden = wrapped ? 2 : 1;
      }
    }
    return name.toString();
  }

  private Type type(String[] path, int depth) {
    return schema.getType(Arrays.copyOf(path, depth + 1));
  }

  @Override
  public String format() {
    return "Parquet";
  }

  @Override
  public List<String> columns() {
    return List.copyOf(leaves.keySet());
  }

  /**
   * The name of Spark's type for a column, if Spark reads the same values from the column as this
   * class does. Otherwise "".
   */
  public String sparkType(String name) {
    ColumnDescriptor column = leaves.get(name);
    boolean plain =
        column != null
            && column.getPath().length == 1
            && column.getMaxRepetitionLevel() == 0
            && schema.getFields().stream()
                    .filter(field -> field.getName().equalsIgnoreCase(name))
                    .count()
                == 1
            && file.getRowGroups().stream()
                .flatMap(group -> group.getColumns().stream())
                .noneMatch(chunk -> chunk.isEncrypted());
    return column != null && plain
        ? new ParquetTypes(column.getPrimitiveType(), false, finest).sparkName()
        : "";
  }

  @Override
  public Batch batches(List<String> columns) {
    String[] bid = requireNonNull(leaves.get(columns.get(0))).getPath();
    int fields = columns.get(0).split("\\.", -1).length;
    if (schema.getMaxRepetitionLevel(bid) > 0
        && (fields == 1 || type(bid, bid.length - 1).isRepetition(Type.Repetition.REPEATED))) {
      throw TreeRows.bareArray(columns.get(0));
    }
    int bidPresence =
        bid.length == 1 ? 0 : schema.getMaxDefinitionLevel(Arrays.copyOf(bid, bid.length - 1));
    List<ParquetColumn> chosen = columns.stream().map(name -> column(name, bid)).toList();
    file.setRequestedSchema(
        chosen.stream()
            .map(column -> only(column.descriptor.getPath()))
            .reduce(MessageType::union)
            .orElseThrow());
    return new ParquetBatch(file, chosen, bidPresence);
  }

  private ParquetColumn column(String name, String[] bid) {
    ColumnDescriptor column = requireNonNull(leaves.get(name));
    int mismatch = Arrays.mismatch(bid, column.getPath());
    int common = mismatch < 0 ? bid.length : mismatch;
    int shared = common == 0 ? 0 : schema.getMaxRepetitionLevel(Arrays.copyOf(bid, common));
    boolean half = source.hidesHalfFloats(schema.getColumns().indexOf(column));
    int arrays = column.getMaxRepetitionLevel();
    return new ParquetColumn(
        column,
        source.snappy,
        new ParquetTypes(column.getPrimitiveType(), half, finest),
        shared,
        arrays > shared
            ? new ParquetPairing(
                name, shared, arrays, schema.getMaxRepetitionLevel(bid), isBare(column.getPath()))
            : null);
  }

  /** Whether no named field lies between a column's innermost array and its values. */
  private boolean isBare(String[] path) {
    int depth = path.length - 1;
    while (!type(path, depth).isRepetition(Type.Repetition.REPEATED)) {
      depth--;
    }
    return name(Arrays.copyOf(path, depth + 1)).equals(name(path));
  }

  /** The schema cut down to one column. */
  private MessageType only(String[] path) {
    Type type = type(path, path.length - 1);
    for (int depth = path.length - 2; depth >= 0; depth--) {
      type = type(path, depth).asGroupType().withNewFields(type);
    }
    return new MessageType(schema.getName(), type);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
