package dealsmith.io.output.floors;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.LoggedFloor;
import dealsmith.result.Summary;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Relates a summary's ad units, which may be packages or segments, to what a server can target. */
public final class TrafficSlices {
  /** Floors within this share of each other are the same, but for rounding and exchange rates. */
  static final double SAME_FLOOR = 0.01;

  /**
   * One segment of one of the log's ad units.
   *
   * @param segment empty for the rest, which is the whole of an ad unit that has no segments
   * @param name the ad unit that our floors call it by, or empty if they have none for it
   * @param lowest the lowest floor that the log shows there, where 0 is none
   */
  record Slice(
      String adUnit, Map<String, String> segment, String name, double lowest, double highest) {
    boolean studied() {
      return !name.isEmpty();
    }
  }

  private record Id(String adUnit, Map<String, String> segment) {}

  private final Map<Id, Slice> slices = new LinkedHashMap<>();
  private final Map<String, Set<String>> keys = new HashMap<>();
  private final Map<String, List<Slice>> byName;
  private final Map<String, List<Slice>> byAdUnit;

  public TrafficSlices(Summary summary) {
    Set<String> names = new LinkedHashSet<>();
    for (AdUnit unit : summary.adUnits()) {
      Map<String, String> segment = unit.segment() == null ? Map.of() : unit.segment().values();
      names.add(unit.adUnit());
      unit.loggedAdUnits().forEach(logged -> add(new Slice(logged, segment, unit.adUnit(), 0, 0)));
    }
    // An experiment that keeps running may name an ad unit that this run did not study.
    Stream.ofNullable(summary.experiment())
        .flatMap(experiment -> Stream.ofNullable(experiment.next()))
        .flatMap(next -> next.arms().stream())
        .flatMap(arm -> arm.floors().stream())
        .map(Experiment.Floor::adUnit)
        .filter(names::add)
        .forEach(name -> add(new Slice(name, Map.of(), name, 0, 0)));
    for (LoggedFloor floor :
        requireNonNullElse(summary.input().loggedFloors(), List.<LoggedFloor>of())) {
      add(
          new Slice(
              floor.adUnit(),
              requireNonNullElse(floor.segment(), Map.of()),
              "",
              floor.lowest(),
              floor.highest()));
      keys.computeIfAbsent(floor.adUnit(), adUnit -> new LinkedHashSet<>())
          .addAll(requireNonNullElse(floor.keys(), List.of(floor.adUnit())));
    }
    byName = slices.values().stream().collect(groupingBy(Slice::name));
    byAdUnit = slices.values().stream().collect(groupingBy(Slice::adUnit));
  }

  private void add(Slice slice) {
    slices.merge(
        new Id(slice.adUnit, slice.segment),
        slice,
        (named, logged) ->
            new Slice(named.adUnit, named.segment, named.name, logged.lowest, logged.highest));
  }

  /**
   * The traffic of an ad unit as the summary names it. One that it lacks is taken to be as logged.
   */
  public Targeting targeting(String name) {
    List<Slice> own = slices(name);
    if (own.isEmpty()) {
      return new Targeting(List.of(name), Map.of(), List.of());
    }
    List<String> adUnits = own.stream().map(Slice::adUnit).toList();
    Map<String, String> values = own.get(0).segment;
    return new Targeting(
        adUnits,
        values,
        adUnits.stream()
            .filter(adUnit -> values.isEmpty())
            .flatMap(adUnit -> byAdUnit.getOrDefault(adUnit, List.of()).stream())
            .map(Slice::segment)
            .filter(segment -> !segment.isEmpty())
            .distinct()
            .toList());
  }

  /** Every slice, the studied ones first. */
  Collection<Slice> slices() {
    return slices.values();
  }

  List<Slice> slices(String name) {
    return byName.getOrDefault(name, List.of());
  }

  /** The names that a floors server looks one of the log's ad units up by. */
  Set<String> keys(String adUnit) {
    return keys.getOrDefault(adUnit, Set.of(adUnit));
  }

  /** The highest floor that the log shows on some slices. */
  static double highest(List<Slice> slices) {
    return slices.stream().mapToDouble(Slice::highest).max().orElse(0);
  }

  /** Whether one floor cannot stand for those that the log shows on some slices. */
  static boolean floorsVary(List<Slice> slices) {
    double highest = highest(slices);
    return slices.stream().anyMatch(slice -> slice.lowest < (1 - SAME_FLOOR) * highest);
  }
}
