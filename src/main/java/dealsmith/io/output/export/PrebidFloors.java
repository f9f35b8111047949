package dealsmith.io.output.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dealsmith.io.text.Json;
import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** A floor per ad unit, in Prebid's floors schema 2. Floors are net, as the logged bids are. */
public final class PrebidFloors {
  /** The floors alone, with a share of the auctions held back as a control. */
  public static final String EXPERIMENT = "prebid-floors-experiment.json";

  private static final String FLOORS = "prebid-floors.json";
  private static final int SCHEMA = 2;

  private PrebidFloors() {}

  /** The floors that go with the result, and the experiment if it has one. */
  public static Map<String, byte[]> of(Summary summary) {
    Map<String, byte[]> files = new TreeMap<>();
    Optional<byte[]> floors;
    if (summary.offers() != null) {
      floors =
          file(
              summary,
              "open-floor",
              0,
              unit -> Optional.ofNullable(unit.proposal()).map(Proposal::openFloor));
    } else if (summary.input().auction().equals("first-price")) {
      floors = file(summary, "floor-alone", 0, PrebidFloors::floorAlone);
    } else {
      floors =
          file(
              summary,
              "optimal-reserve",
              0,
              unit ->
                  Optional.ofNullable(unit.mechanisms().get("optimal-reserve"))
                      .map(MechanismResult::reserve));
    }
    floors.ifPresent(bytes -> files.put(FLOORS, bytes));
    Experiment experiment = summary.experiment();
    if (experiment != null) {
      file(
              summary,
              "experiment",
              Math.round(100 * experiment.controlShare()),
              PrebidFloors::floorAlone)
          .ifPresent(bytes -> files.put(EXPERIMENT, bytes));
    }
    return files;
  }

  private static Optional<Double> floorAlone(AdUnit unit) {
    return Optional.ofNullable(unit.proposal())
        .map(Proposal::floorAlone)
        .map(Proposal.FloorAlone::floor);
  }

  private static Optional<byte[]> file(
      Summary summary,
      String version,
      long skippedPercent,
      Function<AdUnit, Optional<Double>> floor) {
    Map<String, Double> floors = new LinkedHashMap<>();
    for (AdUnit unit : summary.adUnits()) {
      floor
          .apply(unit)
          .ifPresent(price -> Booking.adUnits(unit).forEach(name -> floors.put(name, price)));
    }
    // Prebid would read the name * as every ad unit.
    floors.remove("*");
    if (floors.isEmpty()) {
      return Optional.empty();
    }
    String delimiter =
        Stream.iterate("|", shorter -> shorter + "|")
            .filter(bars -> floors.keySet().stream().noneMatch(name -> name.contains(bars)))
            .findFirst()
            .orElseThrow();
    ObjectNode file =
        Json.MAPPER
            .createObjectNode()
            .put("currency", summary.input().currency())
            .put("floorsSchemaVersion", SCHEMA);
    ObjectNode model =
        file.putArray("modelGroups")
            .addObject()
            .put("modelVersion", "dealsmith-" + version)
            .put("modelWeight", 100);
    if (skippedPercent > 0) {
      model.put("skipRate", skippedPercent);
    }
    model.putObject("schema").put("delimiter", delimiter).putArray("fields").add("adUnitCode");
    floors.forEach(model.putObject("values")::put);
    return Optional.of(Json.bytes(file));
  }
}
