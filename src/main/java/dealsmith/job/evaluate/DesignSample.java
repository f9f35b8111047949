package dealsmith.job.evaluate;

import dealsmith.core.policy.Policy;
import dealsmith.io.text.Figures;
import dealsmith.job.AdUnitChoice;
import dealsmith.job.RunContext;
import dealsmith.job.inspect.LogWarnings;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.sample.Sample;
import dealsmith.job.sample.UnitEstimate;
import dealsmith.job.settings.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Chooses the ad units and buyers that a design needs, and samples them. */
final class DesignSample {
  private DesignSample() {}

  /**
   * An ad unit with a signed deal is studied, and its buyer is known there, whatever their size.
   */
  static Sample of(LogProfile profile, RunContext run, Policy earlier) {
    List<UnitEstimate> largest = AdUnitChoice.of(profile, run);
    List<UnitEstimate> chosen =
        Stream.concat(
                largest.stream(),
                profile.adUnits().stream()
                    .filter(
                        unit ->
                            !earlier
                                .deals(unit.name(), Policy.Status.SIGNED, Policy.Status.SENT)
                                .isEmpty()))
            .distinct()
            .toList();
    LogWarnings.check(profile, chosen, run);
    String message =
        "Sampling "
            + chosen.size()
            + " of "
            + Figures.count(profile.adUnits().size(), "ad unit")
            + " from "
            + Figures.count(profile.tally().bids(), "bid");
    if (!run.settings().terms().offers()) {
      return run.step("read", message, () -> profile.sampler().sample(chosen));
    }
    if (run.settings().terms().pricing().step() > profile.medianBid() / 4
        && profile.medianBid() > 0) {
      run.warn(
          "terms.price-step is "
              + Figures.digits(run.settings().terms().pricing().step(), 4)
              + ", which is coarse beside a median bid of "
              + Figures.digits(profile.medianBid(), 4)
              + ". Lower it, or rounding will cost offers and floors much of their gain.");
    }
    return run.step(
        "read",
        message,
        () -> {
          Map<String, List<String>> top = profile.sampler().top(chosen);
          Map<String, List<String>> advertisers = new HashMap<>();
          for (UnitEstimate unit : chosen) {
            Stream<String> signed =
                earlier.deals(unit.name(), Policy.Status.SIGNED, Policy.Status.SENT).stream()
                    .map(Policy.Entry::buyer);
            advertisers.put(
                unit.name(),
                Stream.concat(top.getOrDefault(unit.name(), List.of()).stream(), signed)
                    .distinct()
                    .toList());
          }
          return profile
              .sampler()
              .sampleForOffers(
                  advertisers,
                  followed(earlier, run.settings()),
                  run.settings().sampling().heldOut());
        });
  }

  /**
   * The buyers to know by name on every ad unit: those in a sheet, and those with a shading of
   * their own.
   */
  private static Set<String> followed(Policy earlier, Settings settings) {
    Set<String> buyers = new TreeSet<>();
    Stream.of(Policy.Status.values()).map(earlier::buyers).forEach(buyers::addAll);
    settings
        .buyerShading()
        .forEach(
            (buyer, shading) -> {
              if (shading != settings.input().shading()) {
                buyers.add(buyer);
              }
            });
    return buyers;
  }
}
