package dealsmith.core.design;

import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import dealsmith.core.sale.Ledger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Designs the paper's mechanisms on any markets, each at most once, since some build on others. */
public final class Mechanisms {
  private record Key(Market market, Mechanism mechanism) {}

  private final Terms.Search search;
  private final Map<Key, Pending<Ledger>> designs = new HashMap<>();
  private final Map<Market, Reserves> reserves = new HashMap<>();

  public Mechanisms(Terms.Search search) {
    this.search = search;
  }

  Terms.Search search() {
    return search;
  }

  /** The auctions among a market's top buyers. */
  public Reserves reserves(Market market) {
    return reserves.computeIfAbsent(
        market, first -> new Reserves(market, Auction.amongTop(market.buyers())));
  }

  /** A mechanism's deals or reserves, in the ledger of what they earn on the whole market. */
  public Pending<Ledger> design(Market market, Mechanism mechanism) {
    Key key = new Key(market, mechanism);
    Pending<Ledger> design = designs.get(key);
    if (design == null) {
      design = mechanism.design(this, market);
      designs.put(key, design);
    }
    return design;
  }

  /** The ledgers of both greedy loops, which every search starts from. */
  Pending<List<Ledger>> greedy(Market market) {
    return Pending.each(List.of(Mechanism.AAG, Mechanism.MAX_MARGIN), each -> design(market, each));
  }

  /** Whether a market is small enough for {@link Mechanism#EXACT}. Ask this before designing it. */
  public static Pending<Boolean> fitsExact(Market market) {
    return market.blocks() > 1 ? Pending.of(false) : market.search(ExactSearch::fits);
  }
}
