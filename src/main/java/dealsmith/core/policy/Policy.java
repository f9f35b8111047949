package dealsmith.core.policy;

import dealsmith.core.market.Roster;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the publisher does on each ad unit, with everything by name. This is the form that is saved,
 * edited and pinned, so it applies to any log. {@link #on} numbers it for one sampled market.
 *
 * @param offers what each buyer with an offer has answered; null where the deals are not offers,
 *     and every buyer is taken to sign
 * @param turns in a plan, the buyers in the order in which they are approached
 */
public record Policy(List<Unit> units, @Nullable Map<String, Status> offers, List<String> turns) {
  /** A policy whose offers, if it has any, are not made in turn. */
  public Policy(List<Unit> units, @Nullable Map<String, Status> offers) {
    this(units, offers, List.of());
  }

  /** Before any offer is made. */
  public static final Policy NO_OFFERS = new Policy(List.of(), Map.of());

  /** What a buyer has answered to its offer. */
  public enum Status {
    OFFERED,
    /** Made to its buyer. The terms are kept as a signed offer's are, but not yet counted on. */
    SENT,
    SIGNED,
    DECLINED;

    /** As sheets and summaries spell it. */
    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The status with this spelling, in any letter case. */
    public static Optional<Status> named(String id) {
      return Stream.of(values()).filter(status -> status.id().equalsIgnoreCase(id)).findFirst();
    }
  }

  /**
   * A deal on one ad unit.
   *
   * @param priority its place in the ad unit's list, from 1. The numbers may have gaps
   * @param price the fixed CPM
   * @param minShare the least share that the buyer must take of the impressions that reach the deal
   * @param dealId the id that the ad server knows the deal by, where a sheet or a summary gave one
   */
  public record Entry(
      String buyer, int priority, double price, double minShare, @Nullable String dealId) {
    public Entry(String buyer, int priority, double price, double minShare) {
      this(buyer, priority, price, minShare, null);
    }

    /** The same deal at another price and minimum. */
    public Entry at(double otherPrice, double otherShare) {
      return new Entry(buyer, priority, otherPrice, otherShare, dealId);
    }
  }

  /** The CPMs that bids must reach, on top of the logged floors. A floor of 0 is none. */
  public record Floors(Map<String, Double> byBuyer, double others) implements Serializable {
    /** The same floor for every buyer. */
    public static Floors of(double floor) {
      return new Floors(Map.of(), floor);
    }

    public double of(String buyer) {
      return byBuyer.getOrDefault(buyer, others);
    }
  }

  /**
   * One ad unit.
   *
   * @param deals in priority order. Declined deals keep their terms here, and sell nothing
   * @param floors those once every offer is signed; null where none are stated
   * @param floorsNow in a stored plan, the floors to load before any further offer is signed
   */
  public record Unit(
      String adUnit, List<Entry> deals, @Nullable Floors floors, @Nullable Floors floorsNow) {
    public Unit(String adUnit, List<Entry> deals, @Nullable Floors floors) {
      this(adUnit, deals, floors, null);
    }

    /** One buyer's deals, in priority order. A deal is known from run to run by its place here. */
    public List<Entry> of(String buyer) {
      return deals.stream().filter(deal -> deal.buyer.equals(buyer)).toList();
    }

    public Unit {
      deals = deals.stream().sorted(Comparator.comparingInt(Entry::priority)).toList();
    }
  }

  /** An ad unit's part, which is empty if the policy does not mention it. */
  public Unit unit(String adUnit) {
    return units.stream()
        .filter(unit -> unit.adUnit.equals(adUnit))
        .findFirst()
        .orElseGet(() -> new Unit(adUnit, List.of(), null));
  }

  public boolean mentions(String adUnit) {
    return units.stream().anyMatch(unit -> unit.adUnit.equals(adUnit));
  }

  public Status status(String buyer) {
    return offers == null ? Status.OFFERED : offers.getOrDefault(buyer, Status.OFFERED);
  }

  /** Every buyer that has a deal, declined or not, in name order. */
  public Set<String> buyers() {
    return units.stream()
        .flatMap(unit -> unit.deals.stream())
        .map(Entry::buyer)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The buyers whose deals have a status, in name order. */
  public Set<String> buyers(Status status) {
    Set<String> buyers = buyers();
    buyers.removeIf(buyer -> status(buyer) != status);
    return buyers;
  }

  /** An ad unit's deals that have one of these statuses, in priority order. */
  public List<Entry> deals(String adUnit, Status... statuses) {
    List<Status> wanted = List.of(statuses);
    return unit(adUnit).deals.stream().filter(deal -> wanted.contains(status(deal.buyer))).toList();
  }

  /** An ad unit's deals that have not been declined, in priority order. */
  public List<Entry> standing(String adUnit) {
    return deals(adUnit, Status.OFFERED, Status.SENT, Status.SIGNED);
  }

  /** The same policy, with the buyers approached in this order. */
  public Policy inTurn(List<String> order) {
    return new Policy(units, offers, order);
  }

  /** The same policy, with one buyer's deals as another policy has them. */
  public Policy withDealsOf(String buyer, Policy other) {
    return withEach(
        unit ->
            new Unit(
                unit.adUnit,
                Stream.concat(
                        other.unit(unit.adUnit).of(buyer).stream(),
                        unit.deals.stream().filter(deal -> !deal.buyer.equals(buyer)))
                    .toList(),
                unit.floors,
                unit.floorsNow));
  }

  /**
   * What is in force before any further offer is signed: the signed deals, and the floors for now.
   */
  public Policy now() {
    return withEach(
        unit ->
            new Unit(
                unit.adUnit,
                deals(unit.adUnit, Status.SIGNED),
                unit.floorsNow == null ? unit.floors : unit.floorsNow));
  }

  /** The deals that have one of these statuses, with no floors. */
  public Policy only(Status... statuses) {
    return withEach(unit -> new Unit(unit.adUnit, deals(unit.adUnit, statuses), null));
  }

  private Policy withEach(UnaryOperator<Unit> change) {
    return new Policy(units.stream().map(change).toList(), offers, turns);
  }

  /**
   * An ad unit's standing deals and its floors, numbered for a market whose roster holds all their
   * buyers.
   *
   * @param open the auction, with no floors of its own, that sells what the deals pass up; or null
   *     for the paper's deals, which have none
   */
  public UnitPolicy on(String adUnit, Roster roster, @Nullable Auction open) {
    Floors floors = unit(adUnit).floors;
    Auction auction = open;
    if (auction != null && floors != null) {
      for (int buyer = 0; buyer <= roster.size(); buyer++) {
        double floor = buyer < roster.size() ? floors.of(roster.buyer(buyer)) : floors.others;
        auction = auction.with(buyer, Math.max(floor, auction.floors()[buyer]));
      }
    }
    return new UnitPolicy(
        standing(adUnit).stream()
            .map(
                deal ->
                    new Deal(roster.numberOf(deal.buyer), deal.price, deal.minShare, deal.priority))
            .toList(),
        auction);
  }
}
