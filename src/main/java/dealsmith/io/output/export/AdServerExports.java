package dealsmith.io.output.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/** The files that ad servers take: OpenRTB 2.6 deals, and Prebid floors. */
public final class AdServerExports {
  /** OpenRTB's auction type for a fixed price, which is then in {@code bidfloor}. */
  private static final int FIXED_PRICE = 3;

  private static final int FLOORS_SCHEMA = 2;

  private record Terms(int priority, double minShare, double minImpressions, double minSpend) {}

  private record RtbDeal(
      String id, double bidfloor, String bidfloorcur, int at, List<String> wseat, Terms ext) {}

  private record RtbUnit(String adUnit, List<RtbDeal> deals) {}

  private AdServerExports() {}

  /** The proposal's deals by ad unit. A deal's id stays the same from run to run. */
  public static byte[] openRtb(Summary summary) {
    List<RtbUnit> units = new ArrayList<>();
    for (AdUnit unit : summary.adUnits()) {
      Proposal proposal = unit.proposal();
      Map<String, Integer> tiers = new HashMap<>();
      List<RtbDeal> deals = new ArrayList<>();
      for (Deal deal : proposal == null ? List.<Deal>of() : proposal.deals()) {
        String pair =
            UUID.nameUUIDFromBytes((unit.adUnit() + "\0" + deal.advertiser()).getBytes(UTF_8))
                .toString()
                .replace("-", "");
        String id =
            "ds-" + pair.substring(0, 16) + "-" + tiers.merge(deal.advertiser(), 1, Integer::sum);
        deals.add(
            new RtbDeal(
                id,
                deal.price(),
                summary.input().currency(),
                FIXED_PRICE,
                List.of(deal.advertiser()),
                new Terms(
                    deal.priority(), deal.minShare(), deal.minImpressions(), deal.minSpend())));
      }
      units.add(new RtbUnit(unit.adUnit(), deals));
    }
    return Json.bytes(Map.of("ad_units", units));
  }

  /**
   * Each ad unit's optimal reserve. Fixed first-price bids say nothing about a floor, so get none.
   */
  public static Optional<byte[]> prebidFloors(Summary summary) {
    Map<String, Double> floors = new LinkedHashMap<>();
    for (AdUnit unit : summary.adUnits()) {
      MechanismResult optimal = unit.mechanisms().get("optimal-reserve");
      // Prebid would read the name * as every ad unit.
      if (optimal != null && !unit.adUnit().equals("*")) {
        floors.put(unit.adUnit(), requireNonNull(optimal.reserve()));
      }
    }
    if (floors.isEmpty() || summary.input().auction().equals("first-price")) {
      return Optional.empty();
    }
    String delimiter =
        Stream.iterate("|", shorter -> shorter + "|")
            .filter(bars -> floors.keySet().stream().noneMatch(name -> name.contains(bars)))
            .findFirst()
            .orElseThrow();
    Map<String, Object> schema =
        new TreeMap<>(Map.of("fields", List.of("adUnitCode"), "delimiter", delimiter));
    Map<String, Object> model =
        new TreeMap<>(
            Map.of(
                "modelWeight",
                100,
                "modelVersion",
                "dealsmith-optimal-reserve",
                "schema",
                schema,
                "values",
                floors));
    return Optional.of(
        Json.bytes(
            new TreeMap<>(
                Map.of(
                    "floorsSchemaVersion",
                    FLOORS_SCHEMA,
                    "currency",
                    summary.input().currency(),
                    "modelGroups",
                    List.of(model)))));
  }
}
