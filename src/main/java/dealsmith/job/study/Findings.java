package dealsmith.job.study;

import dealsmith.result.AdUnit;
import dealsmith.result.Experiment;
import dealsmith.result.FirstPrice;
import dealsmith.result.Negotiation;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job found, as the summary holds it.
 *
 * @param heldOut the held-out gain of all ad units together
 */
public record Findings(
    List<AdUnit> adUnits,
    Proposal.@Nullable HeldOut heldOut,
    @Nullable List<Offer> offers,
    Shading shading,
    @Nullable List<Step> steps,
    @Nullable Negotiation negotiation) {
  /** The same findings with another experiment. */
  public Findings with(Experiment experiment) {
    return new Findings(
        adUnits,
        heldOut,
        offers,
        new Shading(shading.gains, shading.firstPrice, experiment),
        steps,
        negotiation);
  }

  /** The same findings, set against a sheet of offers. */
  public Findings with(Negotiation other) {
    return new Findings(adUnits, heldOut, offers, shading, steps, other);
  }

  /** The same findings with other results for the ad units. */
  public Findings with(List<AdUnit> others) {
    return new Findings(others, heldOut, offers, shading, steps, negotiation);
  }

  /** What a first-price result rests on. */
  public record Shading(
      @Nullable List<FirstPrice.Rescored> gains,
      @Nullable FirstPrice firstPrice,
      @Nullable Experiment experiment) {
    /** For a second-price log, or where nothing is proposed. */
    public static final Shading NONE = new Shading(null, null, null);
  }
}
