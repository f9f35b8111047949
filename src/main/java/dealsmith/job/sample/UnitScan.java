package dealsmith.job.sample;

import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.vendor.Marks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One ad unit's part of a {@link ScanTask}: its running totals, and the rows kept so far. */
final class UnitScan {
  /** The running sums of one kind of row. */
  private static final class Sums {
    final RowKind kind;
    final int number;

    /** The same buyer's next kind of row in the open auction. */
    @Nullable Sums next;

    long rows;
    long zeros;
    double bids;
    double paid;
    double lowestPaid = Double.POSITIVE_INFINITY;
    double highestPaid;

    Sums(RowKind kind, int number) {
      this.kind = kind;
      this.number = number;
    }
  }

  private final List<Sums> kinds = new ArrayList<>();
  private final Map<String, Sums> openByBuyer = new HashMap<>();
  private final Map<RowKind, Sums> onDeals = new HashMap<>();
  private final Set<String> members = new HashSet<>();
  private final Map<String, UnitTotals.Floors> floors = new HashMap<>();
  private SampledRows kept = new SampledRows();
  private double lowestBid = Double.MAX_VALUE;
  private double highestBid;
  private long floored;
  private long underFloor;
  private double lastFloor = -1;
  private @Nullable String lastFloorKey;

  /** Adds a row to the totals, and perhaps keeps it. */
  void add(BidRows row, boolean keep) {
    Sums sums = sumsOf(row);
    double bid = row.bid();
    sums.rows++;
    sums.bids += bid;
    sums.zeros += bid == 0 ? 1 : 0;
    double paid = row.paid();
    if (paid > 0) {
      sums.paid += paid;
      sums.lowestPaid = Math.min(sums.lowestPaid, paid);
      sums.highestPaid = Math.max(sums.highestPaid, paid);
    }
    if (!row.isNotice()) {
      addPrices(row);
    }
    if (keep) {
      kept.add(row, sums.number);
    }
  }

  /** Most rows are in the open auction, and finding their sums makes no object. */
  private Sums sumsOf(BidRows row) {
    if (row.deal() != null) {
      return onDeals.computeIfAbsent(RowKind.of(row), this::start);
    }
    Sums first = openByBuyer.get(row.advertiser());
    for (Sums sums = first; sums != null; sums = sums.next) {
      if (sums.kind.marks() == row.marks()) {
        return sums;
      }
    }
    Sums sums = start(RowKind.of(row));
    sums.next = first;
    openByBuyer.put(row.advertiser(), sums);
    return sums;
  }

  private Sums start(RowKind kind) {
    Sums sums = new Sums(kind, kinds.size());
    kinds.add(sums);
    return sums;
  }

  private void addPrices(BidRows row) {
    double bid = row.bid();
    if (!Marks.any(row.marks(), Marks.COMMITTED)) {
      if (bid > 0 && bid < lowestBid) {
        lowestBid = bid;
      }
      if (bid > highestBid) {
        highestBid = bid;
      }
      if (row.floor() > 0) {
        floored++;
        underFloor += bid > 0 && bid < row.floor() ? 1 : 0;
      }
    }
    String member = row.member();
    String key = row.floorKey();
    double floor = row.loggedFloor();
    if (member != null || floor != lastFloor || !Objects.equals(key, lastFloorKey)) {
      lastFloor = member == null ? floor : -1;
      lastFloorKey = key;
      floors.merge(
          member == null ? row.adUnit() : member,
          UnitTotals.Floors.of(floor, key),
          UnitTotals.Floors::merge);
    }
  }

  /** Notes an ad unit that this package holds. Returns whether it is new. */
  boolean addMember(String adUnit) {
    return members.add(adUnit);
  }

  /** The number of buyers that bid in the open auction. */
  int advertisers() {
    return openByBuyer.size();
  }

  /** The number of kinds of row that have a deal id. */
  int kindsOnDeals() {
    return onDeals.size();
  }

  /** Drops the kept rows at or above a position, and says how many are left. */
  int thin(double cutoff) {
    kept.thin(cutoff);
    return kept.size();
  }

  /** Hands over the rows kept so far. */
  SampledRows release() {
    SampledRows released =
        kept.sealed(kinds.stream().map(sums -> sums.kind).toArray(RowKind[]::new));
    kept = new SampledRows();
    return released;
  }

  /** The sum of the bids of each kind, in the order of the kinds that were last released. */
  double[] bidsByKind() {
    return kinds.stream().mapToDouble(sums -> sums.bids).toArray();
  }

  /** The marks that any row has. */
  int marks() {
    return kinds.stream().mapToInt(sums -> sums.kind.marks()).reduce(0, (a, b) -> a | b);
  }

  boolean hasDeals() {
    return !onDeals.isEmpty();
  }

  /** What the rows say was bid for and bought, each row taken alone. */
  Sales sales() {
    Sales sales = new Sales();
    for (Sums sums : kinds) {
      double bids = sums.kind.is(Marks.NOTICE) ? 0 : (double) (sums.rows - sums.zeros);
      double wins = sums.kind.showsSale() ? (double) sums.rows : 0;
      if (bids + wins > 0) {
        sales.add(
            sums.kind, new Sales.Sums(bids, wins, sums.paid, sums.lowestPaid, sums.highestPaid));
      }
    }
    return sales;
  }

  UnitTotals totals() {
    List<Sums> bids = kinds.stream().filter(sums -> !sums.kind.is(Marks.NOTICE)).toList();
    return new UnitTotals(
        bids.stream().mapToLong(sums -> sums.rows).sum(),
        bids.stream().mapToDouble(sums -> sums.bids).sum(),
        bids.stream().mapToLong(sums -> sums.zeros).sum(),
        lowestBid,
        highestBid,
        floored,
        underFloor,
        members.stream().sorted().toList(),
        Map.copyOf(floors));
  }
}
