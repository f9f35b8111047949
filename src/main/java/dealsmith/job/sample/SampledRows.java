package dealsmith.job.sample;

import dealsmith.io.input.row.BidBatch;
import dealsmith.io.input.vendor.Marks;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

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
      resize(2 * size + 8);
    }
    positions[size] = position;
    kindOfRow[size] = kind;
    return size++;
  }

  private void set(Column column, int row, double number) {
    double[] numbers = columns[column.ordinal()];
    if (numbers != null) {
      numbers[row] = number;
    } else if (number != 0) {
      columns[column.ordinal()] = new double[positions.length];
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
    for (double[] numbers : columns) {
      if (numbers != null) {
        thin(numbers, cutoff);
      }
    }
    for (int row = 0, kept = 0; row < size; row++) {
      kindOfRow[kept] = kindOfRow[row];
      kept += positions[row] < cutoff ? 1 : 0;
    }
    size = thin(positions, cutoff);
  }

  /** Each number is moved down and then kept or not, since a branch could not be predicted. */
  private int thin(double[] numbers, double cutoff) {
    int kept = 0;
    for (int row = 0; row < size; row++) {
      int step = positions[row] < cutoff ? 1 : 0;
      numbers[kept] = numbers[row];
      kept += step;
    }
    return kept;
  }

  /** Stops growing, and takes the kinds that its rows' numbers stand for. */
  SampledRows sealed(RowKind[] numbered) {
    kinds = numbered;
    resize(size);
    return this;
  }

  /** The rows between each pair of rising bounds; rows outside them are left out. */
  List<SampledRows> slices(double[] bounds) {
    int[][] rows = new int[bounds.length - 1][8];
    int[] counts = new int[rows.length];
    for (int row = 0; row < size; row++) {
      if (positions[row] >= bounds[0] && positions[row] < bounds[rows.length]) {
        int found = Arrays.binarySearch(bounds, positions[row]);
        int slice = found >= 0 ? found : -found - 2;
        if (counts[slice] == rows[slice].length) {
          rows[slice] = Arrays.copyOf(rows[slice], 2 * counts[slice]);
        }
        rows[slice][counts[slice]++] = row;
      }
    }
    return IntStream.range(0, rows.length)
        .mapToObj(slice -> only(rows[slice], counts[slice]))
        .toList();
  }

  /**
   * The first so many of some rows, in their order. Slices are many, so each takes only its own
   * kinds.
   */
  private SampledRows only(int[] rows, int count) {
    SampledRows some = picked(rows, count);
    List<RowKind> used = new ArrayList<>();
    int[] numberedFromOne = new int[count == 0 ? 0 : kinds.length];
    for (int i = 0; i < count; i++) {
      int kind = some.kindOfRow[i];
      if (numberedFromOne[kind] == 0) {
        used.add(kinds[kind]);
        numberedFromOne[kind] = used.size();
      }
      some.kindOfRow[i] = numberedFromOne[kind] - 1;
    }
    some.kinds = used.toArray(RowKind[]::new);
    return some;
  }

  private SampledRows picked(int[] rows, int count) {
    SampledRows some = new SampledRows();
    some.size = count;
    some.kinds = kinds;
    some.positions = picked(positions, rows, count);
    some.kindOfRow = new int[count];
    for (int i = 0; i < count; i++) {
      some.kindOfRow[i] = kindOfRow[rows[i]];
    }
    Arrays.setAll(some.columns, i -> columns[i] == null ? null : picked(columns[i], rows, count));
    return some;
  }

  private static double[] picked(double[] numbers, int[] rows, int count) {
    double[] picked = new double[count];
    for (int i = 0; i < count; i++) {
      picked[i] = numbers[rows[i]];
    }
    return picked;
  }

  /** Adds all of some other rows, given the number that each of their kinds has here. */
  void addAll(SampledRows from, int[] renumbered) {
    if (size + from.size > positions.length) {
      resize(Math.max(size + from.size, size + size / 2));
    }
    System.arraycopy(from.positions, 0, positions, size, from.size);
    for (int row = 0; row < from.size; row++) {
      kindOfRow[size + row] = renumbered[from.kindOfRow[row]];
    }
    for (int i = 0; i < columns.length; i++) {
      if (from.columns[i] != null) {
        columns[i] = columns[i] == null ? new double[positions.length] : columns[i];
        System.arraycopy(from.columns[i], 0, columns[i], size, from.size);
      }
    }
    size += from.size;
  }

  /** The amounts of the rows below a position that are bids, and not notices. */
  double[] bids(double position) {
    double[] bids = new double[size];
    int count = 0;
    for (int row = 0; row < size; row++) {
      bids[count] = get(Column.BID, row);
      count += positions[row] < position && !kinds[kindOfRow[row]].is(Marks.NOTICE) ? 1 : 0;
    }
    return Arrays.copyOf(bids, count);
  }

  /**
   * The rows in order of position. Positions are hashes, evenly spread, so a counting sort leaves
   * little for insertion to do.
   */
  SampledRows byPosition() {
    double low = 1;
    double high = 0;
    for (int row = 0; row < size; row++) {
      low = positions[row] < low ? positions[row] : low;
      high = positions[row] > high ? positions[row] : high;
    }
    int[] order = inBuckets(low, high > low ? (size - 1) / (high - low) : 0);
    settle(order);
    return picked(order, size);
  }

  private int[] inBuckets(double low, double scale) {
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
    return order;
  }

  private void settle(int[] order) {
    for (int i = 1; i < size; i++) {
      int row = order[i];
      int place = i;
      for (; place > 0 && positions[order[place - 1]] > positions[row]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = row;
    }
  }

  /** Java writes an array of numbers one by one, and an array of bytes at once. */
  private Object writeReplace() {
    int stored = 0;
    for (int i = 0; i < columns.length; i++) {
      stored |= columns[i] == null ? 0 : 1 << i;
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(
                Math.multiplyExact(
                    size, Integer.BYTES + Double.BYTES * (1 + Integer.bitCount(stored))))
            .order(ByteOrder.LITTLE_ENDIAN);
    DoubleBuffer numbers = bytes.asDoubleBuffer().put(positions, 0, size);
    Arrays.stream(columns).filter(Objects::nonNull).forEach(column -> numbers.put(column, 0, size));
    bytes.position(Double.BYTES * numbers.position()).asIntBuffer().put(kindOfRow, 0, size);
    return new Packed(kinds, size, stored, bytes.array());
  }

  /**
   * The rows as they travel.
   *
   * @param stored a bit for each column that has numbers
   * @param bytes the positions, those columns, and the kinds' numbers
   */
  private record Packed(RowKind[] kinds, int size, int stored, byte[] bytes)
      implements Serializable {
    private Object readResolve() {
      SampledRows rows = new SampledRows();
      rows.kinds = kinds;
      rows.size = size;
      rows.resize(size);
      ByteBuffer all = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      DoubleBuffer numbers = all.asDoubleBuffer().get(rows.positions);
      for (int i = 0; i < COLUMNS.length; i++) {
        if ((stored >> i & 1) == 1) {
          rows.columns[i] = new double[size];
          numbers.get(rows.columns[i]);
        }
      }
      all.position(Double.BYTES * numbers.position()).asIntBuffer().get(rows.kindOfRow);
      return rows;
    }
  }
}
