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
final class RecordedPolicy {
  private RecordedPolicy() {}

  static DealsFile replayedBy(Summary stored) {
    Night night = requireNonNull(stored.night());
    List<DealsFile.AdUnitScope> adUnits = new ArrayList<>();
    Map<String, Proposal> proposals = new LinkedHashMap<>();
    for (Night.Delivery delivery : night.deliveries()) {
      Proposal delivered = delivery.delivered();
      adUnits.add(
          StoredPolicies.scope(
              delivery.adUnit(),
              null,
              delivered.advertisers().stream().map(Proposal.Surplus::advertiser).toList()));
      proposals.put(plain(delivery.adUnit()), delivered);
    }
    String name = "The result of " + night.date();
    Policy policy =
        night.actuals() == null
            ? StoredPolicies.proposal(name, proposals, night.offers())
            : counted(night.actuals());
    if (night.actuals() != null) {
      policy
          .units()
          .forEach(
              unit ->
                  adUnits.add(
                      StoredPolicies.scope(
                          unit.adUnit(),
                          null,
                          unit.deals().stream().map(Policy.Entry::buyer).toList())));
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
    Map<String, List<Policy.Entry>> deals = new LinkedHashMap<>();
    Map<String, Policy.Status> statuses = new TreeMap<>();
    for (Night.Actual each : actuals) {
      statuses.put(each.advertiser(), Policy.Status.SIGNED);
      deals
          .computeIfAbsent(each.adUnit(), none -> new ArrayList<>())
          .add(
              new Policy.Entry(
                  each.advertiser(),
                  each.priority(),
                  each.price(),
                  each.minShare(),
                  each.dealId()));
    }
    return new Policy(
        deals.entrySet().stream()
            .map(unit -> new Policy.Unit(unit.getKey(), unit.getValue(), null))
            .toList(),
        statuses);
  }
}
