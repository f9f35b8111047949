package dealsmith.job.sample;

import dealsmith.io.input.row.BidKind;
import dealsmith.io.input.vendor.Marks;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * All of a row that is not a number. An ad unit has few kinds of row, so the scan sums by kind, and
 * a sampled row holds only its kind's number. To carry another label to the sample, add it here.
 *
 * @param deal the id of the bid's deal, or null in the open auction
 * @param marks a sum of {@link Marks}
 * @param arm the arm of a floor experiment that the row names, or null
 */
record RowKind(String buyer, @Nullable String deal, int marks, @Nullable String arm)
    implements Serializable {
  RowKind(String buyer, @Nullable String deal, int marks) {
    this(buyer, deal, marks, null);
  }

  static RowKind of(BidKind kind) {
    return new RowKind(kind.advertiser(), kind.deal(), kind.marks(), kind.labels().arm());
  }

  boolean is(int wanted) {
    return Marks.any(marks, wanted);
  }

  /** Whether a row of this kind, taken alone, shows a sale. */
  boolean showsSale() {
    return is(Marks.WON | Marks.PAID) && !is(Marks.FILTERED);
  }

  /** The same buyer and deal, with only the marks that say on what terms the buyer bids. */
  RowKind terms() {
    return new RowKind(buyer, deal, marks & (Marks.COMMITTED | Marks.OWN | Marks.TERMS_STATED));
  }
}
