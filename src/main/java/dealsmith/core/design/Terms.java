package dealsmith.core.design;

import java.io.Serializable;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The user's limits on a design. They are the same for all ad units. */
public record Terms(Pricing pricing, Signing signing, Buyers buyers, Search search)
    implements Serializable {
  /**
   * What a buyer is due for signing.
   *
   * @param walkAway whether each buyer has to be better off signing than declining
   * @param margin by how much, as a share of what the buyer pays
   */
  public record Signing(boolean walkAway, double margin) implements Serializable {}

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
    return signing.walkAway || buyers.most > 0 || !buyers.budgets.isEmpty();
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
    return new Terms(pricing, signing, new Buyers(buyers.most, buyers.budgets, excluded), search);
  }
}
