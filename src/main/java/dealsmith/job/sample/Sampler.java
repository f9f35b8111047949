package dealsmith.job.sample;

import dealsmith.core.experiment.Trial;
import dealsmith.core.experiment.TrialSums;
import dealsmith.core.pass.Aggregation;
import dealsmith.job.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Draws samples from the rows that a scan kept, and finds the top buyers that they name. */
public final class Sampler {
  /**
   * An ad unit that gets only floors is sampled so many times thinner, but down to no fewer
   * auctions than this.
   */
  private static final double FLOOR_FRACTION = 5;

  private static final double FLOOR_AUCTIONS = 10_000;

  private final Scan scan;
  private final SaleRules rules;
  private final List<UnitEstimate> adUnits;
  private final Settings.Sampling sampling;
  private final boolean firstPrice;

  /**
   * In a plan, the number of ad units that offers are searched on, or 0 for all. Otherwise null.
   */
  private final @Nullable Integer planned;

  Sampler(Scan scan, SaleRules rules, List<UnitEstimate> adUnits, Settings settings) {
    this.scan = scan;
    this.rules = rules;
    this.adUnits = adUnits;
    sampling = settings.sampling();
    firstPrice = settings.input().firstPrice();
    planned = settings.terms().plan() ? settings.terms().scope().adUnits() : null;
  }

  /** Samples the given ad units with their top buyers, and held-out auctions if they are wanted. */
  public Sample sample(List<UnitEstimate> chosen) {
    Map<String, List<String>> top = top(chosen);
    return Sample.draw(
        scan,
        rules,
        sizes(chosen),
        sampling.heldOut(),
        chosen,
        new Sample.NamedBuyers(top, top, Set.of(), firstPrice));
  }

  /** Samples those of the given ad units that the log has, each with the given buyers. */
  public Sample sample(Map<String, List<String>> buyers) {
    return sample(buyers, false, Set.of());
  }

  /**
   * Samples for offers, which span ad units. Every buyer that is given for any ad unit, and some
   * others, are followed on all of them. In a plan, that goes for the buyers of the largest ad
   * units only.
   */
  public Sample sampleForOffers(
      Map<String, List<String>> buyers, Set<String> others, boolean heldOut) {
    Set<String> guests = new TreeSet<>(others);
    largest(among(buyers)).forEach(name -> guests.addAll(buyers.getOrDefault(name, List.of())));
    return sample(buyers, heldOut, guests);
  }

  private Sample sample(Map<String, List<String>> buyers, boolean heldOut, Set<String> guests) {
    List<UnitEstimate> chosen = among(buyers);
    Map<String, List<String>> bidding =
        buyers(
            chosen,
            ScanTask.MAX_ADVERTISERS,
            pair -> buyers.getOrDefault(pair.getKey(), List.of()).contains(pair.getValue()));
    return Sample.draw(
        scan,
        rules,
        sizes(chosen),
        heldOut,
        chosen,
        new Sample.NamedBuyers(buyers, bidding, guests, firstPrice));
  }

  private List<UnitEstimate> among(Map<String, ?> byName) {
    return adUnits.stream().filter(unit -> byName.containsKey(unit.name())).toList();
  }

  /** The ad units that may get offers. */
  private Set<String> largest(List<UnitEstimate> chosen) {
    return chosen.stream()
        .limit(planned == null || planned == 0 ? Long.MAX_VALUE : planned)
        .map(UnitEstimate::name)
        .collect(Collectors.toSet());
  }

  /**
   * A plan studies every ad unit, so it makes do with the rows that the scan kept, unless the user
   * asks for more auctions than the scan budgets for. Ad units that get only floors need fewer.
   */
  private Sample.Sizes sizes(List<UnitEstimate> chosen) {
    Set<String> largest = largest(chosen);
    double reach =
        planned == null || sampling.minAuctions() > Scan.BUDGETED_AUCTIONS
            ? 1
            : scan.assured() / scan.share;
    double highest = reach >= 1 ? 1 : sampling.heldOut() ? reach / 2 : reach;
    return new Sample.Sizes(
        unit -> {
          double wanted =
              largest.contains(unit.name())
                  ? sampling.minAuctions()
                  : Math.min(
                      sampling.minAuctions(),
                      Math.max(FLOOR_AUCTIONS, sampling.minAuctions() / FLOOR_FRACTION));
          return Math.min(
              1,
              Math.max(
                  sampling.rate(), Math.min(highest, wanted / (unit.auctions() * scan.share))));
        },
        sampling.searchAuctions());
  }

  /** The top buyers of some ad units, by the sum of their bids that compete on price. */
  public Map<String, List<String>> top(List<UnitEstimate> chosen) {
    return top(chosen, sampling.advertisers());
  }

  /** The same for any number of buyers, largest first. */
  public Map<String, List<String>> top(List<UnitEstimate> chosen, int count) {
    return buyers(chosen, count, pair -> true);
  }

  /** Sums a share of the log's auctions by the arms of an experiment, for some buyers' shadings. */
  public TrialSums sumArms(Trial trial, TrialSums.Log log, Set<String> measured, double rate) {
    return new ArmScan(trial, log, measured, rules).of(scan, rate);
  }

  /** Those of some names that have a bid above 0 anywhere in the log, committed or not. */
  public Set<String> bidding(Set<String> names) {
    Set<String> found =
        buyers(adUnits, ScanTask.MAX_ADVERTISERS, pair -> names.contains(pair.getValue()))
            .values()
            .stream()
            .flatMap(List::stream)
            .collect(Collectors.toCollection(TreeSet::new));
    adUnits.stream()
        .flatMap(unit -> unit.sales().lines().stream())
        .filter(line -> !line.own() && line.sums().bids() > 0 && names.contains(line.buyer()))
        .forEach(line -> found.add(line.buyer()));
    return found;
  }

  private Map<String, List<String>> buyers(
      List<UnitEstimate> chosen,
      int top,
      Aggregation.Step<Map.Entry<String, String>, Boolean> wanted) {
    return chosen.isEmpty()
        ? Map.of()
        : Ranking.advertisers(
            scan,
            rules,
            chosen.stream().map(UnitEstimate::name).collect(Collectors.toSet()),
            top,
            wanted);
  }
}
