package dealsmith.io.input.cursor;

import dealsmith.error.DealsmithException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A column of nested records. Past the point where its path leaves the bid's, it may meet arrays of
 * its own. One that lies beside an array of bids is paired with it by position. Within one bid, an
 * array of bare values gives its first. Any other has to hold one value throughout.
 */
public final class TreeCell implements Cell {
  /** Where a bid lies in an array that hangs from the node at a depth, within any outer ones. */
  record Place(int depth, int index, int size, @Nullable Place outer) {}

  private final TreeRows rows;
  private final List<String> path;
  private final int from;
  private boolean paired;
  private boolean spread;

  TreeCell(TreeRows rows, List<String> path, List<String> bidPath) {
    this.rows = rows;
    this.path = path;
    int shared = 0;
    while (shared < Math.min(path.size(), bidPath.size()) - 1
        && path.get(shared).equals(bidPath.get(shared))) {
      shared++;
    }
    from = shared;
  }

  @Override
  public @Nullable Object value() {
    return follow(rows.field(rows.node(from), path.get(from)), from + 1, null);
  }

  /** The value below a node, where the bid's arrays down to {@code used} are already paired. */
  private @Nullable Object follow(@Nullable Object node, int step, @Nullable Place used) {
    if (TreeRows.isList(node) && node instanceof List<?> list) {
      return list.isEmpty() ? null : choose(list, step, used);
    }
    return node == null || step == path.size()
        ? node
        : follow(rows.field(node, path.get(step)), step + 1, used);
  }

  private @Nullable Object choose(List<?> list, int step, @Nullable Place used) {
    Place beside = null;
    for (Place place = rows.place();
        place != null && place.depth >= from && !place.equals(used);
        place = place.outer) {
      beside = place;
    }
    if (beside != null && beside.size == list.size()) {
      Object own = follow(list.get(beside.index), step, beside);
      paired = paired || (beside.index > 0 && !Objects.deepEquals(own, firstOf(list.get(0), step)));
      return consistent(own);
    }
    Object first = follow(list.get(0), step, used);
    if (beside == null && step == path.size()) {
      return first;
    }
    for (Object element : list.subList(1, list.size())) {
      Object other = follow(element, step, used);
      if (other != null && !Objects.deepEquals(first, other)) {
        throw unpaired(String.join(".", path));
      }
    }
    spread = spread || (beside != null && first != null);
    return consistent(first);
  }

  private @Nullable Object firstOf(@Nullable Object node, int step) {
    if (node instanceof List<?> list) {
      return list.isEmpty() ? null : firstOf(list.get(0), step);
    }
    return node == null || step == path.size()
        ? node
        : firstOf(rows.field(node, path.get(step)), step + 1);
  }

  /** Where other records give each bid its own value, one value for several bids is a loss. */
  private @Nullable Object consistent(@Nullable Object value) {
    if (paired && spread) {
      throw unpaired(String.join(".", path));
    }
    return value;
  }

  public static DealsmithException unpaired(String column) {
    return DealsmithException.input(
        "the column "
            + column
            + " lies in an array whose elements cannot be paired with the bids one to one. Map a"
            + " field beside the bid, or write the log with a row per bid.");
  }
}
