package dealsmith.job.sample;

import dealsmith.core.pass.Aggregation;
import dealsmith.job.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Draws samples from the rows that a scan kept, and finds the top buyers that they name. */
public final class Sampler {
  private final Scan scan;
  private final SaleRules rules;
  private final List<UnitEstimate> adUnits;
  private final Settings.Sampling sampling;
  private final boolean firstPrice;

  Sampler(Scan scan, SaleRules rules, List<UnitEstimate> adUnits, Settings settings) {
    this.scan = scan;
    this.rules = rules;
    this.adUnits = adUnits;
    sampling = settings.sampling();
    firstPrice = settings.input().firstPrice();
  }

  /** Samples the given ad units with their top buyers, and held-out auctions if they are wanted. */
  public Sample sample(List<UnitEstimate> chosen) {
    Map<String, List<String>> top = top(chosen);
    return Sample.draw(
        scan,
        rules,
        sampling,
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
   * others, are followed on all of them.
   */
  public Sample sampleForOffers(
      Map<String, List<String>> buyers, Set<String> others, boolean heldOut) {
    Set<String> guests = new TreeSet<>(others);
    buyers.values().forEach(guests::addAll);
    return sample(buyers, heldOut, guests);
  }

  private Sample sample(Map<String, List<String>> buyers, boolean heldOut, Set<String> guests) {
    List<UnitEstimate> chosen =
        adUnits.stream().filter(unit -> buyers.containsKey(unit.name())).toList();
    Map<String, List<String>> bidding =
        buyers(
            chosen,
            ScanTask.MAX_ADVERTISERS,
            pair -> buyers.getOrDefault(pair.getKey(), List.of()).contains(pair.getValue()));
    return Sample.draw(
        scan,
        rules,
        sampling,
        heldOut,
        chosen,
        new Sample.NamedBuyers(buyers, bidding, guests, firstPrice));
  }

  /** The top buyers of some ad units, by the sum of their bids that compete on price. */
  public Map<String, List<String>> top(List<UnitEstimate> chosen) {
    return buyers(chosen, sampling.advertisers(), pair -> true);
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
