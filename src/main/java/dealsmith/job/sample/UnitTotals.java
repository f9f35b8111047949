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
    Map<String, Floors> floors)
    implements Serializable {
  static final UnitTotals NONE =
      new UnitTotals(0, 0, 0, Double.MAX_VALUE, 0, 0, 0, List.of(), Map.of());

  /**
   * The lowest and the highest floor logged with some bids. A bid with no floor counts as 0.
   *
   * @param keys the names that a floors server looks those bids' ad unit up by, in order
   */
  record Floors(double lowest, double highest, List<String> keys) implements Serializable {
    private static final int MAX_KEYS = 100;

    Floors merge(Floors other) {
      return new Floors(
          Math.min(lowest, other.lowest),
          Math.max(highest, other.highest),
          keys.containsAll(other.keys)
              ? keys
              : Stream.concat(keys.stream(), other.keys.stream())
                  .distinct()
                  .sorted()
                  .limit(MAX_KEYS)
                  .toList());
    }
  }

  /** With one more bid. */
  UnitTotals plus(double bid, double floor) {
    return new UnitTotals(
        rows + 1,
        bids + bid,
        zeros + (bid == 0 ? 1 : 0),
        bid > 0 ? Math.min(lowestBid, bid) : lowestBid,
        Math.max(highestBid, bid),
        floored + (floor > 0 ? 1 : 0),
        underFloor + (bid > 0 && bid < floor ? 1 : 0),
        members,
        floors);
  }

  UnitTotals scaled(double by) {
    return new UnitTotals(
        Math.round((double) rows * by),
        bids * by,
        Math.round((double) zeros * by),
        lowestBid,
        highestBid,
        Math.round((double) floored * by),
        Math.round((double) underFloor * by),
        members,
        floors);
  }

  /** The members and floors alone. */
  UnitTotals withoutSums() {
    return new UnitTotals(0, 0, 0, NONE.lowestBid, 0, 0, 0, members, floors);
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
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Floors::merge)));
  }
}
