package dealsmith.job.sample;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.sale.Sale;
import dealsmith.error.DealsmithException;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Ranks the ad units by today's revenue, and their advertisers by total bid. */
final class Ranking {
  private static final int SLICE_ROWS = 1_000_000;
  private static final MathContext COMPARED_DIGITS = new MathContext(10);

  private Ranking() {}

  /** Every ad unit, largest first, judged on the auctions below a position. */
  static List<UnitEstimate> adUnits(Scan scan, double position, Bidders rule) {
    int slices = (int) Math.ceil(position * (double) scan.tally.bids() / SLICE_ROWS);
    double[] bounds =
        IntStream.rangeClosed(0, slices).mapToDouble(i -> position * i / slices).toArray();
    JavaRDD<JavaSerialized<UnitEstimate>> estimates =
        JavaPairRDD.fromJavaRDD(
                scan.units(
                    unit -> {
                      List<SampledRows> parts = unit.kept().slices(bounds);
                      return IntStream.range(0, slices)
                          .filter(i -> i == 0 || parts.get(i).size() > 0)
                          .mapToObj(
                              i ->
                                  new Tuple2<>(
                                      i + " " + unit.name(),
                                      new JavaSerialized<>(
                                          new ScanTask.Unit(
                                              unit.name(),
                                              parts.get(i),
                                              i == 0 ? unit.totals() : UnitTotals.NONE,
                                              new double[0]))))
                          .iterator();
                    }))
            .groupByKey(Math.max(slices, scan.spark().defaultParallelism()))
            .map(group -> new JavaSerialized<>(estimate(group._2(), rule)));
    Map<String, UnitEstimate> byName = new HashMap<>();
    SparkJobs.collect("Rank the ad units", estimates)
        .forEach(part -> byName.merge(part.name(), part, UnitEstimate::merge));
    return largestFirst(byName, UnitEstimate::revenue).stream().map(byName::get).toList();
  }

  private static UnitEstimate estimate(
      Iterable<JavaSerialized<ScanTask.Unit>> parcels, Bidders rule) {
    List<ScanTask.Unit> parts = new ArrayList<>();
    parcels.forEach(parcel -> parts.add(parcel.content()));
    BlockBuilder builder =
        SampledRows.gather(
            parts.stream().map(ScanTask.Unit::kept).toList(), Roster.of(List.of()), false);
    AuctionBlock block = builder.build();
    return new UnitEstimate(
        parts.get(0).name(),
        parts.stream().map(ScanTask.Unit::totals).reduce(UnitTotals.NONE, UnitTotals::merge),
        new UnitEstimate.Sampled(
            parts.stream().mapToLong(part -> part.kept().size()).sum(),
            block.auctions(),
            parts.stream().mapToDouble(part -> Arrays.stream(part.kept().bids()).sum()).sum(),
            Sale.of(block, Auction.today(0, rule)).revenue(),
            builder.repeats()));
  }

  /** The median of the bids above 0 in the auctions below a position. */
  static double medianBid(Scan scan, double position) {
    JavaRDD<JavaSerialized<BidHistogram>> sums =
        scan.units(
                unit ->
                    List.of(unit.kept().slices(new double[] {0, position}).get(0).bids())
                        .iterator())
            .glom()
            .map(
                bids ->
                    new JavaSerialized<>(
                        BidHistogram.of(bids.stream().flatMapToDouble(Arrays::stream).toArray())));
    return SparkJobs.collect("Find the median bid", sums).stream()
        .reduce(BidHistogram::merge)
        .map(all -> all.upperQuantile(0.5))
        .orElse(0.0);
  }

  /**
   * For each given ad unit, up to {@code top} of the advertisers that pass a test, largest first.
   */
  static Map<String, List<String>> advertisers(
      Scan scan,
      Set<String> adUnits,
      int top,
      Aggregation.Step<Map.Entry<String, String>, Boolean> wanted) {
    JavaRDD<JavaSerialized<Tuple2<String, List<String>>>> ranked =
        JavaPairRDD.fromJavaRDD(
                scan.units(
                    unit ->
                        Stream.of(unit)
                            .filter(
                                part ->
                                    adUnits.contains(part.name())
                                        && part.bidsByAdvertiser().length > 0)
                            .map(
                                part ->
                                    new Tuple2<>(
                                        part.name(), new JavaSerialized<>(byAdvertiser(part))))
                            .iterator()))
            .reduceByKey(
                (all, more) -> {
                  more.content()
                      .forEach(
                          (name, bids) -> {
                            if (all.content().size() <= ScanTask.MAX_ADVERTISERS) {
                              all.content().merge(name, bids, Double::sum);
                            }
                          });
                  return all;
                },
                Math.min(adUnits.size(), scan.spark().defaultParallelism()))
            .map(
                unit -> {
                  Map<String, Double> sums = unit._2().content();
                  boolean tooMany = sums.size() > ScanTask.MAX_ADVERTISERS;
                  return new JavaSerialized<>(
                      new Tuple2<>(
                          unit._1(),
                          largestFirst(sums, sum -> sum).stream()
                              .filter(
                                  name ->
                                      tooMany
                                          || (sums.getOrDefault(name, 0.0) > 0
                                              && wanted.apply(Map.entry(unit._1(), name))))
                              .limit(tooMany ? top + 1L : top)
                              .toList()));
                });
    Map<String, List<String>> advertisers = new HashMap<>();
    for (Tuple2<String, List<String>> unit : SparkJobs.collect("Rank the advertisers", ranked)) {
      if (unit._2().size() > top) {
        throw DealsmithException.input(
            "In "
                + scan.log.name()
                + ", "
                + ScanTask.tooManyAdvertisers(unit._1(), unit._2().get(0)));
      }
      advertisers.put(unit._1(), unit._2());
    }
    return advertisers;
  }

  private static Map<String, Double> byAdvertiser(ScanTask.Unit unit) {
    Map<String, Double> sums = new HashMap<>();
    for (int i = 0; i < unit.bidsByAdvertiser().length; i++) {
      sums.put(unit.kept().names[i], unit.bidsByAdvertiser()[i]);
    }
    return sums;
  }

  /**
   * Sums are rounded first, so that ties go to the first name whatever order they were added in.
   */
  private static <T> List<String> largestFirst(Map<String, T> items, ToDoubleFunction<T> size) {
    return items.entrySet().stream()
        .map(
            item ->
                Map.entry(
                    item.getKey(),
                    new BigDecimal(size.applyAsDouble(item.getValue()), COMPARED_DIGITS)))
        .sorted(
            Map.Entry.<String, BigDecimal>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
