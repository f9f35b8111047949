package dealsmith.core.design.plan;

import dealsmith.common.Lists;
import dealsmith.common.Ties;
import dealsmith.core.evaluation.Scenario;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.evaluation.Turns;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Roster;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Improves one ad unit's deals for an order of turns, on one block. The deals were drafted as if
 * all were signed together. This moves their shares and places, and drops them, for as long as that
 * earns more at the prices that hold in turn.
 *
 * @param least by turn, the revenue in money that this ad unit should not fall under
 * @param work about how many bids it may sell in all
 */
record TurnPolish(TurnPricing pricing, List<Double> least, long work) implements Serializable {
  /** How much a step's shortfall counts against the revenue. */
  static final double PENALTY = 2;

  /** The factors by which a share is moved, from coarse to fine. */
  private static final double[] STRIDES = {1.6, 1.25, 1.1, 1.04};

  /** The search on one scenario, whose market is in memory. */
  private final class Search {
    private final Scenario scenario;
    private final int bids;
    private long left = work;
    private UnitPolicy best;
    private double bestScore = Double.NEGATIVE_INFINITY;

    Search(Scenario scenario, int bids) {
      this.scenario = scenario;
      this.bids = bids;
      best = scenario.policy();
      improves(best.deals());
    }

    UnitPolicy run() {
      for (double stride : STRIDES) {
        for (int place = 0; place < best.deals().size(); place++) {
          if (isNew(place) && !resized(place, stride)) {
            resized(place, 1 / stride);
          }
        }
        for (int place = best.deals().size() - 1; place >= 0 && stride > STRIDES[2]; place--) {
          if (isNew(place) && !improves(Lists.removed(best.deals(), place)) && isNew(place + 1)) {
            improves(
                Lists.inserted(
                    Lists.removed(best.deals(), place), place + 1, best.deals().get(place)));
          }
        }
      }
      return best;
    }

    private boolean isNew(int place) {
      return place < best.deals().size()
          && !pricing.fixed().contains(scenario.roster().buyer(best.deals().get(place).buyer()));
    }

    /** Multiplies a share by a factor for as long as that helps, and says whether it did. */
    private boolean resized(int place, double factor) {
      boolean moved = false;
      for (int deals = best.deals().size(); best.deals().size() == deals; moved = true) {
        Deal deal = best.deals().get(place);
        double share = Deal.stated(deal.minShare() * factor);
        if (share == 0
            || share == deal.minShare()
            || !improves(
                Lists.replaced(best.deals(), place, new Deal(deal.buyer(), deal.price(), share)))) {
          break;
        }
      }
      return moved;
    }

    private boolean improves(List<Deal> deals) {
      if (left <= 0) {
        return false;
      }
      Signings table = sell(new UnitPolicy(deals, best.auction()));
      if (!Ties.above(score(table), bestScore)) {
        return false;
      }
      // The estimate is a straight line, so it is checked at the prices that it leads to.
      Signings checked = sell(pricing.repriced(table, 0));
      double score = score(checked);
      if (!Ties.above(score, bestScore)) {
        return false;
      }
      best = checked.policy();
      bestScore = score;
      return true;
    }

    private Signings sell(UnitPolicy policy) {
      Signings table =
          scenario
              .market()
              .await(here -> Signings.of(scenario.with(policy), pricing.turns().allCases()));
      left -= (long) bids * table.ledgers().size();
      return table;
    }

    private double score(Signings table) {
      Turns turns = pricing.turns();
      Map<String, Double> rooms = new HashMap<>();
      double revenue = 0;
      double shortfall = 0;
      for (int done = 1; done <= turns.order().size(); done++) {
        revenue =
            TurnPricing.revenueAt(
                table,
                turns.after(done),
                buyer -> rooms.computeIfAbsent(buyer, any -> pricing.room(table, buyer)));
        shortfall += Math.max(0, least.get(done - 1) - revenue);
      }
      return revenue * (1 - pricing.terms().search().minGain() * table.policy().deals().size())
          - PENALTY * shortfall;
    }
  }

  /** The improved policy, for an ad unit with so many auctions in the whole log. */
  UnitPolicy on(AuctionBlock block, Roster roster, double auctions, UnitPolicy start) {
    return new Search(
            new Scenario(roster, Market.inMemory(List.of(block)), auctions, start), block.bids())
        .run();
  }
}
