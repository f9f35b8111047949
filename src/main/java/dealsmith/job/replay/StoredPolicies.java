package dealsmith.job.replay;

import static dealsmith.io.input.cursor.WholeNumberIds.plain;
import static java.util.Objects.requireNonNull;

import dealsmith.core.design.Mechanism;
import dealsmith.core.policy.Policy;
import dealsmith.core.shading.ShadingEstimate;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.row.RowCounts;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Night;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the policies out of a summary, and leaves its figures behind. An old summary may spell a
 * name as it was logged, such as 7.0, so every name is spelled here as a log's is read now.
 */
final class StoredPolicies {
  private StoredPolicies() {}

  /** The proposal, and those of the wanted mechanisms that the summary has. */
  static DealsFile of(String name, Summary summary, List<Mechanism> wanted, List<String> warnings) {
    List<DealsFile.AdUnitScope> adUnits =
        summary.adUnits().stream()
            .map(unit -> scope(unit.adUnit(), unit.members(), unit.advertisers()))
            .toList();
    Map<Mechanism, Policy> mechanisms = new EnumMap<>(Mechanism.class);
    for (Mechanism mechanism : wanted) {
      List<Policy.Unit> units =
          summary.adUnits().stream()
              .filter(unit -> unit.mechanisms().containsKey(mechanism.id()))
              .map(unit -> under(mechanism, unit))
              .toList();
      mechanisms.put(mechanism, new Policy(units, null));
    }
    return new DealsFile(
        summary.input().currency(),
        summary.settings(),
        shading(name, summary.input()),
        adUnits,
        proposal(name, proposals(summary.adUnits()), summary.offers()),
        mechanisms,
        null,
        warnings);
  }

  static DealsFile replayedBy(Summary stored) {
    Night night = requireNonNull(stored.night());
    List<DealsFile.AdUnitScope> adUnits = new ArrayList<>();
    Map<String, Proposal> proposals = new LinkedHashMap<>();
    for (Night.Delivery delivery : night.deliveries()) {
      Proposal delivered = delivery.delivered();
      adUnits.add(
          scope(
              delivery.adUnit(),
              null,
              delivered.advertisers().stream().map(Proposal.Surplus::advertiser).toList()));
      proposals.put(plain(delivery.adUnit()), delivered);
    }
    return new DealsFile(
        stored.input().currency(),
        Map.of(),
        null,
        adUnits,
        proposal("The result of " + night.date(), proposals, night.offers()),
        Map.of(),
        null,
        List.of());
  }

  private static Map<String, Proposal> proposals(List<AdUnit> units) {
    Map<String, Proposal> proposals = new LinkedHashMap<>();
    for (AdUnit unit : units) {
      if (unit.proposal() != null) {
        proposals.put(plain(unit.adUnit()), unit.proposal());
      }
    }
    return proposals;
  }

  private static DealsFile.AdUnitScope scope(
      String adUnit, @Nullable List<String> members, List<String> buyers) {
    return new DealsFile.AdUnitScope(
        plain(adUnit), members, buyers.stream().map(buyer -> plain(buyer)).distinct().toList());
  }

  /** The ad units' proposals hold the deals that stand, and the offers hold the declined ones. */
  private static Policy proposal(
      String name, Map<String, Proposal> proposals, @Nullable List<Offer> offers) {
    Map<String, List<Policy.Entry>> deals = new LinkedHashMap<>();
    proposals.forEach(
        (adUnit, proposal) -> deals.put(adUnit, new ArrayList<>(inOrder(proposal.deals()))));
    Map<String, Policy.Status> statuses = new TreeMap<>();
    for (Offer offer : Objects.requireNonNullElse(offers, List.<Offer>of())) {
      String where = name + ", offer to " + RowCounts.brief(String.valueOf(offer.advertiser()));
      Policy.Status status = status(where, offer);
      String buyer = plain(offer.advertiser());
      statuses.put(buyer, status);
      if (status == Policy.Status.DECLINED) {
        deals.values().forEach(list -> list.removeIf(deal -> deal.buyer().equals(buyer)));
      }
      for (Offer.Line line : offer.lines()) {
        Proposal proposal = proposals.get(plain(line.adUnit()));
        SummaryEdits.requireUnedited(
            where, offer.advertiser(), line, proposal == null ? List.of() : proposal.deals());
        if (status == Policy.Status.DECLINED) {
          deals
              .computeIfAbsent(plain(line.adUnit()), adUnit -> new ArrayList<>())
              .add(new Policy.Entry(buyer, line.priority(), line.price(), line.minShare()));
        }
      }
    }
    List<Policy.Unit> units = new ArrayList<>();
    deals.forEach(
        (adUnit, list) -> {
          Proposal proposal = proposals.get(adUnit);
          Double floor = proposal == null ? null : proposal.openFloor();
          units.add(new Policy.Unit(adUnit, list, floor == null ? null : Policy.Floors.of(floor)));
        });
    return new Policy(units, offers == null ? null : statuses);
  }

  private static Policy.Status status(String where, Offer offer) {
    if (offer.advertiser() == null
        || offer.lines() == null
        || offer.lines().stream().anyMatch(line -> line == null || line.adUnit() == null)) {
      throw DealsmithException.input(
          where + ": advertiser, lines or a line's ad_unit is missing. Restore the file.");
    }
    return Policy.Status.named(offer.status())
        .orElseThrow(
            () ->
                DealsmithException.input(
                    where
                        + ": status is "
                        + RowCounts.brief(String.valueOf(offer.status()))
                        + ". Give offered, signed or declined."));
  }

  private static Policy.Unit under(Mechanism mechanism, AdUnit unit) {
    MechanismResult result = requireNonNull(unit.mechanisms().get(mechanism.id()));
    String adUnit = plain(unit.adUnit());
    return switch (mechanism.sells()) {
      case DEALS -> new Policy.Unit(adUnit, inOrder(requireNonNull(result.deals())), null);
      case AUCTION -> new Policy.Unit(adUnit, List.of(), null);
      case ONE_RESERVE ->
          new Policy.Unit(adUnit, List.of(), Policy.Floors.of(requireNonNull(result.reserve())));
      case RESERVES -> {
        Map<String, Double> reserves = new HashMap<>();
        unit.advertisers()
            .forEach(
                buyer ->
                    reserves.put(
                        plain(buyer), requireNonNull(result.reserves()).getOrDefault(buyer, 0.0)));
        yield new Policy.Unit(adUnit, List.of(), new Policy.Floors(reserves, 0));
      }
    };
  }

  /** Deals that were written by hand may have no priority, so their order gives it. */
  private static List<Policy.Entry> inOrder(List<Deal> deals) {
    return IntStream.range(0, deals.size())
        .mapToObj(
            i ->
                new Policy.Entry(
                    plain(deals.get(i).advertiser()),
                    i + 1,
                    deals.get(i).price(),
                    deals.get(i).minShare()))
        .toList();
  }

  private static @Nullable ShadingEstimate shading(String name, Summary.Input input) {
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
