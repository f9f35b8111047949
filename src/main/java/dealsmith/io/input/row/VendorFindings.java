package dealsmith.io.input.row;

import dealsmith.io.input.vendor.Marks;
import dealsmith.io.input.vendor.Note;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** What the notes on all bids say of a log as a whole. */
public final class VendorFindings implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BUYERS_NAMED = 10;

  private final Map<String, TreeSet<String>> buyersByWarning = new TreeMap<>();
  private long bids;
  private long secondPrice;
  private double lowestMultiplier = Double.MAX_VALUE;
  private double highestMultiplier;

  void add(Note note, String buyer) {
    bids++;
    secondPrice += Marks.any(note.marks(), Marks.SECOND_PRICE) ? 1 : 0;
    lowestMultiplier = Math.min(lowestMultiplier, note.multiplier());
    highestMultiplier = Math.max(highestMultiplier, note.multiplier());
    note.warnings().forEach(warning -> name(warning, buyer));
  }

  private void name(String warning, String buyer) {
    TreeSet<String> buyers = buyersByWarning.computeIfAbsent(warning, key -> new TreeSet<>());
    buyers.add(RowCounts.brief(buyer));
    if (buyers.size() > BUYERS_NAMED) {
      buyers.pollLast();
    }
  }

  void addAll(VendorFindings other) {
    bids += other.bids;
    secondPrice += other.secondPrice;
    lowestMultiplier = Math.min(lowestMultiplier, other.lowestMultiplier);
    highestMultiplier = Math.max(highestMultiplier, other.highestMultiplier);
    other.buyersByWarning.forEach((warning, buyers) -> buyers.forEach(name -> name(warning, name)));
  }

  /** The share of the bids whose request asked for a second-price auction. */
  public double secondPriceShare() {
    return bids == 0 ? 0 : (double) secondPrice / (double) bids;
  }

  /** The fewest impressions that a win is billed as. */
  public double lowestMultiplier() {
    return bids == 0 ? 1 : lowestMultiplier;
  }

  /** The most impressions that a win is billed as. */
  public double highestMultiplier() {
    return bids == 0 ? 1 : highestMultiplier;
  }

  List<String> warnings() {
    return buyersByWarning.entrySet().stream()
        .map(
            warning ->
                warning
                    .getKey()
                    .replace(
                        "%s",
                        String.join(", ", warning.getValue())
                            + (warning.getValue().size() < BUYERS_NAMED
                                ? ""
                                : " and perhaps more")))
        .toList();
  }
}
