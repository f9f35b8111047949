package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.vendor.Marks;
import org.jspecify.annotations.Nullable;

/** Reads the bid, the floor and the payment of one source's rows into a {@link BidBatch}. */
final class PriceCells {
  /** What reading a row's prices can add to its marks: see {@link #marks}. */
  static final int OUTCOMES = 5;

  static final int NOT_READ = 4;
  private static final int AS_IT_IS = 0;
  private static final int PAID = 1;
  private static final int UNPAID = 2;
  private static final int PAID_AS_BID = 3;

  /** No price is this high, and sums of such numbers would overflow. */
  private static final double TOO_HIGH = 1e18;

  final PriceColumn bids;
  final PriceColumn floors;

  /** One of the {@link #OUTCOMES}, for the row that was last read. */
  int outcome;

  private final PriceColumn payments;
  private final boolean hasPayments;
  private final boolean firstPrice;
  private final Currencies currencies;
  private final InputSettings.PriceUnit unit;
  private final double maxBid;

  /**
   * For one source.
   *
   * @param hasPayments whether the source is known to have the column of payments
   */
  PriceCells(
      Column bid,
      Column floor,
      Column paid,
      boolean hasPayments,
      Prices prices,
      Currencies currencies,
      InputSettings settings) {
    bids = new PriceColumn(bid, prices, false);
    floors = new PriceColumn(floor, prices, true);
    payments = new PriceColumn(paid, prices, true);
    this.hasPayments = hasPayments;
    this.currencies = currencies;
    firstPrice = settings.firstPrice();
    unit = settings.money().unit();
    maxBid = settings.money().maxBid();
  }

  /** A row's marks once its prices have had an outcome. */
  static int marks(int marks, int outcome) {
    boolean winner = Marks.any(marks, Marks.WON);
    return marks
        | switch (outcome) {
          case PAID -> Marks.PAID | Marks.when(winner, Marks.WIN_IS_IMPRESSION);
          case UNPAID -> Marks.when(!winner, Marks.UNSOLD);
          case PAID_AS_BID -> Marks.PAID | Marks.PAID_AS_BID;
          case NOT_READ -> Marks.NOTICE | Marks.FILTERED;
          default -> 0;
        };
  }

  void update() {
    bids.update();
    floors.update();
    payments.update();
  }

  /**
   * Reads the current row's prices into the batch's next place, or says why the row gives no bid.
   */
  @Nullable SkipReason read(int row, Meaning meaning, BidBatch out) {
    double price = bids.at(row);
    if (!(price >= 0 && price < TOO_HIGH)) {
      return fault(price);
    }
    double bid = price > 0 ? cpm(price) * bidRate(meaning, bids.symbol(row)) : 0;
    if (bid > maxBid) {
      return SkipReason.MAX_BID;
    }
    out.bids[out.size] = bid;
    if (!readFloor(row, meaning, bid, out)) {
      return SkipReason.UNREADABLE_FLOOR;
    }
    out.paid[out.size] = readPayment(row, meaning, price, bid);
    return null;
  }

  private double cpm(double price) {
    return unit == InputSettings.PriceUnit.CPM ? price : unit.toCpm(price);
  }

  private SkipReason fault(double price) {
    if (Double.isNaN(price)) {
      return Prices.isMissing(bids.column.text())
          ? SkipReason.MISSING_BID
          : SkipReason.UNREADABLE_BID;
    }
    return Math.abs(price) >= TOO_HIGH ? SkipReason.INFINITE_BID : SkipReason.NEGATIVE_BID;
  }

  private double bidRate(Meaning meaning, @Nullable String symbol) {
    if (symbol != null) {
      return currencies.bidRate(symbol);
    }
    if (meaning.bidRate == 0) {
      meaning.bidRate = currencies.bidRate(null);
    }
    return meaning.bidRate;
  }

  /**
   * Reads the logged floor, and works out the floor that bound the bid. False if it is unreadable.
   */
  private boolean readFloor(int row, Meaning meaning, double bid, BidBatch out) {
    int marks = meaning.marks;
    double logged = floors.at(row);
    if (logged > 0 && logged < TOO_HIGH) {
      if (meaning.floorRate == 0) {
        meaning.floorRate = currencies.floorRate();
      }
      logged =
          cpm(logged)
              * (Double.isNaN(meaning.floorRate)
                  ? bidRate(meaning, bids.symbol(row))
                  : meaning.floorRate);
    } else if (logged != 0) {
      // A winner's floor may be redacted.
      out.loggedFloors[out.size] = Double.NaN;
      out.floors[out.size] = 0;
      return Marks.any(marks, Marks.STOOD) && Marks.any(marks, Marks.WON);
    } else {
      logged = 0;
    }
    out.loggedFloors[out.size] = logged;
    boolean unbound =
        Marks.any(marks, Marks.FLOOR_SIGNALLED) || (Marks.any(marks, Marks.STOOD) && bid < logged);
    out.floors[out.size] =
        Marks.any(marks, Marks.UNDER_FLOOR) && bid > 0
            ? Math.max(logged, Math.nextUp(bid))
            : unbound ? 0 : logged;
    return true;
  }

  /**
   * Reads the payment. An unreadable one rejects no row, since the bid is still good. Where the log
   * has no payments, a winner at first price or at a fixed price paid its bid.
   *
   * @param logged the bid as it was logged
   */
  private double readPayment(int row, Meaning meaning, double logged, double bid) {
    int marks = meaning.marks;
    outcome = AS_IT_IS;
    if (Marks.any(marks, Marks.LOST | Marks.UNSOLD | Marks.OWN)) {
      return 0;
    }
    double amount = payments.at(row);
    if (amount > 0 && amount < TOO_HIGH) {
      outcome = PAID;
      return logged > 0
          ? amount * (bid / logged)
          : cpm(amount) * bidRate(meaning, payments.symbol(row));
    } else if (amount != 0 || hasPayments) {
      outcome = UNPAID;
      return amount != 0 ? Double.NaN : 0;
    } else if (Marks.any(marks, Marks.WON)
        && ((firstPrice && !Marks.any(marks, Marks.SECOND_PRICE))
            || Marks.any(marks, Marks.COMMITTED))) {
      outcome = PAID_AS_BID;
      return bid;
    }
    return 0;
  }
}
