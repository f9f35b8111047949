package dealsmith.core.sale;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidColumn;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The three highest bids for each impression that a block has on offer, which give its price with
 * or without any one buyer. This is the auction in a faster form, for a search that moves a few
 * floors at a time: it goes back only to the impressions that a move can change. It serves one
 * thread.
 */
public final class Leaders {
  private static final int NOBODY = -1;

  /** One buyer's bids on what is on offer, in about falling order if it is a top buyer. */
  private record Bids(int[] auctions, double[] amounts) {}

  private final AuctionBlock block;
  private final double[] weights;
  private final Bids[] byBuyer;

  /** For each auction, what its three highest bids come to, or 0. */
  private final double[] made;

  // For each auction, its winning bid and then the runner-up, and the numbers of their buyers.
  private final int[] bids;
  private final short[] buyers;

  /** The auction that the arrays are for, once there is one. */
  private @Nullable Auction current;

  /** For so much of each of a block's impressions. */
  public Leaders(AuctionBlock block, double[] weights) {
    this.block = block;
    this.weights = weights;
    made = new double[3 * block.auctions()];
    bids = new int[2 * block.auctions()];
    buyers = new short[bids.length];
    byBuyer = new Bids[block.buyers() + 1];
    Arrays.setAll(
        byBuyer, buyer -> buyer < block.others() ? onOffer(block.column(buyer)) : othersOnOffer());
  }

  private Bids onOffer(BidColumn column) {
    int[] auctions = new int[column.size()];
    double[] amounts = new double[column.size()];
    int size = 0;
    for (int i = 0; i < column.size(); i++) {
      auctions[size] = column.auction(i);
      amounts[size] = column.amount(i);
      size += weights[column.auction(i)] > 0 ? 1 : 0;
    }
    return new Bids(Arrays.copyOf(auctions, size), Arrays.copyOf(amounts, size));
  }

  private Bids othersOnOffer() {
    int[] auctions = new int[block.bids()];
    double[] amounts = new double[block.bids()];
    int size = 0;
    for (int at = 0; at < weights.length; at++) {
      for (int bid = block.start(at); bid < block.end(at) && weights[at] > 0; bid++) {
        auctions[size] = at;
        amounts[size] = block.amount(bid);
        size += isZero(block.buyer(bid) ^ block.others());
      }
    }
    return new Bids(Arrays.copyOf(auctions, size), Arrays.copyOf(amounts, size));
  }

  /** 1 or 0 for a number that is not negative, without a branch that could not be predicted. */
  private static int isZero(int number) {
    return (number - 1) >>> 31;
  }

  /** What an auction earns, as a sum of CPMs. */
  public double revenue(Auction auction) {
    moveTo(auction);
    double revenue = 0;
    for (int at = 0; at < weights.length; at++) {
      revenue += weights[at] * price(auction, at, 0, 1);
    }
    return revenue;
  }

  /** The same as {@link FloorCurve#of} for one top buyer. */
  public FloorCurve curve(Auction auction, int buyer, PriceStep step) {
    moveTo(auction);
    Bidders bidders = auction.bidders();
    Auction open = auction.with(buyer, 0);
    Bids column = byBuyer[buyer];
    FloorChanges changes =
        new FloorChanges(step, bidders, block.auctions(), column.auctions.length);
    for (int i = 0; i < column.auctions.length; i++) {
      int at = column.auctions[i];
      double own = column.amounts[i];
      double highest = bidders.value(buyer, own);
      double floor = 0;
      if (block.hasFloors()) {
        int bid = block.start(at);
        while (block.buyer(bid) != buyer) {
          bid++;
        }
        highest = open.highestFloor(block, bid);
        floor = open.floor(block, bid);
      }
      if (highest > 0) {
        int first = isZero(buyers[2 * at] ^ buyer);
        int second = 1 + first + isZero(buyers[2 * at + 1] ^ buyer);
        double best = made[3 * at + first];
        double otherwise = price(auction, at, first, second);
        // Whoever wins, the price is at least the rivals' own and the buyer's logged floor.
        changes.add(
            weights[at],
            highest,
            bidders.price(Math.max(own, best), Math.max(otherwise, floor), Math.min(own, best)),
            otherwise);
      }
    }
    return changes.curve();
  }

  /** An auction's price if the bids in two places, counted from 0, were the highest two. */
  private double price(Auction auction, int at, int first, int second) {
    int place = 2 * at + first;
    double best = made[3 * at + first];
    double floor =
        block.hasFloors() && best > 0
            ? auction.floor(block, bids[place])
            : auction.floors()[buyers[place]];
    // No floor is above the bid that met it, so this only makes the price 0 where there is no bid.
    return auction.bidders().price(best, Math.min(best, floor), made[3 * at + second]);
  }

  private void moveTo(Auction auction) {
    Auction last = current;
    current = auction;
    boolean[] stale = new boolean[weights.length];
    if (last == null
        || !last.bidders().equals(auction.bidders())
        || last.loggedFloors() != auction.loggedFloors()) {
      Arrays.fill(stale, true);
    } else {
      for (int buyer = 0; buyer < byBuyer.length; buyer++) {
        double from = last.floors()[buyer];
        double to = auction.floors()[buyer];
        if (from != to) {
          mark(stale, byBuyer[buyer], auction.bidders(), Math.min(from, to), Math.max(from, to));
        }
      }
    }
    for (int at = 0; at < stale.length; at++) {
      if (stale[at] && weights[at] > 0) {
        sell(auction, at);
      }
    }
  }

  /** Marks the auctions of the bids that may meet one floor, and are under a higher one. */
  private static void mark(
      boolean[] stale, Bids bids, Bidders bidders, double lower, double higher) {
    for (int i = 0; i < bids.auctions.length; i++) {
      double amount = bids.amounts[i];
      if (amount < higher && bidders.withRounding(bidders.mostValue(amount)) >= lower) {
        stale[bids.auctions[i]] = true;
      }
    }
  }

  private void sell(Auction auction, int at) {
    int winner = NOBODY;
    int runnerUp = NOBODY;
    double best = 0;
    double second = 0;
    double third = 0;
    for (int bid = block.start(at);
        bid < block.end(at) && auction.mayReach(block, bid, third);
        bid++) {
      double amount = auction.made(block, bid);
      if (amount > best) {
        third = second;
        second = best;
        runnerUp = winner;
        best = amount;
        winner = bid;
      } else if (amount > second) {
        third = second;
        second = amount;
        runnerUp = bid;
      } else if (amount > third) {
        third = amount;
      }
    }
    made[3 * at] = best;
    made[3 * at + 1] = second;
    made[3 * at + 2] = third;
    bids[2 * at] = winner;
    bids[2 * at + 1] = runnerUp;
    buyers[2 * at] = (short) (winner == NOBODY ? block.others() : block.buyer(winner));
    buyers[2 * at + 1] = (short) (runnerUp == NOBODY ? block.others() : block.buyer(runnerUp));
  }
}
