package dealsmith.io.output.floors;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.output.floors.TrafficSlices.Slice;
import dealsmith.result.Experiment.ArmFloors;
import dealsmith.result.Experiment.Floor;
import dealsmith.result.Summary;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Turns our floors into Prebid's rules. Loading a file replaces every rule, so these start from
 * today's floors, which are those of {@code floors.current} and those that the log shows, and only
 * ever raise them. Where Prebid cannot tell some traffic apart, it gets the lowest of our floors.
 */
final class PrebidRules {
  /**
   * Traffic that looks the same to Prebid.
   *
   * @param code the name that Prebid looks the ad unit up by
   * @param values a segment's, by field
   * @param exact false if the values say too little to tell the segment from other traffic
   */
  record Place(String code, Map<String, String> values, boolean exact, List<Slice> slices) {
    boolean studied() {
      return slices.stream().anyMatch(Slice::studied);
    }

    private boolean matches(Map<String, String> auction) {
      return values.entrySet().stream()
          .allMatch(field -> field.getValue().equalsIgnoreCase(auction.get(field.getKey())));
    }
  }

  private final Summary.Input input;
  private final Map<String, Double> rates;
  private final boolean takesBuyerFloors;
  private final List<Place> places;

  /** The places whose highest logged floor is not in the publisher's own file. */
  private final Set<Place> onlyLogged;

  PrebidRules(Summary summary, PrebidFields fields) {
    StoredSettings settings = new StoredSettings(summary);
    takesBuyerFloors = FloorsServer.of(summary).takesBuyerFloors();
    input = summary.input();
    rates = settings.currencyRates();
    places = places(new TrafficSlices(summary), fields, settings.adUnitIsOptional());
    List<ModelGroup> own = ownFile().groups();
    onlyLogged =
        places.stream()
            .filter(
                place ->
                    own.stream()
                        .allMatch(
                            group ->
                                group.highest(place.code)
                                    < (1 - TrafficSlices.SAME_FLOOR)
                                        * convert(TrafficSlices.highest(place.slices), group)))
            .collect(toSet());
  }

  private static List<Place> places(
      TrafficSlices traffic, PrebidFields fields, boolean adUnitIsOptional) {
    boolean unnamed =
        adUnitIsOptional
            && traffic.slices().stream().allMatch(slice -> slice.adUnit().equals("all"));
    Map<String, Place> byKey = new LinkedHashMap<>();
    for (Slice slice : traffic.slices()) {
      Map<String, String> values = fields.of(slice.segment());
      boolean exact = values.size() == slice.segment().size();
      for (String code : traffic.keys(slice.adUnit())) {
        // Prebid would read an ad unit that is named * as every ad unit.
        if (!code.equals(ModelGroup.ANY)) {
          byKey
              .computeIfAbsent(
                  (code + "\0" + values + exact).toLowerCase(Locale.ROOT),
                  key ->
                      new Place(unnamed ? ModelGroup.ANY : code, values, exact, new ArrayList<>()))
              .slices
              .add(slice);
        }
      }
    }
    return List.copyOf(byKey.values());
  }

  FloorsFile ownFile() {
    String own = input.currentFloors();
    return own == null ? FloorsFile.empty(input.currency()) : FloorsFile.parse(own);
  }

  boolean onlyLogged(Place place) {
    return onlyLogged.contains(place);
  }

  /** The log's ad units on which some place meets a test. */
  List<String> adUnits(Predicate<Place> test) {
    return places.stream()
        .filter(test)
        .flatMap(place -> place.slices.stream())
        .map(Slice::adUnit)
        .distinct()
        .toList();
  }

  /** The ad units whose logged floors vary in a way that no file of ours can keep. */
  List<String> varying() {
    return adUnits(place -> onlyLogged(place) && TrafficSlices.floorsVary(place.slices));
  }

  /** A floor in a model group's currency, to the four decimals that Prebid keeps. */
  private double convert(double floor, ModelGroup group) {
    return group.currency().equals(input.currency())
        ? floor
        : BigDecimal.valueOf(floor / requireNonNull(rates.get(group.currency())))
            .setScale(4, RoundingMode.HALF_EVEN)
            .doubleValue();
  }

  /** Today's model groups, raised to an arm's floors. */
  List<ModelGroup> todayWith(ArmFloors arm) {
    Map<String, List<Floor>> ours = FloorRules.byAdUnit(arm);
    Collection<List<Place>> adUnits =
        places.stream()
            .collect(
                groupingBy(
                    place -> place.code.toLowerCase(Locale.ROOT), LinkedHashMap::new, toList()))
            .values();
    List<ModelGroup> groups = ownFile().groups();
    for (ModelGroup group : groups) {
      // A field that comes earlier wins a tie, and a segment's floor should beat the rest's.
      places.forEach(place -> place.values.keySet().forEach(group::addField));
      group.addField(PrebidFields.BIDDER);
      for (List<Place> adUnit : adUnits) {
        String code = adUnit.get(0).code;
        if (input.currentFloors() == null && adUnit.stream().anyMatch(Place::studied)) {
          // A studied ad unit has a rule even at 0, since Prebid rejects a group with no rules.
          group.set(code, 0);
        }
        group.raise(
            code, cases(adUnit, ours), auction -> convert(floor(adUnit, ours, auction), group));
      }
    }
    return groups;
  }

  /** The segments and buyers of an ad unit that may have floors of their own. */
  private List<Map<String, String>> cases(List<Place> adUnit, Map<String, List<Floor>> ours) {
    List<Map<String, String>> cases = new ArrayList<>();
    for (Place place : adUnit) {
      cases.add(place.values);
      for (Slice slice : place.slices) {
        for (Floor rule : ours.getOrDefault(slice.name(), List.of())) {
          if (rule.advertiser() != null && takesBuyerFloors) {
            Map<String, String> own = new HashMap<>(place.values);
            own.put(PrebidFields.BIDDER, rule.advertiser());
            cases.add(own);
          }
        }
      }
    }
    return cases;
  }

  /** The higher of our floor and the logged one, for an auction of an ad unit. */
  private double floor(
      List<Place> adUnit, Map<String, List<Floor>> ours, Map<String, String> auction) {
    List<Place> matching = adUnit.stream().filter(place -> place.matches(auction)).toList();
    List<Place> segment =
        matching.stream().filter(place -> place.exact && !place.values.isEmpty()).toList();
    List<Place> likely = segment.isEmpty() ? matching : segment;
    double logged =
        Stream.concat(likely.stream(), matching.stream().filter(place -> !place.exact))
            .mapToDouble(this::logged)
            .max()
            .orElseGet(() -> adUnit.stream().mapToDouble(this::logged).min().orElse(0));
    String buyer = auction.getOrDefault(PrebidFields.BIDDER, ModelGroup.ANY);
    return Math.max(
        logged,
        likely.stream()
            .flatMap(place -> place.slices.stream())
            .mapToDouble(slice -> floorFor(buyer, ours.getOrDefault(slice.name(), List.of())))
            .min()
            .orElse(0));
  }

  /** Where the publisher's file holds the highest logged floor, it may still lack the lowest. */
  private double logged(Place place) {
    return onlyLogged(place)
        ? TrafficSlices.highest(place.slices)
        : place.slices.stream().mapToDouble(Slice::lowest).min().orElse(0);
  }

  private double floorFor(String buyer, List<Floor> rules) {
    double others = FloorRules.forOthers(rules);
    if (!takesBuyerFloors) {
      return rules.stream().mapToDouble(Floor::floor).reduce(others, Math::min);
    }
    return rules.stream()
        .filter(rule -> !buyer.equals(ModelGroup.ANY) && buyer.equalsIgnoreCase(rule.advertiser()))
        .mapToDouble(Floor::floor)
        .min()
        .orElse(others);
  }
}
