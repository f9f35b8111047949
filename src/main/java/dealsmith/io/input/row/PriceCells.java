package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Cell;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.vendor.Marks;
import org.jspecify.annotations.Nullable;

/** Reads the bid and the floor of one source's rows, as CPMs in the currency of the results. */
final class PriceCells {
  /** No price is this high, and sums of such numbers would overflow. */
  static final double TOO_HIGH = 1e18;

  final Cell bidCell;
  final Cell floorCell;
  private final Prices prices;
  private final Currencies currencies;
  private final double maxBid;

  double bid;

  /** The floor that bound the bid, or 0. */
  double floor;

  /** The floor as it was logged: 0 if there was none, and NaN if it was redacted. */
  double loggedFloor;

  PriceCells(Cell bidCell, Cell floorCell, Prices prices, Currencies currencies, double maxBid) {
    this.bidCell = bidCell;
    this.floorCell = floorCell;
    this.prices = prices;
    this.currencies = currencies;
    this.maxBid = maxBid;
  }

  /** Reads the current row's prices and has its payment read, or says why it gives no bid. */
  @Nullable SkipReason read(SaleCells sale) {
    double price = prices.read(bidCell);
    if (!(price >= 0 && price < TOO_HIGH)) {
      if (Double.isNaN(price)) {
        return Prices.isMissing(bidCell.text())
            ? SkipReason.MISSING_BID
            : SkipReason.UNREADABLE_BID;
      }
      return Math.abs(price) >= TOO_HIGH ? SkipReason.INFINITE_BID : SkipReason.NEGATIVE_BID;
    }
    bid = price > 0 ? currencies.bid(price, prices.currency()) : 0;
    if (bid > maxBid) {
      return SkipReason.MAX_BID;
    }
    if (!readFloor(sale.marks())) {
      return SkipReason.UNREADABLE_FLOOR;
    }
    sale.readPayment(price, bid);
    return null;
  }

  /**
   * Reads the logged floor, and works out the floor that bound the bid. False if it is unreadable.
   */
  private boolean readFloor(int marks) {
    loggedFloor = 0;
    if (floorCell.value() != null) {
      double logged = prices.read(floorCell);
      if (logged > 0 && logged < TOO_HIGH) {
        loggedFloor = currencies.floor(logged);
      } else if (logged != 0
          && !(Double.isNaN(logged) && Prices.isMissingOrNaN(floorCell.text()))) {
        // A winner's floor may be redacted.
        loggedFloor = Double.NaN;
        floor = 0;
        return Marks.any(marks, Marks.STOOD) && Marks.any(marks, Marks.WON);
      }
    }
    if (Marks.any(marks, Marks.UNDER_FLOOR) && bid > 0) {
      floor = Math.max(loggedFloor, Math.nextUp(bid));
    } else {
      boolean unbound =
          Marks.any(marks, Marks.FLOOR_SIGNALLED)
              || (Marks.any(marks, Marks.STOOD) && bid < loggedFloor);
      floor = unbound ? 0 : loggedFloor;
    }
    return true;
  }
}
