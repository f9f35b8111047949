package dealsmith.job.replay;

import static dealsmith.io.input.cursor.WholeNumberIds.plain;
import static java.util.Objects.requireNonNull;

import dealsmith.core.shading.ShadingEstimate;
import dealsmith.error.DealsmithException;
import dealsmith.io.config.StoredSettings;
import dealsmith.result.MeasuredShading;
import dealsmith.result.Summary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the prices in a summary assume: its settings, its auction and its shadings. */
final class StoredAssumptions {
  private StoredAssumptions() {}

  /**
   * A summary's settings, with any shadings that were measured and, for a plan, the auction that
   * its log showed.
   */
  static Map<String, Object> pricedOn(Summary summary) {
    if (summary.input().auction() == null
        || !(summary.settings().get("input") instanceof Map<?, ?> stored)) {
      return summary.settings();
    }
    Map<Object, Object> input = new HashMap<>(stored);
    if (summary.steps() != null) {
      input.put("auction", summary.input().auction());
    }
    if (!measured(summary).isEmpty()) {
      input.put("bid-shading", 0);
      input.put("buyer-shading", byBuyer(measured(summary)));
    }
    Map<String, Object> settings = new HashMap<>(summary.settings());
    settings.put("input", input);
    return settings;
  }

  /** The measured shadings, unless the experiment was too short for the plan to use them. */
  static List<MeasuredShading> measured(Summary summary) {
    return new StoredSettings(summary).shadingIsMeasured()
        ? requireNonNull(summary.input().measuredShading())
        : List.of();
  }

  static Map<String, Double> byBuyer(List<MeasuredShading> measured) {
    Map<String, Double> shadings = new TreeMap<>();
    measured.forEach(buyer -> shadings.put(plain(buyer.advertiser()), buyer.shading()));
    return shadings;
  }

  static @Nullable ShadingEstimate shading(String name, Summary.Input input) {
    Double overall = input.estimatedShading();
    if (overall != null && !(overall >= 0 && overall <= ShadingEstimate.MAX_PLAUSIBLE)) {
      throw DealsmithException.input(
          "The summary "
              + name
              + " is damaged: input.estimated_shading is "
              + overall
              + ", and should be from 0 to "
              + ShadingEstimate.MAX_PLAUSIBLE
              + ". Restore it.");
    }
    return overall == null
        ? null
        : new ShadingEstimate(
            overall, Objects.requireNonNullElse(input.estimatedShadingByAdvertiser(), Map.of()));
  }
}
