package dealsmith.io.input.row;

import static dealsmith.io.input.vendor.Marks.any;
import static dealsmith.io.input.vendor.Marks.when;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.settings.SaleSettings;
import dealsmith.io.input.vendor.Marks;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads what one source's rows say of the sale: who won, under which deal, and what was paid. */
final class SaleCells {
  private final SaleSettings settings;
  private final boolean firstPrice;
  private final @Nullable BooleanSupplier won;
  private final BooleanSupplier committed;
  private final Cell dealCell;
  private final Cell paidCell;
  private final boolean hasPayments;

  /** Whether anything but a payment can mark a row. Most logs are spared the work. */
  private final boolean marked;

  private final Prices prices;
  private final Currencies currencies;
  private int marks;
  private double paid;
  private @Nullable String deal;

  /**
   * For one source.
   *
   * @param tellsWins whether the source has the columns of {@code input.winner}
   * @param seen whether the source is known to have a field
   */
  SaleCells(
      Mapping mapping,
      Function<Mapping.Field, Cell> cells,
      boolean tellsWins,
      Predicate<Mapping.Field> seen,
      Prices prices,
      Currencies currencies) {
    settings = mapping.settings.sales();
    firstPrice = mapping.settings.firstPrice();
    won = tellsWins && !settings.winner().isBlank() ? mapping.winner.on(cells, prices) : null;
    committed =
        mapping.committed.fields().isEmpty() ? () -> false : mapping.committed.on(cells, prices);
    dealCell = cells.apply(mapping.deal);
    // A preset's column holds what each bid would have paid, which says nothing without a winner.
    boolean usable = won != null || !settings.presetPaid();
    paidCell = usable ? cells.apply(mapping.paid) : Cell.ABSENT;
    hasPayments = usable && seen.test(mapping.paid);
    marked =
        won != null
            || dealCell != Cell.ABSENT
            || !settings.committed().isBlank()
            || !mapping.vendor.columns().isEmpty();
    this.prices = prices;
    this.currencies = currencies;
  }

  /** Reads all but the payment of the current row, to which its vendor gave some marks. */
  void read(int given) {
    marks = given & ~Marks.LOST;
    paid = 0;
    if (!marked) {
      return;
    }
    if (won == null || (any(given, Marks.UNTOLD) && settings.presetWinner())) {
      // Without input.winner, the bids are to be taken as they are, whatever became of them.
      marks &= ~when(any(given, Marks.LOST), Marks.UNDER_FLOOR);
    } else if (won.getAsBoolean()) {
      marks |= Marks.WON;
    } else {
      // Where a floor turned every bid away, nothing was sold, and a lower floor could sell it.
      boolean unsold = (given & (Marks.UNDER_FLOOR | Marks.LOST)) == Marks.UNDER_FLOOR;
      marks |= unsold ? Marks.UNSOLD : Marks.LOST;
    }
    if (!settings.presetCommitted()) {
      marks &= ~(Marks.COMMITTED | Marks.TERMS_STATED);
      marks |= when(!settings.committed().isBlank(), Marks.TERMS_STATED);
    }
    marks |= when(any(given, Marks.OWN) || committed.getAsBoolean(), Marks.COMMITTED);
    String id = dealCell.name();
    deal =
        id == null || id.equals("0") || Prices.isMissingOrNaN(id)
            ? null
            : id.substring(0, Math.min(id.length(), BidRows.MAX_NAME));
  }

  /**
   * Reads the payment. An unreadable one rejects no row, since the bid is still good. Where the log
   * has no payments, a winner at first price or at a fixed price paid its bid.
   *
   * @param logged the bid as it was logged
   * @param bid the bid as a CPM in the currency of the results
   */
  void readPayment(double logged, double bid) {
    boolean winner = any(marks, Marks.WON);
    if ((!winner && paidCell == Cell.ABSENT) || any(marks, Marks.LOST | Marks.UNSOLD | Marks.OWN)) {
      return;
    }
    double amount = paidCell == Cell.ABSENT ? Double.NaN : prices.read(paidCell);
    if (amount > 0 && amount < PriceCells.TOO_HIGH) {
      paid = logged > 0 ? amount * (bid / logged) : currencies.bid(amount, prices.currency());
      marks |= Marks.PAID | when(winner, Marks.WIN_IS_IMPRESSION);
    } else if (amount != 0 && !(Double.isNaN(amount) && Prices.isMissingOrNaN(paidCell.text()))) {
      paid = Double.NaN;
      marks |= when(!winner, Marks.UNSOLD);
    } else if (hasPayments) {
      marks |= when(!winner, Marks.UNSOLD);
    } else if (winner
        && ((firstPrice && !any(marks, Marks.SECOND_PRICE)) || any(marks, Marks.COMMITTED))) {
      paid = bid;
      marks |= Marks.PAID | Marks.PAID_AS_BID;
    }
  }

  /** Turns the current row into a notice whose prices are not read. */
  void filterOut() {
    marks |= Marks.NOTICE | Marks.FILTERED;
  }

  int marks() {
    return marks;
  }

  double paid() {
    return paid;
  }

  @Nullable String deal() {
    return deal;
  }
}
