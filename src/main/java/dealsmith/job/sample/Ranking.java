package dealsmith.job.sample;

import dealsmith.core.market.Roster;
import dealsmith.core.pass.Aggregation;
import dealsmith.core.policy.Bidders;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.vendor.Marks;
import dealsmith.io.spark.JavaSerialized;
import dealsmith.io.spark.SparkJobs;
import dealsmith.job.settings.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * A log's ad units by today's revenue, largest first, as judged on a sample of its auctions.
 *
 * @param rate the share of the auctions in that sample
 * @param rules what the rows' marks turned out to mean
 */
record Ranking(List<UnitEstimate> adUnits, double rate, SaleRules rules, double medianBid) {
  /** Logs of up to this many bids are ranked exactly; larger ones on a sample of this size. */
  static final double ROWS = 2_000_000;

  private static final MathContext COMPARED_DIGITS = new MathContext(10);

  /** Ranks on as many of a scan's auctions as its size and the sample's rate call for. */
  static Ranking of(Scan scan, Settings settings) {
    return underEach(scan, List.of(settings)).get(0);
  }

  /** The same for each of some settings that differ only in the kind of auction. */
  static List<Ranking> underEach(Scan scan, List<Settings> each) {
    Settings settings = each.get(0);
    double rate =
        Math.min(1, Math.max(settings.sampling().rate(), ROWS / (double) scan.tally.bids()));
    return scan.covering(rate, Set.of(), full -> of(full, rate, each));
  }

  /**
   * Ranks on a scan that holds a share of the auctions. If the sales show that some deals are
   * committed, it ranks again without those deals' auctions. That reads the cache, and not the log.
   */
  static List<Ranking> of(Scan scan, double rate, List<Settings> each) {
    boolean tellsWins =
        Marks.any(scan.marks, Marks.WON | Marks.PAID)
            || each.get(0).input().sales().requiresWinners();
    List<Bidders> auctions =
        each.stream().map(settings -> settings.bidders(Roster.of(List.of()))).toList();
    SaleRules stated = new SaleRules(tellsWins, Map.of());
    UnitEstimator.Estimates first = UnitEstimator.estimate(scan, rate, stated, auctions);
    SaleRules rules =
        stated.inferring(
            first.adUnits().get(0).values().stream()
                .collect(Collectors.toMap(UnitEstimate::name, UnitEstimate::sales)));

    return (rules.fixedDeals().isEmpty()
            ? first
            : UnitEstimator.estimate(scan, rate, rules, auctions))
        .adUnits().stream()
            .map(
                units ->
                    new Ranking(
                        largestFirst(units, UnitEstimate::revenue).stream()
                            .map(units::get)
                            .toList(),
                        rate,
                        rules,
                        first.medianBid()))
            .toList();
  }

  /**
   * For each given ad unit, up to {@code top} of the advertisers that pass a test, largest first.
   */
  static Map<String, List<String>> advertisers(
      Scan scan,
      SaleRules rules,
      Set<String> adUnits,
      int top,
      Aggregation.Step<Map.Entry<String, String>, Boolean> wanted) {
    JavaRDD<JavaSerialized<Tuple2<String, List<String>>>> ranked =
        SparkJobs.merged(
                scan.units(
                    unit ->
                        Stream.of(unit)
                            .filter(
                                part ->
                                    adUnits.contains(part.name()) && part.bidsByKind().length > 0)
                            .map(
                                part ->
                                    new Tuple2<>(
                                        part.name(),
                                        new JavaSerialized<>(byAdvertiser(part, rules))))
                            .iterator()),
                Math.min(adUnits.size(), scan.spark().defaultParallelism()),
                (all, more) -> {
                  more.forEach(
                      (name, bids) -> {
                        if (all.size() <= ScanTask.MAX_ADVERTISERS) {
                          all.merge(name, bids, Double::sum);
                        }
                      });
                  return all;
                })
            .map(
                unit -> {
                  Map<String, Double> sums = unit._2();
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

  /** The sum of each buyer's bids that compete on price. */
  private static Map<String, Double> byAdvertiser(ScanTask.Unit unit, SaleRules rules) {
    Map<String, Double> sums = new HashMap<>();
    for (int i = 0; i < unit.bidsByKind().length; i++) {
      RowKind kind = rules.apply(unit.name(), unit.kept().kinds[i]);
      if (!kind.is(Marks.COMMITTED | Marks.NOTICE)) {
        sums.merge(kind.buyer(), unit.bidsByKind()[i], Double::sum);
      }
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
