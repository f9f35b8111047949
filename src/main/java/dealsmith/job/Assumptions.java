package dealsmith.job;

import dealsmith.core.shading.ShadingEstimate;
import dealsmith.job.sample.LogProfile;
import dealsmith.job.settings.Settings;
import dealsmith.result.MeasuredShading;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a run takes to be true of its log. It starts as the user's settings, and is completed by
 * what the log shows: the kind of auction, a shading, and which auctions stand for today's.
 */
public final class Assumptions {
  private Settings settings;
  private @Nullable ShadingEstimate estimate;
  private @Nullable List<MeasuredShading> measured;
  private boolean usesMeasured;
  private @Nullable LogProfile control;

  Assumptions(Settings settings) {
    this.settings = settings;
  }

  Settings settings() {
    return settings;
  }

  /** Takes these settings for the rest of the run. */
  public void use(Settings completed) {
    settings = completed;
  }

  /**
   * Whether the settings ask for an estimate of the shading, and the run has nothing better yet.
   */
  boolean needsEstimate() {
    return settings.input().estimatesShading() && estimate == null && !usesMeasured;
  }

  /** If the settings ask for an estimate of the shading, takes this one for the rest of the run. */
  public void useEstimate(@Nullable ShadingEstimate found) {
    if (settings.input().estimatesShading() && found != null) {
      SampleShading.requirePlausible(found);
      estimate = found;
      settings = settings.withShading(found.overall());
    }
  }

  /**
   * Records what an experiment measured.
   *
   * @param inUse whether it replaces any shading that was set. A buyer that it lacks then has none
   */
  public void measured(List<MeasuredShading> shadings, boolean inUse) {
    measured = shadings;
    usesMeasured = inUse;
    if (inUse) {
      estimate = null;
      Map<String, Double> byBuyer = new TreeMap<>();
      shadings.forEach(buyer -> byBuyer.put(buyer.advertiser(), buyer.shading()));
      settings = settings.withShading(0, byBuyer);
    }
  }

  /** Takes an experiment's control arm, and not the whole log, to show today's floors and sales. */
  public void useControl(LogProfile arm) {
    control = arm;
  }

  /** Whether the log is first-price, and nothing says how far under their values buyers bid. */
  public boolean lacksShading() {
    return settings.input().firstPrice() && !usesMeasured && !settings.shades();
  }

  /** Whether the figures rest on a shading that was set or estimated. */
  boolean whatIf() {
    return !usesMeasured && settings.shades();
  }

  /** The part of a log that shows today's auction. */
  LogProfile today(LogProfile whole) {
    return control == null ? whole : control;
  }

  @Nullable ShadingEstimate estimate() {
    return estimate;
  }

  @Nullable List<MeasuredShading> measured() {
    return measured;
  }
}
