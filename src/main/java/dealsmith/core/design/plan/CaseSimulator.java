package dealsmith.core.design.plan;

import dealsmith.common.Ties;
import dealsmith.core.evaluation.Signings;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Deal;
import dealsmith.core.sale.Inventory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A faster form of {@link Signings}, for a search that tries thousands of lists of deals on one
 * block under floors that stand. Amounts are sums of CPMs, and a set of signers is a mask of bits.
 *
 * <p>What the auction makes of an impression depends only on who has left it, so that is worked out
 * once for each set of signers. The sets are then sold together, down a tree that splits at each
 * deal on whether its buyer signs.
 */
final class CaseSimulator {
  /** How many numbers the remembered auctions may hold before they are forgotten. */
  private static final long MOST_REMEMBERED = 8_000_000;

  private final AuctionBlock block;
  private final Auction auction;

  /** The buyer number of each bit. */
  private final int[] buyers;

  private final double[] weights;
  private final Map<Long, double[]> prices = new HashMap<>();
  private final List<Map<Long, double[]>> surpluses = new ArrayList<>();
  private long remembered;

  // What the deals on the way down the tree have taken, so that it can be put back.
  private int[] takenFrom = new int[1024];
  private double[] takenWeight = new double[1024];
  private int taken;

  /**
   * One set of signers to sell to, and then what came of it. Arrays are by bit.
   *
   * <p>{@link #surplus} is a signer's from its deals, and a declining buyer's from the auction.
   */
  static final class Case {
    final long signers;
    final double[] payment;
    final double[] surplus;

    /** The buyers outside the signers whose surplus is wanted. */
    long declining;

    boolean wantsRevenue;
    double revenue;

    Case(long signers, int bits) {
      this.signers = signers;
      payment = new double[bits];
      surplus = new double[bits];
    }
  }

  CaseSimulator(AuctionBlock block, Auction auction, int[] buyers) {
    this.block = block;
    this.auction = auction;
    this.buyers = buyers;
    weights = new Inventory(block).weights();
    Arrays.stream(buyers).forEach(buyer -> surpluses.add(new HashMap<>()));
  }

  /** The bit of a buyer that has one. */
  int bit(int buyer) {
    int bit = 0;
    while (buyers[bit] != buyer) {
      bit++;
    }
    return bit;
  }

  /** Fills in some cases, whose order it may change. */
  void sell(List<Deal> deals, Case[] cases) {
    if (remembered > MOST_REMEMBERED) {
      prices.clear();
      surpluses.forEach(Map::clear);
      remembered = 0;
    }
    for (Case each : cases) {
      Arrays.fill(each.payment, 0);
      Arrays.fill(each.surplus, 0);
    }
    new Descent(deals, cases).sell(0, 0, cases.length, block.auctions(), 1);
  }

  /** One list of deals on its way down the tree. */
  private final class Descent {
    private final List<Deal> deals;
    private final Case[] cases;

    Descent(List<Deal> deals, Case[] cases) {
      this.deals = deals;
      this.cases = cases;
    }

    /**
     * Sells from a place on, for a range of cases that agree on the deals before it.
     *
     * @param scale the part of every weight that is left by minimums that took worthless
     *     impressions
     */
    void sell(int place, int from, int to, double reach, double scale) {
      if (from == to) {
        return;
      } else if (place == deals.size()) {
        auction(cases[from], scale);
        return;
      }
      Deal deal = deals.get(place);
      int bit = bit(deal.buyer());
      int signing = from;
      for (int i = from; i < to; i++) {
        Case each = cases[i];
        if ((each.signers >> bit & 1) == 1) {
          cases[i] = cases[signing];
          cases[signing++] = each;
        }
      }
      sell(place + 1, signing, to, reach, scale);
      if (signing == from) {
        return;
      }
      int before = taken;
      double minimum = deal.minShare() * reach;
      double[] bought = take(deal, minimum, scale);
      double impressions = Math.max(bought[0], minimum);
      for (int i = from; i < signing; i++) {
        cases[i].payment[bit] += deal.price() * impressions;
        cases[i].surplus[bit] += bought[1] - deal.price() * impressions;
      }
      double left = Math.max(0, reach - impressions);
      sell(
          place + 1,
          from,
          signing,
          left,
          Ties.above(minimum, bought[0]) ? scale * left / (reach - bought[0]) : scale);
      while (taken > before) {
        weights[takenFrom[--taken]] = takenWeight[taken];
      }
    }
  }

  /** Takes out the bids that a deal buys, and gives their number and their value. */
  private double[] take(Deal deal, double minimum, double scale) {
    BidColumn column = block.column(deal.buyer());
    if (taken + column.size() > takenFrom.length) {
      takenFrom = Arrays.copyOf(takenFrom, 2 * (taken + column.size()));
      takenWeight = Arrays.copyOf(takenWeight, takenFrom.length);
    }
    double perBid = auction.bidders().value(deal.buyer(), 1);
    double impressions = 0;
    double bids = 0;
    for (int run = 0; run < column.runs(); run++) {
      int first = taken;
      double weight = 0;
      double total = 0;
      for (int bid = column.start(run), end = column.start(run + 1); bid < end; bid++) {
        int at = column.auction(bid);
        weight += weights[at];
        total += weights[at] * column.amount(bid);
        takenFrom[taken] = at;
        takenWeight[taken++] = weights[at];
        weights[at] = 0;
      }
      if (impressions + scale * weight > minimum
          && weight > 0
          && !deal.attracts(perBid * total / weight)) {
        double part = Math.max(0, minimum - impressions) / (scale * weight);
        for (int i = first; i < taken; i++) {
          weights[takenFrom[i]] = (1 - part) * takenWeight[i];
        }
        return new double[] {
          Math.max(impressions, minimum), perBid * (bids + part * scale * total)
        };
      }
      impressions += scale * weight;
      bids += scale * total;
    }
    return new double[] {impressions, perBid * bids};
  }

  private void auction(Case sold, double scale) {
    if (sold.wantsRevenue) {
      double[] price = prices.computeIfAbsent(sold.signers, this::pricesWithout);
      double revenue = 0;
      for (int at = 0; at < price.length; at++) {
        revenue += weights[at] * price[at];
      }
      sold.revenue = scale * revenue;
      for (double payment : sold.payment) {
        sold.revenue += payment;
      }
    }
    for (long rest = sold.declining; rest != 0; rest &= rest - 1) {
      int bit = Long.numberOfTrailingZeros(rest);
      BidColumn column = block.column(buyers[bit]);
      double[] surplus =
          surpluses.get(bit).computeIfAbsent(sold.signers, out -> surplusWithout(out, buyers[bit]));
      double sum = 0;
      for (int bid = 0; bid < surplus.length; bid++) {
        sum += weights[column.auction(bid)] * surplus[bid];
      }
      sold.surplus[bit] = scale * sum;
    }
  }

  /** What each impression fetches once some signers have left the auction. */
  private double[] pricesWithout(long signers) {
    Auction rest = without(signers);
    double[] price = new double[block.auctions()];
    for (int at = 0; at < price.length; at++) {
      price[at] = rest.price(block, at);
    }
    remembered += price.length;
    return price;
  }

  /** What a buyer keeps in that auction, for each bid of its column that could meet its floor. */
  private double[] surplusWithout(long signers, int buyer) {
    Auction rest = without(signers);
    BidColumn column = block.column(buyer);
    double[] surplus = new double[rest.mayMeetFloor(block, buyer)];
    for (int i = 0; i < surplus.length; i++) {
      int own = i;
      rest.sell(
          block,
          column.auction(own),
          (bid, chance, price) ->
              surplus[own] +=
                  block.buyer(bid) == buyer
                      ? chance * (rest.bidders().value(buyer, block.amount(bid)) - price)
                      : 0);
    }
    remembered += surplus.length;
    return surplus;
  }

  private Auction without(long signers) {
    Auction rest = auction;
    for (long bits = signers; bits != 0; bits &= bits - 1) {
      rest = rest.with(buyers[Long.numberOfTrailingZeros(bits)], Auction.OUT);
    }
    return rest;
  }
}
