package dealsmith.core.design.plan;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.FloorCurve;
import dealsmith.core.sale.Inventory;
import dealsmith.core.sale.Leaders;
import dealsmith.core.sale.PriceStep;
import dealsmith.core.sale.Purchase;
import dealsmith.core.sale.Sale;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Fits a plan's floors to the impressions of one block that are on offer: each rule in turn gets
 * the floor that is best given the others, until none moves.
 *
 * @param weights how much of each impression is on offer
 * @param taken what deals take. Their buyers have left the auction
 */
record FloorFit(
    AuctionBlock block, double[] weights, List<Threshold> taken, PriceStep step, Leaders leaders) {

  /** A floor moves only for a gain or to come down, so this bound is never expected to bind. */
  private static final int MOST_ROUNDS = 50;

  private FloorFit(AuctionBlock block, double[] weights, List<Threshold> taken, PriceStep step) {
    this(block, weights, taken, step, new Leaders(block, weights));
  }

  /** For a block on which nothing is sold yet. */
  static FloorFit of(AuctionBlock block, PriceStep step) {
    return new FloorFit(block, new Inventory(block).weights(), List.of(), step);
  }

  /**
   * The floors that suit some deals. Those who stay get the floors that earn most from what the
   * deals pass up. A buyer with a deal gets its fallback: the floor that earns most if it alone
   * declines.
   */
  static Floors after(AuctionBlock block, List<Deal> deals, Floors start, PriceStep step) {
    if (deals.isEmpty()) {
      return start;
    }
    UnitPolicy policy = new UnitPolicy(deals, start.auction());
    Floors floors = after(block, policy, step).from(start);
    for (int holder : policy.holders()) {
      if (floors.rules().contains(holder)) {
        floors =
            floors.with(
                holder,
                after(block, policy.without(holder), step).curve(floors, holder).best().floor());
      }
    }
    return floors;
  }

  private static FloorFit after(AuctionBlock block, UnitPolicy policy, PriceStep step) {
    List<Threshold> taken =
        Purchase.thresholds(
            Market.inMemory(List.of(block)).await(here -> Sale.purchases(List.of(), here, policy)));
    return new FloorFit(block, Inventory.after(block, taken).weights(), taken, step);
  }

  /** The same fit on the auctions of only some groups. */
  FloorFit on(IntPredicate groups) {
    double[] some = new double[weights.length];
    Arrays.setAll(some, auction -> groups.test(block.group(auction)) ? weights[auction] : 0);
    return new FloorFit(block, some, taken, step);
  }

  /** The floors that some rules settle at, from where they start. */
  Floors from(Floors start) {
    return from(start, MOST_ROUNDS);
  }

  /** The floors after at most so many rounds. */
  Floors from(Floors start, int rounds) {
    List<Integer> rules =
        start.rules().stream()
            .filter(rule -> taken.stream().noneMatch(deal -> deal.buyer() == rule))
            .sorted()
            .toList();
    Floors floors = start;
    for (int turn = 0, idle = 0; idle < rules.size() && turn < rounds * rules.size(); turn++) {
      int rule = rules.get(turn % rules.size());
      double best = curve(floors, rule).best().floor();
      idle = best == floors.auction().floors()[rule] ? idle + 1 : 1;
      floors = floors.with(rule, best);
    }
    return floors;
  }

  /** Each top buyer at the floor that would be best if it had no rivals. */
  Floors personal(Floors start) {
    Floors floors = start;
    Auction nobody = start.auction().atLeast(Auction.OUT);
    for (int buyer = 0; buyer < block.buyers(); buyer++) {
      floors = floors.with(buyer, leaders.curve(nobody, buyer, step).best().floor());
    }
    return floors;
  }

  /** What one rule's buyers add, against its floor. */
  FloorCurve curve(Floors floors, int rule) {
    boolean[] under = floors.under(rule);
    taken.forEach(deal -> under[deal.buyer()] = false);
    Auction auction = floors.auction().without(taken);
    return rule != floors.open() && under[rule]
        ? leaders.curve(auction, rule, step)
        : FloorCurve.of(block, weights, auction, under, step);
  }

  /** What the auction earns under some floors, as a sum of CPMs. */
  double revenue(Floors floors) {
    return leaders.revenue(floors.auction().without(taken));
  }
}
