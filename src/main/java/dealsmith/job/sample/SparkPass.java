package dealsmith.job.sample;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.pass.Pass;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * A pass as one Spark job over the cached blocks.
 *
 * <p>The questions go out with the job. Each task sums the blocks that the {@link Placement} gave
 * it. A task that holds a whole market reads the answer off the sums itself. Otherwise the sums are
 * shuffled by question and merged first. Only the answers reach the driver, never a block.
 */
final class SparkPass implements Pass, AutoCloseable {

  /**
   * A market: an ad unit's auctions between the first and last bound, with a block between each
   * two.
   *
   * @param everyBid whether its blocks keep all bids from outside the top
   * @param unitRows the ad unit's rows in the whole log
   */
  record Range(String adUnit, Roster roster, boolean everyBid, double[] bounds, double unitRows)
      implements Serializable {
    int blocks() {
      return bounds.length - 1;
    }

    double rows() {
      return unitRows * (end() - bounds[0]);
    }

    double end() {
      return bounds[blocks()];
    }
  }

  /** Some of a market's blocks in order, from the one with the given index. */
  private record Placed(int market, int index, List<AuctionBlock> blocks) implements Serializable {}

  private final List<Range> ranges;
  private final Placement placement;
  private final JavaRDD<JavaSerialized<Placed>> blocks;
  private String label = "Sum the sample";

  /** Builds and caches the blocks. Only sampled rows are shuffled. */
  SparkPass(Scan scan, SaleRules rules, List<Range> ranges) {
    this.ranges = ranges;
    Map<String, List<Integer>> markets =
        IntStream.range(0, ranges.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    id -> ranges.get(id).adUnit, LinkedHashMap::new, Collectors.toList()));
    placement = new Placement(ranges, scan.spark().defaultParallelism());
    int[][] keys = placement.keys;
    // Every job carries the way to make its blocks, so the ranges travel once and apart from that.
    Broadcast<JavaSerialized<List<Range>>> shared =
        scan.spark().broadcast(new JavaSerialized<>(ranges));
    blocks =
        SparkJobs.grouped(
                scan.units(
                    unit ->
                        slices(unit, markets.getOrDefault(unit.name(), List.of()), ranges, keys)),
                placement.partitions)
            .map(slices -> new JavaSerialized<>(build(slices, rules, shared.value().content())));
    SparkJobs.cache(
        "Cache the sample",
        blocks,
        blocks.map(block -> new JavaSerialized<>(block.content().index)));
  }

  private record Slice(int market, int index, SampledRows rows) implements Serializable {}

  /**
   * Cuts a task's rows of an ad unit by block. Empty slices are sent too, so that every block
   * exists.
   */
  private static Iterator<Tuple2<Integer, JavaSerialized<Slice>>> slices(
      ScanTask.Unit unit, List<Integer> markets, List<Range> ranges, int[][] keys) {
    List<Tuple2<Integer, JavaSerialized<Slice>>> slices = new ArrayList<>();
    for (int market : markets) {
      List<SampledRows> parts = unit.kept().slices(ranges.get(market).bounds);
      for (int index = 0; index < parts.size(); index++) {
        slices.add(
            new Tuple2<>(
                keys[market][index],
                new JavaSerialized<>(new Slice(market, index, parts.get(index)))));
      }
    }
    return slices.iterator();
  }

  private static Placed build(List<Slice> slices, SaleRules rules, List<Range> ranges) {
    int market = slices.get(0).market;
    Range range = ranges.get(market);
    NavigableMap<Integer, List<SampledRows>> byBlock = new TreeMap<>();
    slices.forEach(
        slice -> byBlock.computeIfAbsent(slice.index, index -> new ArrayList<>()).add(slice.rows));
    return new Placed(
        market,
        byBlock.firstKey(),
        byBlock.values().stream()
            .map(
                rows ->
                    new Gathering(range.adUnit, rows, range.roster, rules)
                        .build(range.everyBid, null)
                        .build())
            .toList());
  }

  @Override
  public boolean inOneTask(int market) {
    return placement.together(market);
  }

  Range range(int market) {
    return ranges.get(market);
  }

  void label(String text) {
    label = text;
  }

  @Override
  public List<?> answer(List<Aggregation<?, ?>> aggregations) {
    JavaRDD<Tuple2<Integer, JavaSerialized<Sum<?, ?>>>> sums =
        copies(aggregations) > 1
            ? spread(aggregations, copies(aggregations))
            : blocks.mapPartitions(held -> sums(held, aggregations, index -> true));
    boolean divided =
        aggregations.stream()
            .anyMatch(aggregation -> !aggregation.search() && !inOneTask(aggregation.market()));
    Object[] answers = new Object[aggregations.size()];
    SparkJobs.collect(
            label,
            divided
                ? SparkJobs.merged(
                        sums, Math.min(aggregations.size(), blocks.getNumPartitions()), Sum::merge)
                    .map(sum -> sum._2().answer(sum._1()))
                : sums.map(sum -> sum._2().content().answer(sum._1())))
        .forEach(answer -> answers[answer._1()] = answer._2());
    return Arrays.asList(answers);
  }

  /** How many tasks can share each market's searches, where there are more cores than markets. */
  private int copies(List<Aggregation<?, ?>> aggregations) {
    long markets = aggregations.stream().map(Aggregation::market).distinct().count();
    return aggregations.stream().allMatch(Aggregation::search)
        ? (int) (Math.min(aggregations.size(), blocks.context().defaultParallelism()) / markets)
        : 1;
  }

  /** Sends each searched block to several tasks, each of which runs a part of its searches. */
  private JavaRDD<Tuple2<Integer, JavaSerialized<Sum<?, ?>>>> spread(
      List<Aggregation<?, ?>> searches, int copies) {
    List<Integer> markets = searches.stream().map(Aggregation::market).distinct().toList();
    return blocks
        .filter(block -> block.content().index == 0 && markets.contains(block.content().market))
        .map(
            block ->
                new JavaSerialized<>(
                    new Placed(block.content().market, 0, List.of(block.content().blocks.get(0)))))
        .flatMapToPair(
            block ->
                IntStream.range(0, copies)
                    .mapToObj(
                        copy ->
                            new Tuple2<>(
                                markets.indexOf(block.content().market) * copies + copy, block))
                    .iterator())
        .partitionBy(new HashPartitioner(markets.size() * copies))
        .flatMap(
            copy ->
                sums(
                    List.of(copy._2()).iterator(),
                    searches,
                    index -> index % copies == copy._1() % copies));
  }

  /** What some blocks sum to for a question. */
  private record Sum<S, R>(Aggregation<S, R> aggregation, S value) implements Serializable {
    static <S, R> Sum<S, R> of(Aggregation<S, R> aggregation, List<AuctionBlock> blocks) {
      return new Sum<>(aggregation, aggregation.sum().apply(blocks));
    }

    @SuppressWarnings("unchecked") // Only sums for the same question meet.
    Sum<S, R> merge(Sum<?, ?> other) {
      return new Sum<>(aggregation, aggregation.merge().apply(value, (S) other.value));
    }

    /** What is read off the sum, under the number of its question. */
    JavaSerialized<Tuple2<Integer, Object>> answer(int question) {
      return new JavaSerialized<>(new Tuple2<>(question, aggregation.read().apply(value)));
    }
  }

  private static Iterator<Tuple2<Integer, JavaSerialized<Sum<?, ?>>>> sums(
      Iterator<JavaSerialized<Placed>> held,
      List<Aggregation<?, ?>> aggregations,
      IntPredicate wanted) {
    Map<Integer, Sum<?, ?>> sums = new HashMap<>();
    Map<Integer, List<Integer>> byMarket =
        IntStream.range(0, aggregations.size())
            .filter(wanted)
            .boxed()
            .collect(Collectors.groupingBy(i -> aggregations.get(i).market()));
    held.forEachRemaining(
        parcel -> {
          Placed placed = parcel.content();
          for (int i : byMarket.getOrDefault(placed.market, List.of())) {
            Aggregation<?, ?> aggregation = aggregations.get(i);
            if (placed.index == 0 || !aggregation.search()) {
              sums.merge(i, Sum.of(aggregation, placed.blocks), Sum::merge);
            }
          }
        });
    return sums.entrySet().stream()
        .map(sum -> new Tuple2<>(sum.getKey(), new JavaSerialized<Sum<?, ?>>(sum.getValue())))
        .iterator();
  }

  @Override
  public void close() {
    blocks.unpersist(false);
  }
}
