package dealsmith.job.sample;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sums over all valid rows of one ad unit.
 *
 * @param lowestBid the lowest bid above 0
 * @param floored the rows with a floor above 0
 * @param underFloor those among them with a bid above 0 and below it
 * @param members for a package, the ad units of those rows, in name order
 * @param floors by ad unit as logged, of which a package has several
 */
public record UnitTotals(
    long rows,
    double bids,
    long zeros,
    double lowestBid,
    double highestBid,
    long floored,
    long underFloor,
    List<String> members,
    Map<String, FloorRange> floors)
    implements Serializable {
  static final UnitTotals NONE =
      new UnitTotals(0, 0, 0, Double.MAX_VALUE, 0, 0, 0, List.of(), Map.of());

  /** The lowest and the highest floor logged with some bids. A bid with no floor counts as 0. */
  public record FloorRange(double lowest, double highest) implements Serializable {
    FloorRange merge(FloorRange other) {
      return new FloorRange(Math.min(lowest, other.lowest), Math.max(highest, other.highest));
    }
  }

  UnitTotals merge(UnitTotals other) {
    return new UnitTotals(
        rows + other.rows,
        bids + other.bids,
        zeros + other.zeros,
        Math.min(lowestBid, other.lowestBid),
        Math.max(highestBid, other.highestBid),
        floored + other.floored,
        underFloor + other.underFloor,
        Stream.concat(members.stream(), other.members.stream()).distinct().sorted().toList(),
        Stream.concat(floors.entrySet().stream(), other.floors.entrySet().stream())
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, FloorRange::merge)));
  }
}
