package dealsmith.core.sale;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The one floor that earns most from the auction of what some deals pass up, among those who stay.
 * It is a multiple of the price step, and the lower of equals.
 *
 * @param revenue what that auction then earns
 */
public record FloorCurve(double floor, double revenue, int auctions) implements Serializable {
  private static final int INDEX_BITS = 24;

  /** The best floor on top of an auction, in one pass. */
  public static Pending<FloorCurve> after(
      Market market, List<Purchase> bought, Auction auction, PriceStep step) {
    List<Threshold> taken = Purchase.thresholds(bought);
    Auction rest = auction.without(taken);
    return market.ask(
        block -> Ladder.of(block, taken, rest, step), Ladder::merge, ladder -> ladder.best(step));
  }

  /**
   * What changes as the floor comes down past each step. At one step an impression starts to sell,
   * for the floor. At a lower one its own price takes over. That holds under either auction rule.
   *
   * @param atFloor the change in the weight that pays the floor
   * @param atOwnPrice the change in what the rest pay
   */
  private record Ladder(long[] steps, double[] atFloor, double[] atOwnPrice, int auctions)
      implements Serializable {
    static Ladder of(AuctionBlock block, List<Threshold> taken, Auction rest, PriceStep step) {
      double[] weights = Inventory.after(block, taken).weights();
      int open = 0;
      for (double weight : weights) {
        open += weight > 0 ? 1 : 0;
      }
      Ladder all = empty(2 * open, weights.length);
      int size = 0;
      for (int auction = 0; auction < weights.length; auction++) {
        double best = weights[auction] > 0 ? rest.winningBid(block, auction) : 0;
        if (best > 0) {
          double price = rest.price(block, auction);
          all.set(size++, step.under(rest.rule().highestFloor(best)), weights[auction], 0);
          all.set(size++, step.under(price), -weights[auction], weights[auction] * price);
        }
      }
      return all.summed(size);
    }

    static Ladder empty(int size, int auctions) {
      return new Ladder(new long[size], new double[size], new double[size], auctions);
    }

    void set(int rung, long step, double weight, double paid) {
      steps[rung] = step;
      atFloor[rung] += weight;
      atOwnPrice[rung] += paid;
    }

    Ladder merge(Ladder other) {
      Ladder both = empty(steps.length + other.steps.length, auctions + other.auctions);
      int size = 0;
      for (Ladder part : List.of(this, other)) {
        for (int rung = 0; rung < part.steps.length; rung++) {
          both.set(size++, part.steps[rung], part.atFloor[rung], part.atOwnPrice[rung]);
        }
      }
      return both.summed(size);
    }

    /** The first rungs in rising order, with one for each step. */
    Ladder summed(int size) {
      long highest = 0;
      for (int rung = 0; rung < size; rung++) {
        highest = Math.max(highest, steps[rung]);
      }
      if (highest < size) {
        Ladder every = empty((int) highest + 1, auctions);
        Arrays.setAll(every.steps, step -> step);
        for (int rung = 0; rung < size; rung++) {
          every.set((int) steps[rung], steps[rung], atFloor[rung], atOwnPrice[rung]);
        }
        return every;
      }
      long[] order = new long[size];
      Arrays.setAll(order, rung -> steps[rung] << INDEX_BITS | rung);
      Arrays.sort(order);
      Ladder used = empty(size, auctions);
      int rungs = 0;
      for (long key : order) {
        int rung = (int) (key & ((1 << INDEX_BITS) - 1));
        rungs += rungs > 0 && used.steps[rungs - 1] == steps[rung] ? 0 : 1;
        used.set(rungs - 1, steps[rung], atFloor[rung], atOwnPrice[rung]);
      }
      return new Ladder(
          Arrays.copyOf(used.steps, rungs),
          Arrays.copyOf(used.atFloor, rungs),
          Arrays.copyOf(used.atOwnPrice, rungs),
          auctions);
    }

    FloorCurve best(PriceStep step) {
      double weight = 0;
      double paid = 0;
      double bestFloor = 0;
      double bestRevenue = 0;
      for (int rung = steps.length - 1; rung >= 0; rung--) {
        weight += atFloor[rung];
        paid += atOwnPrice[rung];
        double revenue = step.price(steps[rung]) * weight + paid;
        if (!Ties.above(bestRevenue, revenue)) {
          bestFloor = step.price(steps[rung]);
          bestRevenue = revenue;
        }
      }
      return Ties.above(bestRevenue, paid)
          ? new FloorCurve(bestFloor, bestRevenue, auctions)
          : new FloorCurve(0, paid, auctions);
    }
  }
}
