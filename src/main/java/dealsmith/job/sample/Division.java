package dealsmith.job.sample;

import dealsmith.io.input.row.Labels;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.spark.JavaSerialized;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Divides a scan's ad units by the labels of their auctions: into segments, down to one arm, or
 * both.
 *
 * <p>An auction goes whole to one part, by what its rows say together. They may lie in any tasks,
 * so the kept rows are shuffled. Rows that have every label bring their exact sums with them. The
 * sums of the others are scaled up from the kept rows, since only those can be placed.
 *
 * @param arm the only arm to keep, or null for all
 * @param share the share of the traffic that this arm has
 */
record Division(SegmentNames names, @Nullable String arm, double share) implements Serializable {
  private static final double SLICE_ROWS = 500_000;

  /** Some kept rows of an ad unit that have the same labels. */
  private record Piece(String adUnit, Labels labels, SampledRows rows) implements Serializable {}

  /**
   * What a task of the division found.
   *
   * @param torn the auctions whose rows have different values in a column of the segment
   * @param incomplete whether any row lacks a label
   */
  record Outcome(long auctions, long torn, boolean incomplete) implements Serializable {
    static final Outcome NONE = new Outcome(0, 0, false);

    Outcome plus(Outcome other) {
      return new Outcome(
          auctions + other.auctions, torn + other.torn, incomplete || other.incomplete);
    }
  }

  /** Some parts of the divided ad units. */
  record Parts(List<ScanTask.Unit> units, Outcome outcome) implements Serializable {}

  private boolean isComplete(Labels labels) {
    return (arm == null || labels.arm() != null) && !labels.segment().contains("");
  }

  private @Nullable String nameOf(String adUnit, Labels labels) {
    return arm == null || arm.equalsIgnoreCase(labels.arm())
        ? names.of(adUnit, labels.segment())
        : null;
  }

  /** The parts, with every row of a scan below a position. */
  JavaRDD<JavaSerialized<Parts>> of(Scan scan, double position) {
    int slices =
        Math.max(
            scan.spark().defaultParallelism(),
            (int) Math.ceil(position * (double) scan.tally.bids() / SLICE_ROWS));
    double[] bounds =
        IntStream.rangeClosed(0, slices)
            .mapToDouble(i -> i == slices ? position : position * i / slices)
            .toArray();
    return JavaPairRDD.fromJavaRDD(scan.tasks(units -> slices(units, bounds)))
        .partitionBy(new HashPartitioner(slices))
        .values()
        .mapPartitions(parcels -> divide(parcels, position))
        .union(scan.tasks(units -> List.of(new JavaSerialized<>(sums(units))).iterator()));
  }

  private static Iterator<Tuple2<Integer, JavaSerialized<List<Piece>>>> slices(
      List<ScanTask.Unit> units, double[] bounds) {
    List<List<Piece>> slices =
        Stream.<List<Piece>>generate(ArrayList::new).limit(bounds.length - 1L).toList();
    for (ScanTask.Unit unit : units) {
      List<SampledRows> cut = unit.kept().slices(bounds);
      for (int i = 0; i < cut.size(); i++) {
        if (cut.get(i).size() > 0) {
          slices.get(i).add(new Piece(unit.name(), unit.labels(), cut.get(i)));
        }
      }
    }
    return IntStream.range(0, slices.size())
        .mapToObj(i -> new Tuple2<>(i, new JavaSerialized<>(slices.get(i))))
        .iterator();
  }

  /** One task's exact sums under their new names, without their rows. */
  private Parts sums(List<ScanTask.Unit> units) {
    List<ScanTask.Unit> renamed = new ArrayList<>();
    for (ScanTask.Unit unit : units) {
      String name = nameOf(unit.name(), unit.labels());
      boolean complete = isComplete(unit.labels());
      if (name != null) {
        renamed.add(
            new ScanTask.Unit(
                name,
                Labels.NONE,
                new SampledRows().sealed(unit.kept().kinds),
                complete ? unit.totals() : unit.totals().withoutSums(),
                complete ? unit.bidsByKind() : new double[0],
                complete ? unit.sales() : new Sales()));
      }
    }
    return new Parts(
        renamed,
        new Outcome(0, 0, !units.stream().map(ScanTask.Unit::labels).allMatch(this::isComplete)));
  }

  private Iterator<JavaSerialized<Parts>> divide(
      Iterator<JavaSerialized<List<Piece>>> parcels, double position) {
    Map<String, List<Piece>> byAdUnit = new HashMap<>();
    parcels.forEachRemaining(
        parcel ->
            parcel
                .content()
                .forEach(
                    piece ->
                        byAdUnit
                            .computeIfAbsent(piece.adUnit, name -> new ArrayList<>())
                            .add(piece)));
    List<ScanTask.Unit> units = new ArrayList<>();
    Outcome outcome = Outcome.NONE;
    for (List<Piece> pieces : byAdUnit.values()) {
      outcome = outcome.plus(divide(pieces, position, units));
    }
    return List.of(new JavaSerialized<>(new Parts(units, outcome))).iterator();
  }

  /** Deals one ad unit's auctions out to its parts, and adds those to a list. */
  private Outcome divide(List<Piece> pieces, double position, List<ScanTask.Unit> units) {
    SampledRows joined = new SampledRows();
    List<RowKind> kinds = new ArrayList<>();
    List<Labels> labels = new ArrayList<>();
    for (Piece piece : pieces) {
      joined.addAll(
          piece.rows,
          IntStream.range(kinds.size(), kinds.size() + piece.rows.kinds.length).toArray());
      kinds.addAll(List.of(piece.rows.kinds));
      labels.addAll(Collections.nCopies(piece.rows.kinds.length, piece.labels));
    }
    Map<Labels, Optional<Part>> byLabels = new HashMap<>();
    Map<String, Part> parts = new HashMap<>();
    SampledRows all = joined.byPosition();
    long auctions = 0;
    long torn = 0;
    for (int from = 0, to = 1; from < all.size(); from = to++, auctions++) {
      Labels together = labels.get(all.kind(from));
      boolean differs = false;
      for (; to < all.size() && all.position(to) == all.position(from); to++) {
        Labels own = labels.get(all.kind(to));
        if (!own.equals(together)) {
          differs |= own.splitsFrom(together);
          together = together.and(own);
        }
      }
      torn += differs ? 1 : 0;
      Optional<Part> part =
          byLabels.computeIfAbsent(
              together,
              key ->
                  Optional.ofNullable(nameOf(pieces.get(0).adUnit, key))
                      .map(name -> parts.computeIfAbsent(name, none -> new Part())));
      for (int i = from; i < to && part.isPresent(); i++) {
        int kind = all.kind(i);
        part.get().add(all, i, kinds.get(kind), isComplete(labels.get(kind)));
      }
    }
    parts.forEach((name, part) -> units.add(part.unit(name, 1 / position)));
    return new Outcome(auctions, torn, false);
  }

  /** The rows that one part gets, and sums over those that the scan could not place. */
  private static final class Part {
    private final SampledRows rows = new SampledRows();
    private final Map<RowKind, Integer> numbers = new LinkedHashMap<>();
    private final Map<RowKind, Double> bids = new HashMap<>();
    private UnitTotals totals = UnitTotals.NONE;

    void add(SampledRows from, int row, RowKind kind, boolean summed) {
      rows.copy(from, row, numbers.computeIfAbsent(kind, first -> numbers.size()));
      if (!summed && !kind.is(Marks.NOTICE)) {
        double bid = from.get(SampledRows.Column.BID, row);
        bids.merge(kind, bid, Double::sum);
        totals = totals.plus(bid, from.get(SampledRows.Column.FLOOR, row));
      }
    }

    ScanTask.Unit unit(String name, double scale) {
      return new ScanTask.Unit(
          name,
          Labels.NONE,
          rows.sealed(numbers.keySet().toArray(RowKind[]::new)),
          totals.scaled(scale),
          numbers.keySet().stream()
              .mapToDouble(kind -> scale * bids.getOrDefault(kind, 0.0))
              .toArray(),
          new Sales());
    }
  }
}
