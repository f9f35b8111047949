package dealsmith.job.inspect;

import dealsmith.io.text.Figures;
import dealsmith.job.RunContext;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.PriceProbe;
import dealsmith.job.sample.PriceSpread;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.sample.UnitTotals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Signs that some of a log's prices cannot be right. docs/running/warnings.md gives the rules in
 * words.
 */
final class PriceWarnings {
  /**
   * The ratio of medians that suggests a wrong unit. Cents or yen for dollars make it 100 or more.
   */
  private static final double OUT_OF_SCALE = 50;

  /** Token floors are common, so a low floor has to be much further off than a high one. */
  private static final double FLOOR_TOO_LOW = 300;

  /**
   * A buyer whose dollars were converted as yen bids 150 times too low, give or take its habits.
   */
  private static final double BUYER_TOO_LOW = 60;

  /** The same where the run itself converts between currencies that lie far apart. */
  private static final double CONVERTED_BUYER_TOO_LOW = 25;

  /** Buyers whose medians lie closer than this bid on the same scale. */
  private static final double SAME_SCALE = 10;

  private static final int ENOUGH_PRICES = 5;
  private static final double ABSURD = 100;
  private static final double WEIGHTY_SHARE = 0.01;
  private static final int FEW_BIDS = 30;

  private record Outlier(String name, double median, double usual) {}

  private PriceWarnings() {}

  static void check(LogProfile profile, RunContext run) {
    PriceProbe prices = profile.prices();
    PlausibleCpm plausible = PlausibleCpm.in(profile.currency());
    checkMedian(profile, plausible, run);
    checkHighestBids(profile, run);
    warn(
        run,
        "Bids are far out of scale with the rest of the log in some files",
        outOfScale(prices.bidsByFile(), PriceWarnings::folderAndName, plausible),
        "If they are in another unit, such as micros, or in another currency, export them again or"
            + " leave them out with input.files.");
    warn(
        run,
        "Some advertisers' bids are far out of scale with the others'",
        buyersOutOfScale(
            prices.bidsByAdvertiser(), plausible, run.settings().input().money().rates().values()),
        "If they are in another unit or carry the wrong currency, correct the log or leave them out"
            + " with input.filter.");
    warn(
        run,
        "The floor column is far out of scale with the bids in",
        floorsOutOfScale(prices, plausible),
        "Floors must be in the bids' unit, so not in micros or per impression unless the bids are."
            + " Convert them, or point input.columns.floor at another column.");
  }

  /**
   * Warns of the findings. Only the first gets its figures, since a list cuts its entries short.
   */
  private static void warn(RunContext run, String about, List<Outlier> found, String remedy) {
    if (!found.isEmpty()) {
      run.warn(
          about,
          found.stream().map(Outlier::name).toList(),
          (found.size() > 1 ? "The first one's" : "The")
              + " median is about "
              + Figures.digits(found.get(0).median, 1)
              + ", against "
              + Figures.digits(found.get(0).usual, 1)
              + ". "
              + remedy);
    }
  }

  private static void checkMedian(LogProfile profile, PlausibleCpm plausible, RunContext run) {
    double median = profile.medianBid();
    if (median > plausible.highest() || (median > 0 && median < plausible.lowest())) {
      run.warn(
          "The median bid is "
              + Figures.digits(median, 4)
              + " "
              + profile.currency()
              + ", which is implausible as a CPM. If prices are "
              + (median > plausible.highest()
                  ? "in micros, set input.price-unit to cpm-micros or impression-micros."
                  : "per impression, set input.price-unit to impression.")
              + " If they are in another currency, set input.currency.");
    }
  }

  /**
   * Every ad unit is checked, since an absurd bid can also change which ad units rank as largest.
   */
  private static void checkHighestBids(LogProfile profile, RunContext run) {
    double high = pooled(profile.prices().bidsByFile().values()).quantile(0.95);
    run.warn(
        "Some bids are too high to be believed, and can steer the design",
        profile.adUnits().stream()
            .filter(unit -> hasAbsurdBid(unit.totals(), high))
            .sorted(Comparator.comparing((UnitEstimate unit) -> -unit.totals().highestBid()))
            .map(
                unit ->
                    Figures.money(unit.totals().highestBid())
                        + " "
                        + profile.currency()
                        + " in "
                        + unit.name())
            .toList(),
        "Set input.max-bid to the highest CPM that can be real, and bids above it are left out and"
            + " counted.");
  }

  /**
   * Whether an ad unit's highest bid is too high to be real. It is not if all of the ad unit's bids
   * are high, or if it adds little to their sum and is merely rare.
   */
  private static boolean hasAbsurdBid(UnitTotals unit, double highInTheLog) {
    double top = unit.highestBid();
    double bids = (double) (unit.rows() - unit.zeros());
    boolean standsOut = bids < FEW_BIDS || top > 10 * unit.bids() / bids;
    boolean weighs = top >= WEIGHTY_SHARE * unit.bids();
    boolean dwarfsItsOwn = bids >= FEW_BIDS && top > 10 * ABSURD * (unit.bids() - top) / (bids - 1);
    return (weighs && dwarfsItsOwn)
        || (standsOut && highInTheLog > 0 && top > highInTheLog * ABSURD * (weighs ? 1 : ABSURD));
  }

  private static List<Outlier> buyersOutOfScale(
      Map<String, PriceSpread> buyers, PlausibleCpm plausible, Collection<Double> rates) {
    DoubleSummaryStatistics span = rates.stream().mapToDouble(rate -> rate).summaryStatistics();
    span.accept(1);
    boolean convertsFar = span.getMax() > OUT_OF_SCALE * span.getMin();
    Map<String, Outlier> found = new LinkedHashMap<>();
    Stream.concat(
            farBelowTheOthers(buyers, convertsFar ? CONVERTED_BUYER_TOO_LOW : BUYER_TOO_LOW)
                .stream(),
            outOfScale(buyers, UnaryOperator.identity(), plausible).stream())
        .forEach(finding -> found.putIfAbsent(finding.name, finding));
    return List.copyOf(found.values());
  }

  /**
   * The buyers that bid far below most of the other buyers' bids. Real logs have a few buyers that
   * bid a hundred times more than the rest, so the same gap upwards is no sign of a fault.
   */
  private static List<Outlier> farBelowTheOthers(Map<String, PriceSpread> buyers, double ratio) {
    List<Map.Entry<String, PriceSpread>> dearestFirst =
        new TreeMap<>(buyers)
            .entrySet().stream()
                .sorted(Comparator.comparing(buyer -> -buyer.getValue().median()))
                .toList();
    long bids = pooled(buyers.values()).size();
    PriceSpread dearer = new PriceSpread();
    int pooled = 0;
    List<Outlier> found = new ArrayList<>();
    for (Map.Entry<String, PriceSpread> buyer : dearestFirst) {
      PriceSpread own = buyer.getValue();
      if (own.size() < ENOUGH_PRICES) {
        continue;
      }
      while (dearestFirst.get(pooled).getValue().median() > SAME_SCALE * own.median()) {
        dearer.addAll(dearestFirst.get(pooled++).getValue());
      }
      if (dearer.size() >= ENOUGH_PRICES
          && 2 * dearer.size() > bids - own.size()
          && dearer.median() > ratio * own.median()
          && own.quantile(0.75) < dearer.quantile(0.05)) {
        found.add(new Outlier(buyer.getKey(), own.median(), dearer.median()));
      }
    }
    return found;
  }

  /**
   * The files or buyers whose bids lie far from those of the files or buyers with typical medians.
   */
  private static List<Outlier> outOfScale(
      Map<String, PriceSpread> groups, UnaryOperator<String> naming, PlausibleCpm plausible) {
    double middle = middle(groups.values());
    PriceSpread usual =
        pooled(
            groups.values().stream()
                .filter(group -> !far(group.median(), middle, plausible))
                .toList());
    double low = usual.quantile(0.05);
    double high = usual.quantile(0.95);
    List<Outlier> found = new ArrayList<>();
    new TreeMap<>(groups)
        .forEach(
            (name, group) -> {
              if (group.size() >= ENOUGH_PRICES
                  && far(group.median(), middle, plausible)
                  && (group.quantile(0.25) > high || group.quantile(0.75) < low)) {
                found.add(new Outlier(naming.apply(name), group.median(), usual.median()));
              }
            });
    return found;
  }

  /** The median of the group that holds the middle price, with groups in order of their medians. */
  private static double middle(Collection<PriceSpread> groups) {
    long left = groups.stream().mapToLong(PriceSpread::size).sum();
    for (PriceSpread group :
        groups.stream().sorted(Comparator.comparing(PriceSpread::median)).toList()) {
      left -= 2 * group.size();
      if (left <= 0) {
        return group.median();
      }
    }
    return 0;
  }

  private static List<Outlier> floorsOutOfScale(PriceProbe prices, PlausibleCpm plausible) {
    List<Outlier> found = new ArrayList<>();
    new TreeMap<>(prices.floorsByFile())
        .forEach(
            (file, floors) -> {
              PriceSpread bids = prices.bidsByFile().getOrDefault(file, new PriceSpread());
              double floor = floors.median();
              boolean tooHigh = floor > OUT_OF_SCALE * bids.median() && floor > bids.quantile(0.99);
              boolean tooLow =
                  FLOOR_TOO_LOW * floor < bids.median()
                      && (floor < plausible.lowest() || bids.median() > plausible.highest());
              if (Math.min(floors.size(), bids.size()) >= ENOUGH_PRICES && (tooHigh || tooLow)) {
                found.add(new Outlier(folderAndName(file), floor, bids.median()));
              }
            });
    return found;
  }

  /**
   * Whether two median CPMs are on different scales. Real buyers' medians can lie far apart, so two
   * everyday prices have to differ by ten times as much.
   */
  private static boolean far(double one, double other, PlausibleCpm plausible) {
    double ratio =
        (plausible.isEveryday(one) && plausible.isEveryday(other) ? 10 : 1) * OUT_OF_SCALE;
    return one > ratio * other || other > ratio * one;
  }

  private static PriceSpread pooled(Collection<PriceSpread> groups) {
    return groups.stream().collect(PriceSpread::new, PriceSpread::addAll, PriceSpread::addAll);
  }

  /** A file's name with its folder, since the files of different days often have the same name. */
  private static String folderAndName(String file) {
    return file.substring(file.lastIndexOf('/', file.lastIndexOf('/') - 1) + 1);
  }
}
