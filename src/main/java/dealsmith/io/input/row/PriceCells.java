package dealsmith.io.input.row;

import dealsmith.io.input.cursor.Batch;
import dealsmith.io.input.cursor.Column;
import dealsmith.io.input.cursor.SkipReason;
import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.input.vendor.Marks;
import org.jspecify.annotations.Nullable;

/** Reads the bid, the floor and the payment of one source's rows into a {@link BidBatch}. */
final class PriceCells {
  // What reading a row's prices can add to its marks: see marks().
  static final int AS_IT_IS = 0;
  static final int NOT_READ = 1;
  private static final int PAID = 2;
  private static final int UNPAID = 3;
  private static final int PAID_AS_BID = 4;
  static final int OUTCOMES = 5;

  /** No price is this high, and sums of such numbers would overflow. */
  private static final double TOO_HIGH = 1e18;

  final PriceColumn bids;
  final PriceColumn floors;

  private final PriceColumn payments;
  private final boolean hasPayments;
  private final boolean firstPrice;
  private final Currencies currencies;
  private final InputSettings.PriceUnit unit;
  private final double maxBid;
  private final Batch batch;
  private final BidBatch out;

  /**
   * For one source.
   *
   * @param hasPayments whether the source is known to have the column of payments
   */
  PriceCells(
      Batch batch,
      BidBatch out,
      Column bid,
      Column floor,
      Column paid,
      boolean hasPayments,
      Prices prices,
      Currencies currencies,
      InputSettings settings) {
    this.batch = batch;
    this.out = out;
    bids = new PriceColumn(batch, bid, prices, false);
    floors = new PriceColumn(batch, floor, prices, true);
    payments = new PriceColumn(batch, paid, prices, true);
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

  void update(int size) {
    bids.update(size);
    floors.update(size);
    payments.update(size);
  }

  /**
   * Converts the bids that are bare numbers, and leaves NaN for each row that needs {@link
   * #readBid}.
   *
   * @param rates by meaning, what a unit of the bid's currency is worth, or NaN
   */
  void convert(int[] meaningOf, double[] rates, int size) {
    double[] logged = bids.bare;
    double[] into = out.bids;
    double most = maxBid;
    for (int row = 0; row < size; row++) {
      double price = logged[row];
      double bid = cpm(price) * rates[meaningOf[row]];
      into[row] = price > 0 && price < TOO_HIGH && bid <= most ? bid : Double.NaN;
    }
  }

  /** Reads the current row's bid, or says why it gives none. */
  @Nullable SkipReason readBid(int row, Meaning meaning) {
    double price = bids.read(row);
    if (!(price >= 0 && price < TOO_HIGH)) {
      return fault(price);
    }
    out.bids[row] = price > 0 ? cpm(price) * bidRate(row, meaning, bids) : 0;
    return out.bids[row] > maxBid ? SkipReason.MAX_BID : null;
  }

  /** Whether the source has a column of floors or of payments. */
  boolean hasMore() {
    return floors.column != Column.ABSENT || payments.column != Column.ABSENT;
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

  private double bidRate(int row, Meaning meaning, PriceColumn written) {
    String symbol = written.symbol(row);
    if (symbol == null && meaning.bidRate != 0) {
      return meaning.bidRate;
    }
    batch.row = row;
    double rate = currencies.bidRate(symbol);
    meaning.bidRate = symbol == null ? rate : meaning.bidRate;
    return rate;
  }

  /**
   * Reads the logged floor, and works out the floor that bound the bid. False if it is unreadable.
   */
  boolean readFloor(int row, Meaning meaning) {
    double bid = out.bids[row];
    int marks = meaning.marks;
    double logged = floors.read(row);
    if (logged > 0 && logged < TOO_HIGH) {
      if (meaning.floorRate == 0) {
        batch.row = row;
        meaning.floorRate = currencies.floorRate();
      }
      logged =
          cpm(logged)
              * (Double.isNaN(meaning.floorRate) ? bidRate(row, meaning, bids) : meaning.floorRate);
    } else if (logged != 0) {
      // A winner's floor may be redacted.
      out.loggedFloors[row] = Double.NaN;
      out.floors[row] = 0;
      return Marks.any(marks, Marks.STOOD) && Marks.any(marks, Marks.WON);
    } else {
      logged = 0;
    }
    out.loggedFloors[row] = logged;
    boolean unbound =
        Marks.any(marks, Marks.FLOOR_SIGNALLED) || (Marks.any(marks, Marks.STOOD) && bid < logged);
    out.floors[row] =
        Marks.any(marks, Marks.UNDER_FLOOR) && bid > 0
            ? Math.max(logged, Math.nextUp(bid))
            : unbound ? 0 : logged;
    return true;
  }

  /**
   * Reads the payment. An unreadable one rejects no row, since the bid is still good. Where the log
   * has no payments, a winner at first price or at a fixed price paid its bid.
   *
   * @return one of the {@link #OUTCOMES}
   */
  int readPayment(int row, Meaning meaning) {
    int marks = meaning.marks;
    out.paid[row] = 0;
    if (Marks.any(marks, Marks.LOST | Marks.UNSOLD | Marks.OWN)) {
      return AS_IT_IS;
    }
    double amount = payments.read(row);
    if (amount > 0 && amount < TOO_HIGH) {
      double logged = bids.read(row);
      out.paid[row] =
          logged > 0
              ? amount * (out.bids[row] / logged)
              : cpm(amount) * bidRate(row, meaning, payments);
      return PAID;
    } else if (amount != 0) {
      out.paid[row] = Double.NaN;
      return UNPAID;
    } else if (hasPayments) {
      return UNPAID;
    } else if (Marks.any(marks, Marks.WON)
        && ((firstPrice && !Marks.any(marks, Marks.SECOND_PRICE))
            || Marks.any(marks, Marks.COMMITTED))) {
      out.paid[row] = out.bids[row];
      return PAID_AS_BID;
    }
    return AS_IT_IS;
  }
}
