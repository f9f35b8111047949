package dealsmith.log.format;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/** One Parquet column's current value. A dictionary's entries are converted once each. */
final class ParquetCell extends PrimitiveConverter implements Cell {
  private final ColumnDescriptor column;
  private final ParquetTypes types;
  private final int sharedArrays;
  private @Nullable ColumnReaderImpl reader;
  private long left;
  private int definition;
  private @Nullable Object current;
  private Object[] entries = new Object[0];

  /** A column that lies within {@code sharedArrays} of the arrays that hold the bid. */
  ParquetCell(ColumnDescriptor column, int sharedArrays) {
    this.column = column;
    this.sharedArrays = sharedArrays;
    types = new ParquetTypes(column.getPrimitiveType());
  }

  ColumnDescriptor column() {
    return column;
  }

  void start(PageReader pages) {
    left = pages.getTotalValueCount();
    reader = new ColumnReaderImpl(column, pages, this, null);
  }

  boolean hasNext() {
    return left > 0;
  }

  int nextRepetition() {
    return requireNonNull(reader).getCurrentRepetitionLevel();
  }

  int definition() {
    return definition;
  }

  /** Follows the bid column, whose next value repeats at the given level. */
  void advance(int repetition) {
    if (repetition > sharedArrays) {
      return;
    }
    ColumnReaderImpl values = requireNonNull(reader);
    definition = values.getCurrentDefinitionLevel();
    current = null;
    if (definition == column.getMaxDefinitionLevel()) {
      values.writeCurrentValueToConverter();
    }
    values.consume();
    while (--left > 0 && values.getCurrentRepetitionLevel() > sharedArrays) {
      if (values.getCurrentDefinitionLevel() == column.getMaxDefinitionLevel()) {
        values.skip();
      }
      values.consume();
    }
  }

  @Override
  public @Nullable Object value() {
    return current;
  }

  @Override
  public boolean hasDictionarySupport() {
    return true;
  }

  @Override
  public void setDictionary(Dictionary dictionary) {
    entries = new Object[dictionary.getMaxId() + 1];
    Arrays.setAll(entries, id -> types.entry(dictionary, id));
  }

  @Override
  public void addValueFromDictionary(int id) {
    current = entries[id];
  }

  @Override
  public void addBinary(Binary value) {
    current = types.of(value);
  }

  @Override
  public void addBoolean(boolean value) {
    current = value;
  }

  @Override
  public void addDouble(double value) {
    current = value;
  }

  @Override
  public void addFloat(float value) {
    current = value;
  }

  @Override
  public void addInt(int value) {
    current = types.of(value);
  }

  @Override
  public void addLong(long value) {
    current = types.of(value);
  }
}
