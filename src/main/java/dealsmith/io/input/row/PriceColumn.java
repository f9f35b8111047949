package dealsmith.io.input.row;

import static java.util.Objects.requireNonNull;

import dealsmith.error.DealsmithException;
import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.Entries;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A column of prices as they were logged. Each entry is read once. */
final class PriceColumn {
  final Column column;

  /**
   * For each row of the batch, its price if that is a bare number. Otherwise NaN: ask {@link
   * #read}.
   */
  final double[] bare = new double[Batch.MAX_ROWS];

  private final Batch batch;
  private final Prices prices;
  private final boolean optional;
  private @Nullable Entries entries;

  /** By id, what goes into {@link #bare}; NaN until the entry is met. */
  private double[] ofEntry = new double[0];

  /** How many entries there were at the last batch. */
  private int followed;

  /** By id, the entries that were met and are no bare number. */
  private final Map<Integer, Written> others = new HashMap<>();

  /**
   * A price as it was written.
   *
   * @param amount NaN if it is no price
   * @param symbol its {@link Prices#currency}
   * @param refusal why the log cannot be used, should a row with this price be wanted
   */
  record Written(double amount, @Nullable String symbol, @Nullable DealsmithException refusal) {}

  /** In an optional column, a missing price is 0. */
  PriceColumn(Batch batch, Column column, Prices prices, boolean optional) {
    this.batch = batch;
    this.column = column;
    this.prices = prices;
    this.optional = optional;
  }

  /** Follows the column to a new batch. */
  void update(int size) {
    if (column == Column.ABSENT) {
      return;
    }
    if (entries != column.entries()) {
      entries = column.entries();
      followed = 0;
      others.clear();
    }
    if (ofEntry.length < entries.size()) {
      ofEntry = Arrays.copyOf(ofEntry, 2 * entries.size());
    }
    Arrays.fill(ofEntry, followed, entries.size(), Double.NaN);
    followed = entries.size();
    for (int row = lookUp(0, size); row < size; row = lookUp(row + 1, size)) {
      bare[row] = learn(row);
    }
  }

  /**
   * Fills {@link #bare} up to the first row that is not known to be bare, and says which that is.
   */
  private int lookUp(int from, int size) {
    int[] ids = column.ids;
    double[] known = ofEntry;
    double[] into = bare;
    for (int row = from; row < size; row++) {
      double price = known[ids[row]];
      if (Double.isNaN(price)) {
        return row;
      }
      into[row] = price;
    }
    return size;
  }

  private double learn(int row) {
    int id = column.ids[row];
    if (!others.isEmpty() && others.containsKey(id)) {
      return Double.NaN;
    }
    batch.row = row;
    try {
      double amount = prices.read(column);
      amount =
          optional && Double.isNaN(amount) && Prices.isMissingOrNaN(column.text()) ? 0 : amount;
      if (Double.isNaN(amount) || prices.currency() != null) {
        others.put(id, new Written(amount, prices.currency(), null));
      } else {
        ofEntry[id] = amount;
      }
    } catch (DealsmithException e) {
      others.put(id, new Written(Double.NaN, null, e));
    }
    return ofEntry[id];
  }

  /** A row's price, or NaN. */
  double read(int row) {
    if (!Double.isNaN(bare[row])) {
      return bare[row];
    }
    Written written = requireNonNull(others.get(column.ids[row]));
    if (written.refusal != null) {
      throw written.refusal;
    }
    return written.amount;
  }

  /** The currency that is written with a row's price, if any is. */
  @Nullable String symbol(int row) {
    return Double.isNaN(bare[row]) ? requireNonNull(others.get(column.ids[row])).symbol : null;
  }
}
