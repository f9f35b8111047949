package dealsmith.job.sample;

import dealsmith.io.input.BidStream;
import dealsmith.io.input.row.BidBatch;
import dealsmith.io.input.row.BidKind;
import dealsmith.io.input.row.BidRows;
import dealsmith.io.input.row.Labels;
import dealsmith.io.input.row.RowCounts;
import dealsmith.io.spark.JavaSerialized;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One task of the scan: totals over every bid, and the rows of the auctions below a cutoff.
 *
 * <p>Which ad units matter, and so how many auctions each needs, is only known after the scan. So a
 * task keeps all that its share of a fixed budget holds. The cutoff starts at 1 and falls as the
 * budget fills, but never below the least that is sure to be needed; from there on, rows are handed
 * to Spark's cache in batches, which can spill to disk.
 */
final class ScanTask implements Iterator<JavaSerialized<ScanTask.Batch>> {
  static final int MAX_ADVERTISERS = 100_000;
  private static final int MAX_AD_UNITS = 200_000;
  private static final int MAX_PAIRS = 2_000_000;
  private static final int LEAST_BUDGET = 100_000;
  private static final int BATCH_ROWS = 1_000_000;
  private static final double THINNING = 0.7;
  private static final double MOST_THINNING = 0.25;

  /**
   * Which rows to keep.
   *
   * @param least the lowest position that the cutoff may fall to
   * @param budget the rows that all tasks together may keep above that position
   * @param adUnits the only ad units to look at; none means all
   */
  record Retention(double least, long budget, Set<String> adUnits) implements Serializable {}

  /**
   * What a task knows of those rows of an ad unit that have the same labels. Only the task's last
   * batch has sums.
   *
   * @param bidsByKind the sum of the bids of each of the kinds that {@code kept} numbers
   */
  record Unit(
      String name,
      Labels labels,
      SampledRows kept,
      UnitTotals totals,
      double[] bidsByKind,
      Sales sales)
      implements Serializable {}

  /**
   * What a task found in its part of the log as a whole.
   *
   * @param marks those that any row has
   * @param deals whether any row has a deal id
   */
  record Overview(
      RowCounts tally,
      PriceProbe prices,
      Moments moments,
      int marks,
      boolean deals,
      boolean arms,
      double cutoff)
      implements Serializable {}

  /** Part of a task's result. Only the last batch has anything in its overview but the cutoff. */
  record Batch(List<Unit> units, Overview overview) implements Serializable {}

  private record Place(String adUnit, Labels labels) {}

  private final BidStream bids;
  private final Retention retention;
  private final long budget;
  private final Map<Place, UnitScan> units = new HashMap<>();
  private final Moments moments;
  private final PriceProbe prices = new PriceProbe();

  /** Where the rows of a kind go: a part of an ad unit, and their kind's number there. */
  private record Target(UnitScan unit, int number) {}

  /**
   * For each of the source's kinds that have been met; null for an ad unit that is not looked at.
   */
  private final List<@Nullable Target> targets = new ArrayList<>();

  private final KindSums sums = new KindSums();

  /** Room for the rows of a batch that lie below a cutoff. */
  private final int[] below = new int[dealsmith.io.input.cursor.Batch.MAX_ROWS];

  private List<BidKind> kinds = List.of();

  private double cutoff;
  private int members;
  private int pairs;
  private boolean done;

  ScanTask(BidStream bids, Retention retention) {
    this.bids = bids;
    this.retention = retention;
    moments = new Moments(bids.share());
    budget = Math.max(LEAST_BUDGET, (long) (bids.share() * (double) retention.budget));
    cutoff = retention.budget == 0 ? retention.least : 1;
  }

  @Override
  public boolean hasNext() {
    return !done;
  }

  @Override
  public JavaSerialized<Batch> next() {
    long kept = 0;
    for (BidRows rows = bids.nextBatch(); rows != null; rows = bids.nextBatch()) {
      prices.add(bids.source(), rows);
      meet(rows.batch().kinds());
      kept += add(rows);
      while (kept >= budget && cutoff > retention.least) {
        // A task that has read little of its part lowers the cutoff further, and so copies less.
        cutoff =
            Math.max(
                retention.least,
                cutoff * Math.min(THINNING, Math.max(MOST_THINNING, bids.progress())));
        kept = units.values().stream().mapToLong(each -> each.thin(cutoff)).sum();
      }
      if (kept >= BATCH_ROWS && cutoff == retention.least) {
        return batch(false);
      }
    }
    done = true;
    meet(List.of());
    if (bids.tally().refusal().isPresent()) {
      units.clear();
    }
    return batch(true);
  }

  /** Adds every bid of a batch to its kind's sums, and says how many were kept as well. */
  private int add(BidRows rows) {
    BidBatch batch = rows.batch();
    sums.add(batch);
    double looked = Math.max(cutoff, moments.cutoff());
    double[] positions = batch.positions;
    int count = 0;
    for (int row = 0, size = batch.size(); row < size; row++) {
      // Each row is listed and then counted or not, since a branch could not be predicted.
      below[count] = row;
      count += positions[row] < looked ? 1 : 0;
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      kept += batch.kindOf[below[i]] == BidBatch.NONE ? 0 : keep(rows, below[i]);
    }
    return kept;
  }

  private int keep(BidRows rows, int bid) {
    BidBatch batch = rows.batch();
    double position = batch.positions[bid];
    if (position < moments.cutoff() && batch.bids[bid] > 0 && !batch.kind(bid).isNotice()) {
      rows.moveTo(bid);
      moments.add(new Moments.Moment(position, rows.seconds(), batch.kind(bid).advertiser()));
    }
    Target own = targets.get(batch.kindOf[bid]);
    if (position >= cutoff || own == null) {
      return 0;
    }
    own.unit.keep(batch, bid, own.number);
    return 1;
  }

  /**
   * Starts sums for the kinds that are new. Where the numbers start anew, it first settles the old
   * ones.
   */
  private void meet(List<BidKind> all) {
    if (all != kinds) {
      for (int kind = 0; kind < targets.size(); kind++) {
        Target target = targets.get(kind);
        if (target != null) {
          target.unit.settle(kinds.get(kind), sums.of(kind));
        }
      }
      targets.clear();
      kinds = all;
    }
    for (BidKind kind : all.subList(targets.size(), all.size())) {
      sums.start(targets.size());
      targets.add(
          retention.adUnits.isEmpty() || retention.adUnits.contains(kind.adUnit())
              ? open(kind)
              : null);
    }
  }

  private Target open(BidKind kind) {
    UnitScan unit =
        units.computeIfAbsent(new Place(kind.adUnit(), kind.labels()), place -> new UnitScan());
    int known = unit.advertisers() + unit.kindsOnDeals();
    Target own = new Target(unit, unit.numberOf(kind));
    if (bids.tally().refusal().isPresent()) {
      return own;
    }
    if (unit.advertisers() + unit.kindsOnDeals() > known) {
      checkLimits(kind, unit);
    }
    String member = kind.member();
    if (member != null && !kind.isNotice() && unit.addMember(member) && ++members > MAX_AD_UNITS) {
      bids.refuse(tooManyAdUnits(member));
    }
    return own;
  }

  private JavaSerialized<Batch> batch(boolean last) {
    List<Unit> released = new ArrayList<>();
    units.forEach(
        (place, unit) ->
            released.add(
                new Unit(
                    place.adUnit,
                    place.labels,
                    unit.release(),
                    last ? unit.totals() : UnitTotals.NONE,
                    last ? unit.bidsByKind() : new double[0],
                    last ? unit.sales() : new Sales())));
    Overview overview =
        last
            ? new Overview(
                bids.tally(),
                prices,
                moments,
                units.values().stream().mapToInt(UnitScan::marks).reduce(0, (a, b) -> a | b),
                units.values().stream().anyMatch(unit -> unit.kindsOnDeals() > 0),
                units.keySet().stream().anyMatch(place -> place.labels.arm() != null),
                cutoff)
            : new Overview(
                new RowCounts(), new PriceProbe(), new Moments(0), 0, false, false, cutoff);
    return new JavaSerialized<>(new Batch(released, overview));
  }

  private void checkLimits(BidKind row, UnitScan unit) {
    if (unit.advertisers() > MAX_ADVERTISERS) {
      bids.refuse(tooManyAdvertisers(row.adUnit(), row.advertiser()));
    } else if (unit.kindsOnDeals() > MAX_ADVERTISERS) {
      bids.refuse(
          "the ad unit "
              + RowCounts.brief(row.adUnit())
              + " has more than the limit of "
              + MAX_ADVERTISERS
              + " pairs of advertiser and deal id, such as "
              + RowCounts.brief(row.advertiser() + " and " + row.deal())
              + ". Check that input.columns.deal is not the id of a bid.");
    } else if (units.size() > MAX_AD_UNITS) {
      bids.refuse(
          row.labels().equals(Labels.NONE)
              ? tooManyAdUnits(row.adUnit())
              : "there are more than the limit of "
                  + MAX_AD_UNITS
                  + " combinations of ad unit, segment and arm. Check that ad-units.split-by and"
                  + " input.columns.arm name columns with few values.");
    } else if (++pairs > MAX_PAIRS) {
      bids.refuse(
          "there are more than the limit of "
              + MAX_PAIRS
              + " pairs of ad unit and advertiser. Check that input.columns.advertiser is not a"
              + " user id.");
    }
  }

  private static String tooManyAdUnits(String example) {
    return "there are more than the limit of "
        + MAX_AD_UNITS
        + " ad units, such as "
        + RowCounts.brief(example)
        + ". Check that input.columns.ad-unit is not an auction id or a page address.";
  }

  static String tooManyAdvertisers(String adUnit, String example) {
    return "the ad unit "
        + RowCounts.brief(adUnit)
        + " has more than the limit of "
        + MAX_ADVERTISERS
        + " distinct advertisers, such as "
        + RowCounts.brief(example)
        + ". Check that input.columns.advertiser is not a user id.";
  }
}
