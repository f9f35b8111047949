package dealsmith.job.sample;

import dealsmith.common.Lists;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.Roster;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.sale.Sale;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import scala.Tuple2;

/**
 * Estimates every ad unit in one Spark job. Each ad unit's sampled rows are shuffled in slices of
 * whole auctions, and its totals travel with its first slice. The driver gets sums, and the few
 * bids and payments that it needs for the median and the kind of auction.
 *
 * @param bounds the positions between which the slices lie
 * @param auctions the kinds of auction to estimate under, where the log has yet to show its own
 * @param reconciles whether the log has anything to hold today's auction against
 * @param paymentShare the share of the sampled auctions whose payments go to the driver
 * @param medianPosition the bids of the auctions below this position go to the driver
 */
record UnitEstimator(
    double[] bounds,
    SaleRules rules,
    List<Bidders> auctions,
    boolean reconciles,
    boolean hasPayments,
    double paymentShare,
    double medianPosition)
    implements Serializable {
  private static final int SLICE_ROWS = 1_000_000;

  /** The kind of auction is judged on the auctions of about this many bids. */
  private static final double PAYMENT_ROWS = 30_000;

  private static final double MEDIAN_ROWS = 200_000;

  /**
   * What the sample shows.
   *
   * @param adUnits for each kind of auction, every ad unit that has a bid, by name
   * @param medianBid of the bids above 0
   */
  record Estimates(List<Map<String, UnitEstimate>> adUnits, double medianBid) {}

  /** What one slice gives: a part for each kind of auction, and its bids for the median. */
  private record Found(List<Part> parts, double[] bids) implements Serializable {}

  private record Slice(int index, ScanTask.Unit unit) implements Serializable {}

  /** The sums of some slices. For the three kinds of sales, see {@link Sales#checkedBy}. */
  private record Part(int index, UnitEstimate estimate, Sales byRow, Sales byAuction)
      implements Serializable {
    Part plus(Part other) {
      UnitEstimate more = other.estimate;
      return new Part(
          index,
          new UnitEstimate(
              estimate.name(),
              estimate.totals().merge(more.totals()),
              estimate.sampled().merge(more.sampled()),
              estimate.sales().plus(more.sales()),
              estimate.reconciliation().plus(more.reconciliation())),
          byRow.plus(other.byRow),
          byAuction.plus(other.byAuction));
    }

    UnitEstimate checked(double rate, Scan scan) {
      return new UnitEstimate(
              estimate.name(),
              estimate.totals(),
              estimate.sampled(),
              estimate.sales().checkedBy(byRow, byAuction, rate, scan.countsEveryRow),
              estimate.reconciliation())
          .scaled(1 / scan.share);
    }
  }

  /** Judges every ad unit on a share of its auctions. */
  static Estimates estimate(Scan scan, double rate, SaleRules rules, List<Bidders> auctions) {
    double rows = rate * (double) scan.tally.bids();
    int slices = (int) Math.ceil(rows / SLICE_ROWS);
    UnitEstimator estimator =
        new UnitEstimator(
            IntStream.rangeClosed(0, slices).mapToDouble(i -> rate * i / slices).toArray(),
            rules,
            auctions,
            scan.tellsSales()
                || rules.tellsWins()
                || Marks.any(scan.marks, Marks.UNSOLD | Marks.FINAL),
            scan.tellsPayments(),
            PAYMENT_ROWS / rows,
            MEDIAN_ROWS / (double) scan.tally.bids());
    List<Found> found =
        SparkJobs.collect(
            "Rank the ad units",
            SparkJobs.grouped(
                    scan.units(estimator::slices),
                    Math.max(slices, scan.spark().defaultParallelism()))
                .map(group -> new JavaSerialized<>(estimator.sum(group))));
    return new Estimates(
        Lists.numbers(auctions.size()).stream()
            .map(
                kind ->
                    merged(found.stream().map(each -> each.parts.get(kind)).toList(), rate, scan))
            .toList(),
        BidHistogram.of(joined(found.stream().map(Found::bids))).upperQuantile(0.5));
  }

  private static Map<String, UnitEstimate> merged(List<Part> parts, double rate, Scan scan) {
    Map<String, Part> merged = new HashMap<>();
    parts.stream()
        .sorted(Comparator.comparingInt(Part::index))
        .forEach(part -> merged.merge(part.estimate.name(), part, Part::plus));
    Map<String, UnitEstimate> byName = new HashMap<>();
    merged.forEach(
        (name, part) -> {
          if (part.estimate.totals().rows() > 0) {
            byName.put(name, part.checked(rate, scan));
          }
        });
    return byName;
  }

  private Iterator<Tuple2<String, JavaSerialized<Slice>>> slices(ScanTask.Unit unit) {
    List<SampledRows> parts = unit.kept().slices(bounds);
    return IntStream.range(0, parts.size())
        .filter(i -> i == 0 || parts.get(i).size() > 0)
        .mapToObj(
            i ->
                new Tuple2<>(
                    // A last character that counts up deals slices to partitions in turn.
                    unit.name() + (char) (i >> 14) + (char) (i & 0x3fff),
                    new JavaSerialized<>(
                        new Slice(
                            i,
                            new ScanTask.Unit(
                                unit.name(),
                                unit.labels(),
                                parts.get(i),
                                i == 0 ? unit.totals() : UnitTotals.NONE,
                                new double[0],
                                i == 0 && reconciles ? unit.sales() : new Sales())))))
        .iterator();
  }

  private static double[] joined(Stream<double[]> arrays) {
    List<double[]> all = arrays.toList();
    DoubleBuffer joined = DoubleBuffer.allocate(all.stream().mapToInt(array -> array.length).sum());
    all.forEach(joined::put);
    return joined.array();
  }

  private Found sum(List<Slice> slices) {
    List<ScanTask.Unit> parts = slices.stream().map(Slice::unit).toList();
    String name = parts.get(0).name();
    List<SampledRows> rows = parts.stream().map(ScanTask.Unit::kept).toList();
    Reconciler reconciler = new Reconciler();
    BlockBuilder builder =
        new Gathering(name, rows, Roster.of(List.of()), rules)
            .build(false, reconciles ? reconciler : null);
    AuctionBlock block = builder.build();

    double[] bids = joined(rows.stream().map(part -> part.bids(1)));
    Sales whole = new Sales();
    parts.forEach(
        part ->
            part.sales()
                .byTerms()
                .forEach((kind, sums) -> whole.add(rules.apply(name, kind), sums)));
    double bidSum = 0;
    for (double bid : bids) {
      bidSum += bid;
    }
    UnitTotals totals =
        parts.stream().map(ScanTask.Unit::totals).reduce(UnitTotals.NONE, UnitTotals::merge);
    List<Part> byKind = new ArrayList<>();
    for (Bidders bidders : auctions) {
      Auction today = Auction.today(0, bidders);
      byKind.add(
          new Part(
              slices.get(0).index,
              new UnitEstimate(
                  name,
                  totals,
                  new UnitEstimate.Sampled(
                      bids.length,
                      block.auctions(),
                      bidSum,
                      Sale.of(block, today).revenue(),
                      builder.repeats()),
                  whole.bounded(),
                  reconciler.reconcile(block, today, hasPayments, paymentShare)),
              reconciler.salesByRow().bounded(),
              reconciler.salesByAuction().bounded()));
    }
    return new Found(byKind, joined(rows.stream().map(part -> part.bids(medianPosition))));
  }
}
