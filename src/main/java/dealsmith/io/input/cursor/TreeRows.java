package dealsmith.io.input.cursor;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.TreeCell.Place;
import java.io.IOException;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rows from records that nest: one for each element of the arrays on the way to the bid. */
public abstract class TreeRows implements RowCursor {
  /** Each column's name, with the fields that lead to it. */
  private final Map<String, List<String>> paths = new LinkedHashMap<>();

  /** A bid: the nodes from the record down to the one holding it, and its innermost array. */
  private static final class Row {
    final Object[] nodes;
    final @Nullable Place place;

    Row(Object[] nodes, @Nullable Place place) {
      this.nodes = nodes;
      this.place = place;
    }
  }

  /** The rows left in the record. */
  private final Deque<Row> pending = new ArrayDeque<>();

  private List<String> bidPath = List.of();
  private Row row = new Row(new Object[0], null);
  private @Nullable SkipReason skipped;

  /** The next record, a {@link SkipReason} for one that is none, or null at the end. */
  protected abstract @Nullable Object nextRecord() throws IOException;

  /** A field of a node: a value as in {@link Cell#value}, a {@link List}, or another node. */
  protected abstract @Nullable Object field(Object node, String name);

  /**
   * Tells a format that can skip fields which are read: for each column, the fields that lead to
   * it.
   */
  protected void project(List<List<String>> columns) {}

  protected final void addColumn(List<String> path) {
    paths.put(String.join(".", path), path);
  }

  @Override
  public final List<String> columns() {
    return List.copyOf(paths.keySet());
  }

  @Override
  public final List<Cell> select(List<String> columns) {
    List<List<String>> selected =
        columns.stream()
            .map(name -> paths.getOrDefault(name, List.of(name.split("\\.", -1))))
            .toList();
    bidPath = selected.get(0);
    project(selected);
    return selected.stream().<Cell>map(path -> new TreeCell(this, path, bidPath)).toList();
  }

  /** Whether the current record has further rows. */
  protected final boolean hasRowsLeft() {
    return !pending.isEmpty();
  }

  /** The node at a depth on the way to the current bid. */
  final Object node(int depth) {
    return row.nodes[depth];
  }

  /** Where the current bid lies in its innermost array, if it is in one. */
  final @Nullable Place place() {
    return row.place;
  }

  @Override
  public final boolean next() throws IOException {
    skipped = null;
    if (pending.isEmpty()) {
      Object record = nextRecord();
      if (record == null) {
        return false;
      }
      if (!(record instanceof SkipReason)) {
        expand(new Object[bidPath.size()], 0, record, null);
      }
      if (pending.isEmpty()) {
        skipped = record instanceof SkipReason reason ? reason : SkipReason.NO_BIDS;
        return true;
      }
    }
    row = pending.remove();
    return true;
  }

  private void expand(Object[] chain, int depth, @Nullable Object node, @Nullable Place place) {
    if (isList(node) && node instanceof List<?> list) {
      int index = 0;
      for (Object element : list) {
        expand(chain, depth, element, new Place(depth - 1, index++, list.size(), place));
      }
    } else if (node != null) {
      chain[depth] = node;
      String name = bidPath.get(depth);
      if (depth + 1 < chain.length) {
        expand(chain, depth + 1, field(node, name), place);
      } else if (isList(field(node, name))) {
        throw bareArray(String.join(".", bidPath));
      } else {
        pending.add(new Row(chain.clone(), place));
      }
    }
  }

  /** Java is slow to find that an object lacks an interface, and quick to find its class. */
  static boolean isList(@Nullable Object node) {
    return !(node instanceof String
            || node instanceof Number
            || node instanceof AbstractMap<?, ?>
            || node instanceof Boolean
            || node instanceof Record)
        && node instanceof List<?>;
  }

  public static DealsmithException bareArray(String column) {
    return DealsmithException.input(
        "the bid column "
            + column
            + " is an array of bare values. Each element has to hold its advertiser too, as in"
            + " bids.price and bids.bidder.");
  }

  @Override
  public final @Nullable SkipReason skipped() {
    return skipped;
  }
}
