package dealsmith.job.sample;

import dealsmith.io.input.row.BidRows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** One ad unit's part of a {@link ScanTask}: its running totals, and the rows kept so far. */
final class UnitScan {
  private static final class Advertiser {
    final int number;
    double bids;

    Advertiser(int number) {
      this.number = number;
    }
  }

  private final Map<String, Advertiser> advertisers = new LinkedHashMap<>();
  private final Set<String> members = new HashSet<>();
  private SampledRows kept = new SampledRows();
  private long rows;
  private long zeros;
  private double lowestBid = Double.MAX_VALUE;
  private double highestBid;
  private long floored;
  private long underFloor;
  private final Map<String, UnitTotals.FloorRange> floors = new HashMap<>();
  private double lastFloor = -1;

  /** Adds a row to the totals, and perhaps keeps it. Returns whether its advertiser is new. */
  boolean add(BidRows row, boolean keep) {
    Advertiser advertiser = advertisers.get(row.advertiser());
    boolean first = advertiser == null;
    if (advertiser == null) {
      advertiser = new Advertiser(advertisers.size());
      advertisers.put(row.advertiser(), advertiser);
    }
    double bid = row.bid();
    advertiser.bids += bid;
    rows++;
    if (bid == 0) {
      zeros++;
    } else if (bid < lowestBid) {
      lowestBid = bid;
    }
    if (bid > highestBid) {
      highestBid = bid;
    }
    if (row.floor() > 0) {
      floored++;
      underFloor += bid > 0 && bid < row.floor() ? 1 : 0;
    }
    String member = row.member();
    if (member != null || row.floor() != lastFloor) {
      lastFloor = member == null ? row.floor() : -1;
      floors.merge(
          member == null ? row.adUnit() : member,
          new UnitTotals.FloorRange(row.floor(), row.floor()),
          UnitTotals.FloorRange::merge);
    }
    if (keep) {
      kept.add(row.position(), advertiser.number, bid, row.floor());
    }
    return first;
  }

  /** Notes an ad unit that this package holds. Returns whether it is new. */
  boolean addMember(String adUnit) {
    return members.add(adUnit);
  }

  int advertisers() {
    return advertisers.size();
  }

  /** Drops the kept rows at or above a position, and says how many are left. */
  int thin(double cutoff) {
    kept.thin(cutoff);
    return kept.size();
  }

  /** Hands over the rows kept so far. */
  SampledRows release() {
    SampledRows released = kept.sealed(advertisers.keySet().toArray(String[]::new));
    kept = new SampledRows();
    return released;
  }

  /** Each advertiser's sum of bids, in the order of the names that were last released. */
  double[] bidsByAdvertiser() {
    return advertisers.values().stream().mapToDouble(advertiser -> advertiser.bids).toArray();
  }

  UnitTotals totals() {
    return new UnitTotals(
        rows,
        Arrays.stream(bidsByAdvertiser()).sum(),
        zeros,
        lowestBid,
        highestBid,
        floored,
        underFloor,
        members.stream().sorted().toList(),
        Map.copyOf(floors));
  }
}
