package dealsmith.job.sample;

import dealsmith.io.input.row.BidBatch;
import dealsmith.io.input.vendor.Marks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some rows of one ad unit, in growing columns. A row's kind is a number into {@link #kinds}. */
@SuppressWarnings("EnumOrdinal") // Read for every row, so columns are in an array and not a map.
final class SampledRows implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Column[] COLUMNS = Column.values();

  /** The numbers that a row carries to the sample. A column takes no room while it is all zeros. */
  enum Column {
    BID,
    FLOOR,
    PAID
  }

  RowKind[] kinds = new RowKind[0];
  private double[] positions = new double[0];
  private int[] kindOfRow = new int[0];
  private final double[][] columns = new double[COLUMNS.length][];
  private int size;

  int size() {
    return size;
  }

  double position(int row) {
    return positions[row];
  }

  int kind(int row) {
    return kindOfRow[row];
  }

  double get(Column column, int row) {
    double[] numbers = columns[column.ordinal()];
    return numbers == null ? 0 : numbers[row];
  }

  /** Adds one of a batch's bids. */
  void add(BidBatch batch, int bid, int kind) {
    int added = append(batch.positions[bid], kind);
    set(Column.BID, added, batch.bids[bid]);
    set(Column.FLOOR, added, batch.floors[bid]);
    set(Column.PAID, added, batch.paid[bid]);
  }

  /** Adds one of some other rows, under a kind's number here. */
  void copy(SampledRows from, int row, int kind) {
    int added = append(from.positions[row], kind);
    for (Column column : COLUMNS) {
      set(column, added, from.get(column, row));
    }
  }

  private int append(double position, int kind) {
    if (size == positions.length) {
      resize(size + size / 2 + 8);
    }
    positions[size] = position;
    kindOfRow[size] = kind;
    return size++;
  }

  private void set(Column column, int row, double number) {
    if (number != 0 && columns[column.ordinal()] == null) {
      columns[column.ordinal()] = new double[positions.length];
    }
    if (columns[column.ordinal()] != null) {
      columns[column.ordinal()][row] = number;
    }
  }

  private void resize(int capacity) {
    positions = Arrays.copyOf(positions, capacity);
    kindOfRow = Arrays.copyOf(kindOfRow, capacity);
    Arrays.setAll(columns, i -> columns[i] == null ? null : Arrays.copyOf(columns[i], capacity));
  }

  /** Drops the rows at or above a position. */
  void thin(double cutoff) {
    int rows = size;
    size = 0;
    for (int row = 0; row < rows; row++) {
      if (positions[row] < cutoff) {
        copy(this, row, kindOfRow[row]);
      }
    }
  }

  /** Stops growing, and takes the kinds that its rows' numbers stand for. */
  SampledRows sealed(RowKind[] numbered) {
    kinds = numbered;
    resize(size);
    return this;
  }

  /** The rows between each pair of rising bounds; rows outside them are left out. */
  List<SampledRows> slices(double[] bounds) {
    List<SampledRows> slices = Stream.generate(SampledRows::new).limit(bounds.length - 1L).toList();
    for (int row = 0; row < size; row++) {
      if (positions[row] >= bounds[0] && positions[row] < bounds[bounds.length - 1]) {
        int found = Arrays.binarySearch(bounds, positions[row]);
        slices.get(found >= 0 ? found : -found - 2).copy(this, row, kindOfRow[row]);
      }
    }
    slices.forEach(slice -> slice.sealed(kinds));
    return slices;
  }

  /** The amounts of the rows that are bids, and not notices. */
  double[] bids() {
    return IntStream.range(0, size)
        .filter(row -> !kinds[kindOfRow[row]].is(Marks.NOTICE))
        .mapToDouble(row -> get(Column.BID, row))
        .toArray();
  }

  /**
   * The rows in order of position. Positions are hashes, evenly spread, so a counting sort leaves
   * little for insertion to do.
   */
  int[] byPosition() {
    double low = Arrays.stream(positions, 0, size).min().orElse(0);
    double width = Arrays.stream(positions, 0, size).max().orElse(0) - low;
    double scale = width > 0 ? (size - 1) / width : 0;
    int[] starts = new int[size + 1];
    for (int row = 0; row < size; row++) {
      starts[(int) ((positions[row] - low) * scale) + 1]++;
    }
    for (int bucket = 0; bucket < size; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    int[] order = new int[size];
    for (int row = 0; row < size; row++) {
      order[starts[(int) ((positions[row] - low) * scale)]++] = row;
    }
    for (int i = 1; i < size; i++) {
      int row = order[i];
      int place = i;
      for (; place > 0 && positions[order[place - 1]] > positions[row]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = row;
    }
    return order;
  }
}
