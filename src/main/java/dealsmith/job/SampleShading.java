package dealsmith.job;

import dealsmith.core.shading.CloseWins;
import dealsmith.core.shading.ShadingEstimate;
import dealsmith.error.DealsmithException;
import dealsmith.io.text.Figures;
import dealsmith.job.sample.Sample;

/** The shading estimate of a sample, for {@code input.bid-shading = estimate}. */
public final class SampleShading {
  private static final String REMEDY =
      " Set input.bid-shading to a number instead: published figures run from 0.2 to 0.45.";

  private SampleShading() {}

  /**
   * If a run's settings ask for an estimate and it has none yet, makes one for the rest of the run.
   */
  public static void estimateFor(RunContext run, Sample sample) {
    if (run.assumptions().needsEstimate()) {
      run.assumptions()
          .useEstimate(run.step("shading", "Estimating the shading", () -> of(sample)));
    }
  }

  /**
   * Estimates over all ad units of a sample in one pass, whether or not the result is plausible.
   */
  public static ShadingEstimate of(Sample sample) {
    return ShadingEstimate.of(
            sample.run(
                "Estimate the shading",
                sample.units(),
                unit ->
                    CloseWins.of(unit.design())
                        .map(sums -> new ShadingEstimate.Unit(unit.roster(), unit.rate(), sums))))
        .orElseThrow(
            () ->
                DealsmithException.input(
                    "The shading cannot be estimated, since the studied ad units have no bid above"
                        + " zero in the sample."
                        + REMEDY));
  }

  /** Refuses an estimate that is too high to be believed. */
  public static void requirePlausible(ShadingEstimate estimate) {
    if (estimate.overall() > ShadingEstimate.MAX_PLAUSIBLE) {
      throw DealsmithException.input(
          "The estimated shading is "
              + Figures.digits(estimate.overall(), 3)
              + ", and one above "
              + ShadingEstimate.MAX_PLAUSIBLE
              + " is not plausible. The winners are so far ahead that they probably face rivals"
              + " that the log does not show."
              + REMEDY);
    }
  }
}
