package dealsmith.job;

import dealsmith.error.DealsmithException;
import dealsmith.io.text.Figures;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.Settings;
import dealsmith.result.Segment;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Chooses the ad units to study. */
public final class AdUnitChoice {
  private AdUnitChoice() {}

  /**
   * The ad units named in the settings, or else the top ones. The rest of an ad unit is whatever
   * its other segments leave, so it is only ever studied together with them.
   */
  public static List<UnitEstimate> of(LogProfile profile, RunContext run) {
    Set<String> names =
        wanted(profile, run).stream().map(UnitEstimate::name).collect(Collectors.toSet());
    Set<String> whole =
        names.stream()
            .map(profile::segment)
            .filter(segment -> segment != null && segment.values().isEmpty())
            .map(Segment::adUnit)
            .collect(Collectors.toSet());
    return profile.adUnits().stream()
        .filter(
            unit ->
                names.contains(unit.name())
                    || whole.stream().anyMatch(name -> isNamed(unit, name, profile)))
        .toList();
  }

  private static List<UnitEstimate> wanted(LogProfile profile, RunContext run) {
    Settings.Sampling sampling = run.settings().sampling();
    List<UnitEstimate> all = profile.adUnits();
    if (sampling.include().isEmpty()) {
      return sampling.adUnits() == 0 ? all : all.stream().limit(sampling.adUnits()).toList();
    }
    List<UnitEstimate> named =
        all.stream()
            .filter(
                unit -> sampling.include().stream().anyMatch(name -> isNamed(unit, name, profile)))
            .toList();
    if (named.isEmpty()) {
      throw DealsmithException.input(
          profile.log().name()
              + " has none of the ad units in ad-units.include: "
              + Figures.some(sampling.include())
              + ". Choose among its own: "
              + Figures.some(all.stream().map(UnitEstimate::name).toList())
              + ".");
    }
    run.warn(
        "ad-units.include names ad units that the log does not have",
        sampling.include().stream()
            .filter(name -> named.stream().noneMatch(unit -> isNamed(unit, name, profile)))
            .toList(),
        "");
    return named;
  }

  /** The name of an ad unit stands for all its segments. */
  private static boolean isNamed(UnitEstimate unit, String name, LogProfile profile) {
    Segment segment = profile.segment(unit.name());
    return unit.name().equals(name) || (segment != null && segment.adUnit().equals(name));
  }
}
