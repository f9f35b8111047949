package dealsmith.job.replay;

import static dealsmith.io.input.cursor.WholeNumberIds.plain;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dealsmith.core.design.Mechanism;
import dealsmith.core.policy.Policy;
import dealsmith.error.DealsmithException;
import dealsmith.io.input.row.RowCounts;
import dealsmith.result.AdUnit;
import dealsmith.result.Deal;
import dealsmith.result.MechanismResult;
import dealsmith.result.Offer;
import dealsmith.result.Proposal;
import dealsmith.result.Step;
import dealsmith.result.Summary;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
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
    Policy proposal = proposal(name, proposals(summary.adUnits()), summary.offers());
    return new DealsFile(
        summary.input().currency(),
        StoredAssumptions.pricedOn(summary),
        StoredAssumptions.shading(name, summary.input()),
        StoredAssumptions.measured(summary),
        adUnits,
        summary.steps() == null
            ? proposal
            : proposal.inTurn(turns(name, proposal, summary.offers(), summary.steps())),
        summary.steps() != null,
        asOffered(proposal, summary.offers()),
        mechanisms,
        null,
        warnings);
  }

  /**
   * The signed buyers that have no turn, then by turn, then by step, and then any other with a
   * deal.
   */
  static List<String> turns(
      String name, Policy policy, @Nullable List<Offer> offers, List<Step> steps) {
    Map<Integer, String> numbered = new TreeMap<>();
    for (Offer offer : Objects.requireNonNullElse(offers, List.<Offer>of())) {
      if (offer.turn() != null && numbered.put(offer.turn(), plain(offer.advertiser())) != null) {
        throw DealsmithException.input(
            name
                + ": two offers have the turn "
                + offer.turn()
                + ". Give each offer its own turn.");
      }
    }
    List<String> withDeals =
        policy.units().stream()
            .flatMap(unit -> policy.standing(unit.adUnit()).stream())
            .map(Policy.Entry::buyer)
            .toList();
    return Stream.of(
            policy.buyers(Policy.Status.SIGNED).stream()
                .filter(buyer -> !numbered.containsValue(buyer)),
            numbered.values().stream(),
            steps.stream()
                .filter(Objects::nonNull)
                .flatMap(step -> Stream.ofNullable(step.advertiser()))
                .map(buyer -> plain(buyer)),
            withDeals.stream())
        .flatMap(buyers -> buyers)
        .filter(withDeals::contains)
        .distinct()
        .toList();
  }

  /** A user edits the ad units' deals, so the offers' lines still hold the terms as they were. */
  private static Policy asOffered(Policy proposal, @Nullable List<Offer> offers) {
    Policy offered = proposal;
    for (Offer offer : Objects.requireNonNullElse(offers, List.<Offer>of())) {
      if (!offer.lines().isEmpty()) {
        List<Policy.Unit> units =
            byAdUnit(offer.lines(), line -> plain(line.adUnit()), line -> deal(offer, line));
        offered = offered.withDealsOf(plain(offer.advertiser()), new Policy(units, null));
      }
    }
    return offered;
  }

  /** Sorts deals, in whatever form a file has them, into ad units with no floors. */
  static <T> List<Policy.Unit> byAdUnit(
      List<T> deals, Function<T, String> adUnit, Function<T, Policy.Entry> entry) {
    Map<String, List<Policy.Entry>> units =
        deals.stream().collect(groupingBy(adUnit, LinkedHashMap::new, mapping(entry, toList())));
    return units.keySet().stream()
        .map(name -> new Policy.Unit(name, requireNonNull(units.get(name)), null))
        .toList();
  }

  private static Policy.Entry deal(Offer offer, Offer.Line line) {
    return new Policy.Entry(
        plain(offer.advertiser()), line.priority(), line.price(), line.minShare(), line.dealId());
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

  static DealsFile.AdUnitScope scope(
      String adUnit, @Nullable List<String> members, List<String> buyers) {
    return new DealsFile.AdUnitScope(
        plain(adUnit), members, buyers.stream().map(buyer -> plain(buyer)).distinct().toList());
  }

  /** The ad units' proposals hold the deals that stand, and the offers hold the declined ones. */
  static Policy proposal(
      String name, Map<String, Proposal> proposals, @Nullable List<Offer> offers) {
    Map<String, List<Policy.Entry>> deals = new LinkedHashMap<>();
    proposals.forEach((adUnit, proposal) -> deals.put(adUnit, inOrder(proposal.deals())));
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
              .add(deal(offer, line));
        }
      }
      if (status != Policy.Status.DECLINED) {
        deals.forEach((adUnit, list) -> giveIds(list, offer, adUnit));
      }
    }
    List<Policy.Unit> units = new ArrayList<>();
    deals.forEach((adUnit, list) -> units.add(unit(adUnit, list, proposals.get(adUnit))));
    return new Policy(units, offers == null ? null : statuses);
  }

  /** Gives one buyer's deals on an ad unit the ids of its offer's lines there, in order. */
  private static void giveIds(List<Policy.Entry> deals, Offer offer, String adUnit) {
    String buyer = plain(offer.advertiser());
    Iterator<Offer.Line> lines =
        offer.lines().stream().filter(line -> plain(line.adUnit()).equals(adUnit)).iterator();
    deals.replaceAll(
        deal ->
            deal.buyer().equals(buyer) && lines.hasNext()
                ? new Policy.Entry(
                    buyer, deal.priority(), deal.price(), deal.minShare(), lines.next().dealId())
                : deal);
  }

  private static Policy.Unit unit(
      String adUnit, List<Policy.Entry> deals, @Nullable Proposal proposal) {
    if (proposal == null || (proposal.openFloor() == null && proposal.buyerFloors() == null)) {
      return new Policy.Unit(adUnit, deals, null);
    }
    Proposal.Floors now = proposal.buyerFloors() == null ? null : proposal.floors();
    return new Policy.Unit(
        adUnit,
        deals,
        floors(proposal.buyerFloors(), proposal.openFloor()),
        now == null ? null : floors(now.reserves(), now.otherReserve()));
  }

  private static Policy.Floors floors(
      @Nullable Map<String, Double> byBuyer, @Nullable Double others) {
    Map<String, Double> named = new HashMap<>();
    if (byBuyer != null) {
      byBuyer.forEach((buyer, floor) -> named.put(plain(buyer), floor));
    }
    return new Policy.Floors(named, others == null ? 0 : others);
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
                        + ". Give offered, sent, signed or declined."));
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
        for (String buyer : unit.advertisers()) {
          reserves.put(plain(buyer), requireNonNull(result.reserves()).getOrDefault(buyer, 0.0));
        }
        yield new Policy.Unit(adUnit, List.of(), new Policy.Floors(reserves, 0));
      }
    };
  }

  /** Deals that were written by hand may have no priority, so their order gives it. */
  private static List<Policy.Entry> inOrder(List<Deal> deals) {
    List<Policy.Entry> entries = new ArrayList<>();
    for (Deal deal : deals) {
      int priority = entries.size() + 1;
      entries.add(
          new Policy.Entry(plain(deal.advertiser()), priority, deal.price(), deal.minShare()));
    }
    return entries;
  }
}
