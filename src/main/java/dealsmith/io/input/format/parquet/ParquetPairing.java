package dealsmith.io.input.format.parquet;

import dealsmith.io.input.cursor.TreeCell;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives each bid its value from a Parquet column that lies in arrays of its own. The outermost is
 * paired by position with an array of bids beside it. Within one bid, an array of bare values gives
 * its first. Any other has to hold one value throughout.
 */
final class ParquetPairing {
  private final String column;
  private final int outermost;
  private final boolean besideBids;
  private final int firstOnly;
  private final List<@Nullable Object> elements = new ArrayList<>();
  private boolean uniform;
  private int bids;
  private boolean hadBids;
  private boolean paired;
  private boolean spread;

  /**
   * Counts are of the arrays on the way to a column.
   *
   * @param bare whether the column's innermost array holds the values themselves
   */
  ParquetPairing(String column, int shared, int ofColumn, int ofBid, boolean bare) {
    this.column = column;
    outermost = shared + 1;
    besideBids = ofBid > shared;
    firstOnly = bare && ofColumn > ofBid ? ofColumn : -1;
  }

  /** Takes the column's next stored value. Repeating outside its own arrays, it starts anew. */
  void add(int repetition, @Nullable Object value) {
    if (repetition < outermost) {
      elements.clear();
      elements.add(value);
      uniform = true;
    } else if (repetition == outermost && besideBids) {
      elements.add(value);
      uniform = uniform && Objects.equals(value, elements.get(0));
    } else if (repetition != firstOnly
        && value != null
        && !value.equals(elements.get(elements.size() - 1))) {
      throw TreeCell.unpaired(column);
    }
  }

  /** The value for the next place in the bid column, which repeats at the given level. */
  @Nullable Object next(int repetition, boolean holdsBid) {
    hadBids = hadBids || holdsBid;
    bids += repetition <= outermost ? 1 : 0;
    if (!uniform && bids > elements.size()) {
      throw TreeCell.unpaired(column);
    }
    return elements.get(uniform ? 0 : bids - 1);
  }

  /** Checks the lengths, if the next bid starts another array. An empty one needs no partner. */
  void beforeBid(int repetition) {
    if (repetition >= outermost) {
      return;
    }
    if (hadBids) {
      paired = paired || !uniform;
      spread = spread || (bids != elements.size() && elements.get(0) != null);
      if ((!uniform && bids != elements.size()) || (paired && spread)) {
        throw TreeCell.unpaired(column);
      }
    }
    bids = 0;
    hadBids = false;
  }
}
