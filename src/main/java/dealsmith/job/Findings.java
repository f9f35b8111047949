package dealsmith.job;

import dealsmith.result.AdUnit;
import dealsmith.result.Proposal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job found, as the summary holds it.
 *
 * @param heldOut the held-out gain of all ad units together
 */
public record Findings(List<AdUnit> adUnits, Proposal.@Nullable HeldOut heldOut) {}
