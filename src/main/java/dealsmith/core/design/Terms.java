package dealsmith.core.design;

import java.io.Serializable;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The user's limits on a design. They are the same for all ad units. */
public record Terms(Pricing pricing, Signing signing, Buyers buyers, Search search, Scope scope)
    implements Serializable {
  /** Terms with one floor for each ad unit. */
  public Terms(Pricing pricing, Signing signing, Buyers buyers, Search search) {
    this(pricing, signing, buyers, search, new Scope(false, 0, 0, 0));
  }

  /**
   * What a buyer is due for signing.
   *
   * @param walkAway whether each buyer has to be better off signing than declining
   * @param margin by how much, as a share of what the buyer pays
   * @param inTurn whether that has to hold whichever later buyers sign, and not just if all do
   * @param maxLoss how far under floors alone a turn may leave the publisher, as a share of their
   *     revenue
   */
  public record Signing(boolean walkAway, double margin, boolean inTurn, double maxLoss)
      implements Serializable {
    /** For offers that are signed together. */
    public Signing(boolean walkAway, double margin) {
      this(walkAway, margin, false, 0);
    }
  }

  /**
   * How much a plan may hold. A limit of 0 is none.
   *
   * @param floorsPerBuyer whether each top buyer may have its own floor on an ad unit
   * @param mostFloors how many floors there may be, over all ad units
   * @param adUnits on how many of the largest ad units there may be new deals
   * @param mostDeals how many deals one offer may have
   */
  public record Scope(boolean floorsPerBuyer, int mostFloors, int adUnits, int mostDeals)
      implements Serializable {}

  /** Whether the design is a plan: floors first, and then offers on top of them. */
  public boolean plan() {
    return signing.inTurn || scope.floorsPerBuyer;
  }

  /**
   * Who may get deals.
   *
   * @param most how many buyers at most, or 0 for any number
   * @param budgets the most that a buyer pays by its deals, in money over the log's period
   * @param excluded buyers that get no new deal
   */
  public record Buyers(int most, Map<String, Double> budgets, Set<String> excluded)
      implements Serializable {}

  /**
   * How far a search goes.
   *
   * @param tiers the most deals that a buyer holds on one ad unit
   * @param minGain the share of an ad unit's worth that a deal has to add
   */
  public record Search(int tiers, double minGain, long seed) implements Serializable {}

  /** Whether the deals make up offers, which span ad units, instead of standing each alone. */
  public boolean offers() {
    return plan() || signing.walkAway || buyers.most > 0 || !buyers.budgets.isEmpty();
  }

  /** Whether prices are held to what makes signing pay. That takes minimums. */
  public boolean signingMustPay() {
    return signing.walkAway && pricing.minimums();
  }

  /** A buyer's budget, which is infinite if it has none. */
  public double budget(String buyer) {
    return buyers.budgets.getOrDefault(buyer, Double.POSITIVE_INFINITY);
  }

  /** The most deals that one buyer may hold on an ad unit. Plain fixed prices have no tiers. */
  public int tiers() {
    return pricing.minimums() ? search.tiers : 1;
  }

  /** The same terms, with more buyers that get no new deal. */
  public Terms excluding(Collection<String> more) {
    Set<String> excluded = new TreeSet<>(buyers.excluded);
    excluded.addAll(more);
    return with(new Buyers(buyers.most, buyers.budgets, excluded));
  }

  public Terms with(Buyers other) {
    return new Terms(pricing, signing, other, search, scope);
  }
}
