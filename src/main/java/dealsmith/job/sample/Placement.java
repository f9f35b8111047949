package dealsmith.job.sample;

import dealsmith.job.sample.SparkPass.Range;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Which partition holds each block of each market. A small market's blocks stay together, since a
 * Spark job for each round of a loop would cost more than sharing the sums could save.
 */
final class Placement {
  private static final double PARTITION_ROWS = 6_000_000;

  // A market stays together up to the first size, and up to the second if that leaves no core idle.
  private static final double FEW_ROWS = 500_000;
  private static final double MOST_ROWS_TOGETHER = 2_000_000;

  /** A multiple of the cores, but no more than one pass has work for. */
  final int partitions;

  /**
   * By market and block, a key that picks the partition. Blocks that stay together share one. First
   * blocks, where the searches run, are dealt out by ad unit, and the rest in turn.
   */
  final int[][] keys;

  Placement(List<Range> ranges, int cores) {
    double forEachCore = inOnePass(ranges, Range::rows) / cores;
    ToDoubleFunction<Range> parts =
        range ->
            range.rows() <= Math.max(FEW_ROWS, Math.min(MOST_ROWS_TOGETHER, forEachCore))
                ? 1
                : range.blocks();
    double rows = ranges.stream().mapToDouble(Range::rows).sum();
    partitions =
        (int)
            Math.max(
                1,
                Math.min(
                    inOnePass(ranges, parts),
                    cores * (1 + Math.floor(rows / PARTITION_ROWS / cores))));
    keys = new int[ranges.size()][];
    Map<String, Integer> places = new HashMap<>();
    ranges.forEach(range -> places.putIfAbsent(range.adUnit(), places.size()));
    for (int id = 0, serial = 0, turn = places.size(); id < keys.length; id++) {
      Range range = ranges.get(id);
      keys[id] = new int[range.blocks()];
      for (int index = 0; index < parts.applyAsDouble(range); index++) {
        int place = index == 0 ? places.getOrDefault(range.adUnit(), 0) : turn++;
        Arrays.fill(
            keys[id],
            index,
            range.blocks(),
            Math.addExact(Math.multiplyExact(serial++, partitions), place % partitions));
      }
    }
  }

  /** A sum over the largest market of each ad unit, which is about what one pass looks at. */
  private static double inOnePass(List<Range> ranges, ToDoubleFunction<Range> size) {
    return ranges.stream()
        .collect(Collectors.toMap(Range::adUnit, size::applyAsDouble, Math::max))
        .values()
        .stream()
        .mapToDouble(each -> each)
        .sum();
  }

  boolean together(int market) {
    return keys[market][0] == keys[market][keys[market].length - 1];
  }
}
