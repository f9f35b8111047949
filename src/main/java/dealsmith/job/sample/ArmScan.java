package dealsmith.job.sample;

import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialSums;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BlockBuilder;
import dealsmith.core.market.Roster;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Sums a log's auctions by the arms of an experiment, in one Spark job. Arms are small and their
 * differences smaller, so it takes far more auctions than a design does, at one rate for all ad
 * units. Nothing is cached: each slice is gathered into auctions, summed and dropped.
 *
 * @param measured the buyers whose shadings are wanted
 */
record ArmScan(Trial trial, TrialSums.Log log, Set<String> measured, SaleRules rules)
    implements Serializable {
  private static final double SLICE_ROWS = 500_000;

  /** Each task sends the driver sums for every measured buyer, so there are few tasks. */
  private static final int MOST_TASKS = 32;

  private record Slice(String adUnit, SampledRows rows) implements Serializable {}

  /** The sums over a share of the auctions. */
  TrialSums of(Scan scan, double rate) {
    int slices = (int) Math.ceil(rate * (double) scan.tally.bids() / SLICE_ROWS);
    double[] bounds =
        IntStream.rangeClosed(0, slices)
            .mapToDouble(i -> i == slices ? rate : rate * i / slices)
            .toArray();
    return scan.covering(
        rate,
        Set.of(),
        full ->
            SparkJobs.collect(
                    "Compare the arms",
                    JavaPairRDD.fromJavaRDD(full.units(unit -> slices(unit, bounds)))
                        .groupByKey(Math.min(MOST_TASKS, slices + 1))
                        .values()
                        .mapPartitions(this::sum))
                .stream()
                .reduce(new TrialSums(trial, log), TrialSums::merge));
  }

  private static Iterator<Tuple2<String, JavaSerialized<Slice>>> slices(
      ScanTask.Unit unit, double[] bounds) {
    List<SampledRows> parts = unit.kept().slices(bounds);
    return IntStream.range(0, parts.size())
        .filter(i -> parts.get(i).size() > 0)
        .mapToObj(
            i ->
                new Tuple2<>(
                    i + " " + unit.name(),
                    new JavaSerialized<>(new Slice(unit.name(), parts.get(i)))))
        .iterator();
  }

  private Iterator<JavaSerialized<TrialSums>> sum(
      Iterator<Iterable<JavaSerialized<Slice>>> groups) {
    TrialSums sums = new TrialSums(trial, log);
    groups.forEachRemaining(
        parcels -> {
          List<Slice> slices = new ArrayList<>();
          parcels.forEach(parcel -> slices.add(parcel.content()));
          add(slices.get(0).adUnit, slices.stream().map(Slice::rows).toList(), sums);
        });
    return List.of(new JavaSerialized<>(sums)).iterator();
  }

  private void add(String adUnit, List<SampledRows> parts, TrialSums sums) {
    Roster roster =
        Roster.of(
            parts.stream()
                .flatMap(part -> Stream.of(part.kinds))
                .map(RowKind::buyer)
                .filter(measured::contains)
                .collect(Collectors.toSet()));
    Map<String, BlockBuilder> blocks = new TreeMap<>();
    Map<String, BlockBuilder> beatenByDeals = new TreeMap<>();
    new Gathering(adUnit, parts, roster, rules)
        .forEach(
            (rows, auction, position) -> {
              if (auction.bids.isEmpty() && auction.winners.isEmpty()) {
                return;
              }
              String name = armOf(rows);
              Trial.Arm arm = name == null ? null : trial.arm(name).orElse(null);
              if (name == null) {
                sums.addInTwoArms();
              } else if (arm == null) {
                sums.addUnknown(name);
              } else {
                // Whether a bid wins depends on its size, which floors change, so losers count too.
                boolean open = auction.unwon || !auction.impressions.isEmpty();
                auction.keepLosers();
                Gathering.add(
                    auction,
                    position,
                    (open ? blocks : beatenByDeals)
                        .computeIfAbsent(
                            arm.name(), first -> new BlockBuilder(roster.size(), 0, true)));
                for (LoggedAuction.Row winner : auction.winners) {
                  if (winner.is(Marks.COMMITTED)) {
                    sums.addCommitted(adUnit, arm, AuctionBlock.groupAt(position), earned(winner));
                  }
                }
              }
            });
    blocks.forEach(
        (arm, block) -> sums.add(adUnit, trial.arm(arm).orElseThrow(), roster, block.build()));
    beatenByDeals.forEach(
        (arm, block) -> sums.addBids(adUnit, trial.arm(arm).orElseThrow(), roster, block.build()));
  }

  /** What a committed win earned. In a log without payments, that is its fixed price. */
  private double earned(LoggedAuction.Row winner) {
    if (winner.is(Marks.OWN)) {
      return 0;
    }
    return winner.paid() > 0 ? winner.paid() : log.tellsPayments() ? 0 : winner.bid();
  }

  /** The arm that an auction's rows name: empty if none does, and null if they disagree. */
  private static @Nullable String armOf(List<LoggedAuction.Row> rows) {
    String found = "";
    for (LoggedAuction.Row row : rows) {
      String arm = row.kind().arm();
      if (arm != null && found.isEmpty()) {
        found = arm;
      } else if (arm != null && !arm.equalsIgnoreCase(found)) {
        return null;
      }
    }
    return found;
  }
}
