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
 * <p>The questions go out with the job. Each task sums the blocks it holds. A task that holds a
 * whole market reads the answer off the sums itself. Otherwise the sums are shuffled by question
 * and merged first. Only the answers reach the driver, never a block.
 */
final class SparkPass implements Pass, AutoCloseable {
  private static final double PARTITION_ROWS = 6_000_000;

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

    double end() {
      return bounds[blocks()];
    }
  }

  private record Placed(int market, int index, AuctionBlock block) implements Serializable {}

  private final List<Range> ranges;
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
    int partitions = partitions(ranges, scan.spark().defaultParallelism());
    int[][] keys = keys(ranges, markets.size(), partitions);
    // Every job carries the way to make its blocks, so the ranges travel once and apart from that.
    Broadcast<JavaSerialized<List<Range>>> shared =
        scan.spark().broadcast(new JavaSerialized<>(ranges));
    blocks =
        SparkJobs.grouped(
                scan.units(
                    unit ->
                        slices(unit, markets.getOrDefault(unit.name(), List.of()), ranges, keys)),
                partitions)
            .map(slices -> new JavaSerialized<>(build(slices, rules, shared.value().content())));
    SparkJobs.cache(
        "Cache the sample",
        blocks,
        blocks.map(block -> new JavaSerialized<>(block.content().index)));
  }

  /**
   * How many partitions hold the blocks: a multiple of the cores, but no more than a pass has
   * blocks.
   */
  private static int partitions(List<Range> ranges, int cores) {
    double rows =
        ranges.stream()
            .mapToDouble(range -> range.unitRows * (range.end() - range.bounds[0]))
            .sum();
    int designed =
        ranges.stream()
            .collect(Collectors.toMap(Range::adUnit, Range::blocks, Math::max))
            .values()
            .stream()
            .mapToInt(blocks -> blocks)
            .sum();
    return Math.max(1, Math.min(designed, cores * (1 + (int) (rows / PARTITION_ROWS / cores))));
  }

  /**
   * A key for each block of each market, which picks its partition. First blocks, where the
   * searches run, are dealt out by ad unit, and the rest in turn.
   */
  private static int[][] keys(List<Range> ranges, int adUnits, int partitions) {
    int[][] keys = new int[ranges.size()][];
    Map<String, Integer> places = new HashMap<>();
    ranges.forEach(range -> places.putIfAbsent(range.adUnit, places.size()));
    for (int id = 0, serial = 0, turn = adUnits; id < keys.length; id++) {
      keys[id] = new int[ranges.get(id).blocks()];
      for (int index = 0; index < keys[id].length; index++) {
        int place = index == 0 ? places.getOrDefault(ranges.get(id).adUnit, 0) : turn++;
        keys[id][index] =
            Math.addExact(Math.multiplyExact(serial++, partitions), place % partitions);
      }
    }
    return keys;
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
    Slice any = slices.get(0);
    Range range = ranges.get(any.market);
    return new Placed(
        any.market,
        any.index,
        new Gathering(range.adUnit, slices.stream().map(Slice::rows).toList(), range.roster, rules)
            .build(range.everyBid, null)
            .build());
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
            .anyMatch(
                aggregation ->
                    !aggregation.search() && ranges.get(aggregation.market()).blocks() > 1);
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
    static <S, R> Sum<S, R> of(Aggregation<S, R> aggregation, AuctionBlock block) {
      return new Sum<>(aggregation, aggregation.sum().apply(block));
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
              sums.merge(i, Sum.of(aggregation, placed.block), Sum::merge);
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
