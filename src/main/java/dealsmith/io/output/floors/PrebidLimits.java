package dealsmith.io.output.floors;

import static dealsmith.io.output.floors.PrebidFloors.EXPERIMENT;
import static dealsmith.io.output.floors.PrebidFloors.FLOORS;
import static java.util.Objects.requireNonNull;

import dealsmith.io.config.StoredSettings;
import dealsmith.io.text.Figures;
import dealsmith.result.Experiment.ArmFloors;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the files for Prebid cannot do. These are warnings, and the files' own notes. */
final class PrebidLimits {
  private PrebidLimits() {}

  /** The limits of the files that a result calls for, given the arms of each by its name. */
  static List<String> of(Summary summary, PrebidRules rules, Map<String, List<ArmFloors>> wanted) {
    List<String> limits = new ArrayList<>();
    if (wanted.isEmpty()) {
      return limits;
    }
    String name = wanted.keySet().iterator().next();
    List<ArmFloors> arms = requireNonNull(wanted.get(name));
    StoredSettings settings = new StoredSettings(summary);
    FloorsServer target = FloorsServer.of(summary);
    List<String> varying = rules.varying();
    boolean merged = summary.input().currentFloors() != null;
    List<String> kept = rules.adUnits(rules::onlyLogged);
    if (!varying.isEmpty()) {
      limits.add(
          (name.equals(FLOORS)
                  ? FLOORS
                      + " cannot replace your floors: the logged floors vary within "
                      + Figures.some(varying)
                      + ", and the file raises them all to the highest. "
                  : "A Prebid file of ours cannot replace your floors, since the logged floors vary"
                      + " within "
                      + Figures.some(varying)
                      + ". ")
              + (merged
                  ? "The file in floors.current does not hold them: give the one that the log ran"
                      + " under"
                  : "Give your own floors file as floors.current, to have ours merged into it")
              + (wanted.containsKey(EXPERIMENT)
                  ? ". Until then there is no experiment file for Prebid."
                  : "."));
    } else if (merged && !kept.isEmpty()) {
      limits.add(
          name
              + " keeps the logged floors, which are above those of floors.current, on: "
              + Figures.some(kept)
              + ".");
    }
    if (!varying.isEmpty() && !name.equals(FLOORS)) {
      // No file is written.

      return limits;
    }
    if (summary.input().narrowedTo() != null) {
      limits.add(
          name
              + " applies to all of an ad unit's traffic, but was designed only where "
              + summary.input().narrowedTo()
              + ". Load it for that traffic alone.");
    }
    if ((settings.usesPreset("ad-manager") || settings.usesPreset("xandr"))
        && !rules.adUnits(place -> place.studied() && place.code().matches("\\d+")).isEmpty()) {
      limits.add(
          name
              + " is keyed by your ad server's ids, which match nothing in Prebid. Replace each id"
              + " with its ad unit code before you load the file.");
    }
    List<String> shared =
        rules.adUnits(
            place ->
                place.studied()
                    && place.slices().stream().map(TrafficSlices.Slice::adUnit).distinct().count()
                        > 1);
    if (!shared.isEmpty()) {
      limits.add(
          name
              + " gives the lowest of our floors to ad units that Prebid cannot tell apart, since"
              + " it ignores letter case or they share a gpid: "
              + Figures.some(shared)
              + ". To design one floor for them, put them in one of ad-units.packages.");
    }
    List<String> blurred =
        rules.adUnits(
            place ->
                !place.exact()
                    || place.slices().stream().map(TrafficSlices.Slice::segment).distinct().count()
                        > 1);
    if (!blurred.isEmpty()) {
      limits.add(
          "Prebid cannot tell apart every segment of "
              + Figures.some(blurred)
              + ", so some do not get their own"
              + " floors from "
              + name
              + ", and will not earn what is shown. "
              + (target.isPrebidServer()
                  ? "In ad-units.split-by, name only columns that the server knows, such as a"
                      + " country code, or a device that is phone, tablet or desktop."
                  : "Give segments values that differ by more than letter case."));
    }
    if (!target.takesBuyerFloors()
        && arms.stream()
            .flatMap(arm -> arm.floors().stream())
            .anyMatch(rule -> rule.advertiser() != null)) {
      limits.add(
          "Prebid Server in Go has no floors per buyer, so "
              + name
              + " has the lowest of each ad unit's,"
              + " and will not earn what is shown. Set floors.per-buyer to false.");
    }
    if (target.isPrebidServer() && !PrebidFloors.divides(100, arms)) {
      limits.add(
          "Prebid Server splits traffic in whole points, so "
              + name
              + " rounds the arms' shares, which"
              + " would distort every lift. Give the experiment shares such as 0.02 or 0.05.");
    }
    if (target == FloorsServer.PREBID_SERVER_JAVA && wanted.containsKey(EXPERIMENT)) {
      limits.add(
          "Prebid Server in Java seems to draw a model group for each bidder (unconfirmed), so one"
              + " auction may mix the experiment's arms. Check a few logged auctions before you"
              + " rely on it.");
    }
    return limits;
  }
}
