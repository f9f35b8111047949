package dealsmith.job.sample;

import dealsmith.io.input.settings.InputSettings;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import dealsmith.result.Segment;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The segments that a log's ad units are split into, and their names in the results.
 *
 * @param byAdUnit for each ad unit that is split, the name of each segment by its values. The rest
 *     has no values
 */
record SegmentNames(List<String> columns, Map<String, Map<List<String>, String>> byAdUnit)
    implements Serializable {
  static final SegmentNames NONE = new SegmentNames(List.of(), Map.of());

  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\\[\\],=\"]");

  /**
   * Ad units' names from an earlier run, whose segments are to stay whatever their size.
   *
   * @param noOthers whether the ad units among these are split into no other segments
   */
  record Pinned(Set<String> names, boolean noOthers) implements Serializable {
    static final Pinned NONE = new Pinned(Set.of(), false);
  }

  /**
   * Chooses the segments that have enough auctions in the sample that the log was ranked on, and
   * the pinned ones.
   *
   * @param whole the ranking of the ad units before they are split
   */
  static SegmentNames choose(
      Scan scan, Ranking whole, InputSettings.Segments settings, Pinned pinned) {
    SegmentNames naming = new SegmentNames(settings.names(), new HashMap<>());
    Map<String, Double> auctionsOfARow =
        whole.adUnits().stream()
            .collect(
                Collectors.toMap(
                    UnitEstimate::name,
                    unit -> whole.rate() * unit.auctions() / (double) unit.totals().rows()));
    Set<String> taken = new HashSet<>(auctionsOfARow.keySet());
    Set<String> closed =
        taken.stream()
            .filter(
                adUnit ->
                    pinned.names.stream()
                        .anyMatch(
                            name ->
                                name.equals(adUnit)
                                    || (pinned.noOthers
                                        && !taken.contains(name)
                                        && name.startsWith(adUnit + " ["))))
            .collect(Collectors.toSet());
    JavaRDD<JavaSerialized<List<String>>> chosen =
        JavaPairRDD.fromJavaRDD(
                scan.units(
                    unit -> List.of(new Tuple2<>(key(unit), unit.totals().rows())).iterator()))
            .reduceByKey(Long::sum, scan.spark().defaultParallelism())
            .flatMap(
                segment -> {
                  String adUnit = segment._1().get(0);
                  List<String> values = segment._1().subList(1, segment._1().size());
                  boolean large =
                      Math.rint(segment._2() * auctionsOfARow.getOrDefault(adUnit, 0.0))
                              >= settings.minAuctions()
                          && !closed.contains(adUnit);
                  boolean wanted =
                      !values.contains("")
                          && (large || pinned.names.contains(naming.name(adUnit, values, taken)));
                  return (wanted
                          ? List.of(new JavaSerialized<List<String>>(segment._1()))
                          : List.<JavaSerialized<List<String>>>of())
                      .iterator();
                });
    for (List<String> key : SparkJobs.collect("Find the segments", chosen)) {
      List<String> values = List.copyOf(key.subList(1, key.size()));
      naming.split(key.get(0), taken).put(values, naming.name(key.get(0), values, taken));
    }
    // An ad unit whose pinned segments have all vanished still has its rest.
    taken.stream()
        .filter(adUnit -> pinned.names.contains(naming.name(adUnit, List.of(), taken)))
        .forEach(adUnit -> naming.split(adUnit, taken));
    return naming;
  }

  private static ArrayList<String> key(ScanTask.Unit unit) {
    ArrayList<String> key = new ArrayList<>(List.of(unit.name()));
    key.addAll(unit.labels().segment());
    return key;
  }

  private Map<List<String>, String> split(String adUnit, Set<String> taken) {
    return byAdUnit.computeIfAbsent(
        adUnit, none -> new HashMap<>(Map.of(List.of(), name(adUnit, List.of(), taken))));
  }

  /**
   * Such as {@code home [country=US]} or {@code home [rest]}, with a prime if the log has an ad
   * unit of that name.
   */
  private String name(String adUnit, List<String> values, Set<String> taken) {
    String name =
        adUnit
            + (values.isEmpty()
                ? " [rest]"
                : IntStream.range(0, values.size())
                    .mapToObj(i -> columns.get(i) + "=" + quoted(values.get(i)))
                    .collect(Collectors.joining(", ", " [", "]")));
    while (taken.contains(name)) {
      name += "'";
    }
    return name;
  }

  private static String quoted(String value) {
    return NEEDS_QUOTES.matcher(value).find() ? '"' + value.replace("\"", "\"\"") + '"' : value;
  }

  /** The name of the part of an ad unit that an auction with these values falls in. */
  String of(String adUnit, List<String> values) {
    Map<List<String>, String> names = byAdUnit.getOrDefault(adUnit, Map.of());
    return names.getOrDefault(values, names.getOrDefault(List.of(), adUnit));
  }

  /** Every segment, by its name. */
  Map<String, Segment> byName() {
    Map<String, Segment> segments = new HashMap<>();
    byAdUnit.forEach(
        (adUnit, names) ->
            names.forEach(
                (values, name) -> {
                  Map<String, String> byColumn = new LinkedHashMap<>();
                  values.forEach(value -> byColumn.put(columns.get(byColumn.size()), value));
                  segments.put(name, new Segment(adUnit, byColumn));
                }));
    return segments;
  }
}
