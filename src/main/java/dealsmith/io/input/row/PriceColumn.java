package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.Entries;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A column of prices as they were logged. Each entry is read once, on the first row that needs it.
 */
final class PriceColumn {
  final Column column;
  private final Prices prices;
  private final boolean optional;
  private @Nullable Entries entries;

  /** By id; NaN until it is read, and for good if it is no price. */
  private double[] amounts = new double[0];

  /** By id, the currency that is written with the price. It is empty while none is. */
  private @Nullable String[] symbols = new String[0];

  /** In an optional column, a missing price is 0. */
  PriceColumn(Column column, Prices prices, boolean optional) {
    this.column = column;
    this.prices = prices;
    this.optional = optional;
  }

  /** Follows the column to a new batch. */
  void update() {
    if (entries != column.entries()) {
      entries = column.entries();
      amounts = amounts.length < entries.size() ? new double[entries.size()] : amounts;
      Arrays.fill(amounts, 0, entries.size(), Double.NaN);
      symbols = new String[0];
    }
  }

  /** The price on a row, which has to be the batch's current one, or NaN. */
  double at(int row) {
    double amount = amounts[column.ids[row]];
    return Double.isNaN(amount) ? read(column.ids[row]) : amount;
  }

  private double read(int id) {
    double amount = prices.read(column);
    if (prices.currency() != null) {
      symbols = symbols.length == 0 ? new String[amounts.length] : symbols;
      symbols[id] = prices.currency();
    }
    amounts[id] =
        optional && Double.isNaN(amount) && Prices.isMissingOrNaN(column.text()) ? 0 : amount;
    return amounts[id];
  }

  /** After {@link #at}, the row's {@link Prices#currency}. */
  @Nullable String symbol(int row) {
    return symbols.length == 0 ? null : symbols[column.ids[row]];
  }
}
