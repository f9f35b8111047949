package dealsmith.job.sample;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Sums over all valid rows of one ad unit.
 *
 * @param lowestBid the lowest bid above 0
 * @param floored the rows with a floor above 0
 * @param underFloor those among them with a bid above 0 and below it
 * @param members for a package, the ad units of those rows, in name order
 */
public record UnitTotals(
    long rows,
    double bids,
    long zeros,
    double lowestBid,
    double highestBid,
    long floored,
    long underFloor,
    List<String> members)
    implements Serializable {
  static final UnitTotals NONE = new UnitTotals(0, 0, 0, Double.MAX_VALUE, 0, 0, 0, List.of());

  UnitTotals merge(UnitTotals other) {
    return new UnitTotals(
        rows + other.rows,
        bids + other.bids,
        zeros + other.zeros,
        Math.min(lowestBid, other.lowestBid),
        Math.max(highestBid, other.highestBid),
        floored + other.floored,
        underFloor + other.underFloor,
        Stream.concat(members.stream(), other.members.stream()).distinct().sorted().toList());
  }
}
