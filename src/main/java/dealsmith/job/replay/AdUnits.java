package dealsmith.job.replay;

import dealsmith.result.AdUnit;
import dealsmith.result.MechanismResult;
import dealsmith.result.Proposal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Ad units that only carry terms to replay. */
public final class AdUnits {
  private AdUnits() {}

  /** An ad unit with these deals, and no figures of its own. */
  public static AdUnit holding(
      String name,
      List<String> advertisers,
      Map<String, MechanismResult> mechanisms,
      @Nullable Proposal proposal) {
    return new AdUnit(name, null, 0, 1, advertisers, 0, null, null, null, mechanisms, proposal);
  }
}
