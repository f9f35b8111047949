package dealsmith.job.sample;

import static java.util.Objects.requireNonNull;

import dealsmith.io.input.row.BidBatch;
import dealsmith.io.input.row.BidKind;
import dealsmith.io.input.vendor.Marks;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The part of a {@link ScanTask} for one ad unit under one set of labels: its totals, and the rows
 * kept so far.
 */
final class UnitScan {
  /** What the rows of one kind have added up to, over all sources. */
  private static final class Total {
    final int number;
    long rows;
    long zeros;
    double bids;
    Sales.Sums wins = Sales.Sums.NONE;

    Total(int number) {
      this.number = number;
    }
  }

  private final Map<RowKind, Total> kinds = new LinkedHashMap<>();
  private final Set<String> advertisers = new HashSet<>();
  private final Set<String> members = new HashSet<>();
  private final Map<String, UnitTotals.Floors> floors = new HashMap<>();
  private SampledRows kept = new SampledRows();
  private int kindsOnDeals;
  private double lowestBid = Double.MAX_VALUE;
  private double highestBid;
  private long floored;
  private long underFloor;

  /** The number that kept rows of a kind of bid have here. */
  int numberOf(BidKind kind) {
    Total total =
        kinds.computeIfAbsent(
            RowKind.of(kind),
            first -> {
              if (first.deal() == null) {
                advertisers.add(first.buyer());
              } else {
                kindsOnDeals++;
              }
              return new Total(kinds.size());
            });
    return total.number;
  }

  /** Adds the sums of a kind that has a number. */
  void settle(BidKind kind, KindSums.Of bids) {
    KindSums.Rare sums = bids.rare();
    Total total = requireNonNull(kinds.get(RowKind.of(kind)));
    total.rows += bids.rows();
    total.zeros += sums.zeros;
    total.bids += bids.bids();
    if (sums.paid > 0) {
      total.wins =
          total.wins.plus(new Sales.Sums(0, 0, sums.paid, sums.lowestPaid, sums.highestPaid));
    }
    if (kind.isNotice()) {
      return;
    }
    if (!Marks.any(kind.marks(), Marks.COMMITTED)) {
      lowestBid = Math.min(lowestBid, bids.lowest());
      highestBid = Math.max(highestBid, bids.highest());
      floored += sums.floored;
      underFloor += sums.underFloor;
    }
    floors.merge(
        kind.member() == null ? kind.adUnit() : kind.member(),
        new UnitTotals.Floors(
            sums.withLoggedFloor < bids.rows() ? 0 : sums.lowestFloor,
            sums.highestFloor,
            kind.floorKey() == null ? List.of() : List.of(kind.floorKey())),
        UnitTotals.Floors::merge);
  }

  void keep(BidBatch batch, int bid, int kind) {
    kept.add(batch, bid, kind);
  }

  /** Notes an ad unit that this package holds. Returns whether it is new. */
  boolean addMember(String adUnit) {
    return members.add(adUnit);
  }

  /** The number of buyers that bid in the open auction. */
  int advertisers() {
    return advertisers.size();
  }

  /** The number of kinds of row that have a deal id. */
  int kindsOnDeals() {
    return kindsOnDeals;
  }

  /** Drops the kept rows at or above a position, and says how many are left. */
  int thin(double cutoff) {
    kept.thin(cutoff);
    return kept.size();
  }

  /** Hands over the rows kept so far. */
  SampledRows release() {
    SampledRows released = kept.sealed(kinds.keySet().toArray(RowKind[]::new));
    kept = new SampledRows();
    return released;
  }

  /** The sum of the bids of each kind, in the order of the kinds that were last released. */
  double[] bidsByKind() {
    return kinds.values().stream().mapToDouble(total -> total.bids).toArray();
  }

  /** The marks that any row has. */
  int marks() {
    return kinds.keySet().stream().mapToInt(RowKind::marks).reduce(0, (a, b) -> a | b);
  }

  /** What the rows say was bid for and bought, each row taken alone. */
  Sales sales() {
    Sales sales = new Sales();
    kinds.forEach(
        (kind, total) -> {
          double bids = kind.is(Marks.NOTICE) ? 0 : (double) (total.rows - total.zeros);
          double wins = kind.showsSale() ? (double) total.rows : 0;
          if (bids + wins > 0) {
            sales.add(
                kind,
                new Sales.Sums(
                    bids,
                    wins,
                    total.wins.spend(),
                    total.wins.lowestPrice(),
                    total.wins.highestPrice()));
          }
        });
    return sales;
  }

  UnitTotals totals() {
    List<Total> bids =
        kinds.entrySet().stream()
            .filter(kind -> !kind.getKey().is(Marks.NOTICE))
            .map(Map.Entry::getValue)
            .toList();
    return new UnitTotals(
        bids.stream().mapToLong(total -> total.rows).sum(),
        bids.stream().mapToDouble(total -> total.bids).sum(),
        bids.stream().mapToLong(total -> total.zeros).sum(),
        lowestBid,
        highestBid,
        floored,
        underFloor,
        members.stream().sorted().toList(),
        Map.copyOf(floors));
  }
}
