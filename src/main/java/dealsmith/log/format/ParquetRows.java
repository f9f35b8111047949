package dealsmith.log.format;

import static java.util.Objects.requireNonNull;

import dealsmith.storage.Storage;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * The rows in a split of a Parquet file, read column by column under the file's own schema.
 *
 * <p>The bid column sets the pace. When it moves on within an array, so do the columns in that same
 * array, while those outside it keep their value.
 */
final class ParquetRows implements Rows {
  private final ParquetFileReader file;
  private final MessageType schema;
  private final Map<String, ColumnDescriptor> leaves = new LinkedHashMap<>();
  private ParquetCell[] cells = new ParquetCell[0];
  private int bidPresence;

  private record Source(FileSystem files, Path path, long length) implements InputFile {
    @Override
    public long getLength() {
      return length;
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      return HadoopStreams.wrap(files.open(path));
    }

    @Override
    public String toString() {
      return "it";
    }
  }

  ParquetRows(Storage storage, Split split) throws IOException {
    file =
        ParquetFileReader.open(
            new Source(split.files(storage), split.path(), split.length()),
            HadoopReadOptions.builder(storage.configuration(), split.path())
                .withRange(split.start(), split.end())
                .usePageChecksumVerification(true)
                .build());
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

  @Override
  public List<Cell> select(List<String> columns) {
    String[] bid = requireNonNull(leaves.get(columns.get(0))).getPath();
    int fields = columns.get(0).split("\\.", -1).length;
    if (schema.getMaxRepetitionLevel(bid) > 0
        && (fields == 1 || type(bid, bid.length - 1).isRepetition(Type.Repetition.REPEATED))) {
      throw TreeRows.bareArray(columns.get(0));
    }
    bidPresence =
        bid.length == 1 ? 0 : schema.getMaxDefinitionLevel(Arrays.copyOf(bid, bid.length - 1));
    Map<String, ParquetCell> byName = new LinkedHashMap<>();
    for (String name : columns) {
      ColumnDescriptor column = requireNonNull(leaves.get(name));
      int mismatch = Arrays.mismatch(bid, column.getPath());
      int shared = mismatch < 0 ? bid.length : mismatch;
      byName.computeIfAbsent(
          name,
          key ->
              new ParquetCell(
                  column,
                  shared == 0 ? 0 : schema.getMaxRepetitionLevel(Arrays.copyOf(bid, shared))));
    }
    cells = byName.values().toArray(ParquetCell[]::new);
    file.setRequestedSchema(
        Arrays.stream(cells)
            .map(cell -> only(cell.column().getPath()))
            .reduce(MessageType::union)
            .orElseThrow());
    return columns.stream().<Cell>map(byName::get).toList();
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
  public boolean next() throws IOException {
    while (!cells[0].hasNext()) {
      PageReadStore rowGroup = file.readNextRowGroup();
      if (rowGroup == null) {
        return false;
      }
      for (ParquetCell cell : cells) {
        cell.start(rowGroup.getPageReader(cell.column()));
      }
    }
    int repetition = cells[0].nextRepetition();
    for (ParquetCell cell : cells) {
      cell.advance(repetition);
    }
    return true;
  }

  @Override
  public @Nullable Reason skipped() {
    return cells[0].definition() < bidPresence ? Reason.NO_BIDS : null;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
