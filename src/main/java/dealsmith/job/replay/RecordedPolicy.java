package dealsmith.job.replay;

import static dealsmith.io.input.cursor.WholeNumberIds.plain;
import static java.util.Objects.requireNonNull;

import dealsmith.core.policy.Policy;
import dealsmith.core.shading.ShadingEstimate;
import dealsmith.result.Night;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The policy that a stored night counted or replayed, from that night's own record of it. */
public final class RecordedPolicy {
  private RecordedPolicy() {}

  public static DealsFile of(Summary stored) {
    Night night = requireNonNull(stored.night());
    List<DealsFile.AdUnitScope> adUnits = new ArrayList<>();
    Map<String, Proposal> proposals = new LinkedHashMap<>();
    for (Night.Delivery delivery : night.deliveries()) {
      Proposal delivered = delivery.delivered();
      List<String> buyers =
          delivered.advertisers().stream().map(Proposal.Surplus::advertiser).toList();
      adUnits.add(StoredPolicies.scope(delivery.adUnit(), null, buyers));
      proposals.put(plain(delivery.adUnit()), delivered);
    }
    String name = "The result of " + night.date();
    Policy policy =
        night.actuals() == null
            ? StoredPolicies.proposal(name, proposals, night.offers())
            : counted(night.actuals());
    if (night.actuals() != null) {
      for (Policy.Unit unit : policy.units()) {
        List<String> buyers = unit.deals().stream().map(Policy.Entry::buyer).toList();
        adUnits.add(StoredPolicies.scope(unit.adUnit(), null, buyers));
      }
    }
    boolean plan = proposals.values().stream().anyMatch(each -> each.buyerFloors() != null);
    return new DealsFile(
        stored.input().currency(),
        night.pinned() == null ? stored.settings() : night.pinned().settings(),
        night.pinned() == null || night.pinned().estimatedShading() == null
            ? StoredAssumptions.shading(name, stored.input())
            : new ShadingEstimate(night.pinned().estimatedShading(), Map.of()),
        List.of(),
        adUnits,
        plan
            ? policy.inTurn(StoredPolicies.turns(name, policy, night.offers(), List.of()))
            : policy,
        plan,
        policy,
        Map.of(),
        null,
        List.of());
  }

  /** The signed deals that a night counted. */
  private static Policy counted(List<Night.Actual> actuals) {
    Map<String, Policy.Status> statuses = new TreeMap<>();
    actuals.forEach(deal -> statuses.put(deal.advertiser(), Policy.Status.SIGNED));
    return new Policy(
        StoredPolicies.byAdUnit(actuals, Night.Actual::adUnit, RecordedPolicy::entry), statuses);
  }

  private static Policy.Entry entry(Night.Actual deal) {
    return new Policy.Entry(
        deal.advertiser(), deal.priority(), deal.price(), deal.minShare(), deal.dealId());
  }
}
