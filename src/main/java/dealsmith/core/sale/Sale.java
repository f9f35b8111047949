package dealsmith.core.sale;

import dealsmith.common.Lists;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import java.io.Serializable;
import java.util.List;

/** Runs deals over a market in priority order, with each buyer responding to what reaches it. */
public final class Sale {
  private Sale() {}

  /** The purchases so far, and the turns still to come. */
  private record Progress(List<Purchase> bought, List<Pricer> turns, Bidders rule)
      implements Serializable {
    int buyer() {
      return turns.get(0).buyer();
    }

    Progress next(Demand demand) {
      Deal deal = turns.get(0).terms(demand, bought);
      return new Progress(
          deal == null ? bought : Lists.plus(bought, Purchase.of(deal, demand, rule)),
          Lists.removed(turns, 0),
          rule);
    }
  }

  /** All that a policy does. */
  public static Pending<Ledger> of(Market market, UnitPolicy policy) {
    return of(market, policy.deals(), policy);
  }

  /** The same for deals whose terms are set on the way, followed by a policy's auction. */
  public static Pending<Ledger> of(Market market, List<? extends Pricer> turns, UnitPolicy rest) {
    List<Pricer> all = List.copyOf(turns);
    return market.loop(
        here ->
            purchases(here, List.of(), all, rest.rule())
                .then(
                    bought -> {
                      UnitPolicy policy = new UnitPolicy(Purchase.deals(bought), rest.auction());
                      List<Threshold> taken = Purchase.thresholds(bought);
                      return Allocation.of(here, taken, rest.auction())
                          .map(allocation -> new Ledger(policy, taken, allocation));
                    }));
  }

  /**
   * The earlier purchases, and those of further turns. Each turn sees what the ones before it left,
   * so it takes a pass of its own, unless one block holds the whole market.
   */
  public static Pending<List<Purchase>> purchases(
      Market market, List<Purchase> earlier, List<? extends Pricer> turns, Bidders rule) {
    Progress start = new Progress(earlier, List.copyOf(turns), rule);
    if (market.blocks() == 1 && !turns.isEmpty()) {
      return market.ask(block -> purchases(block, start), (only, none) -> only, bought -> bought);
    }
    return Pending.iterate(
            start,
            sofar -> sofar.turns.isEmpty(),
            sofar ->
                Demand.ask(market, Purchase.thresholds(sofar.bought), sofar.buyer(), sofar::next))
        .map(Progress::bought);
  }

  private static List<Purchase> purchases(AuctionBlock block, Progress start) {
    Inventory inventory = new Inventory(block);
    Progress sofar = start;
    for (int sold = 0;
        !sofar.turns.isEmpty();
        sofar = sofar.next(inventory.demand(sofar.buyer()))) {
      while (sold < sofar.bought.size()) {
        inventory.sell(sofar.bought.get(sold++).threshold());
      }
    }
    return sofar.bought;
  }
}
