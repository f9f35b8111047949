package dealsmith.core.policy;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.market.Threshold;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An auction: who takes part, and under which floors. The highest bid wins, and tied bids are
 * equally likely to.
 *
 * @param floors a CPM for each top buyer, then one for everyone else; {@link #OUT} bars a buyer
 * @param loggedFloors whether a bid must also clear the floor that was logged with it
 */
public record Auction(Bidders bidders, double[] floors, boolean loggedFloors)
    implements Serializable {
  /** The floor of a buyer that takes no part. */
  public static final double OUT = Double.POSITIVE_INFINITY;

  /** Told of a bid that wins, how likely it is to, and the CPM that it then pays. */
  @FunctionalInterface
  public interface Winner {
    void wins(int bid, double chance, double price);
  }

  /** The paper's auction: second price, among the top buyers, with no floor. */
  public static Auction amongTop(int buyers) {
    return today(buyers, Bidders.SECOND_PRICE).withoutLoggedFloors().with(buyers, OUT);
  }

  /** The auction that the publisher runs today: everyone, with the logged floors. */
  public static Auction today(int buyers, Bidders bidders) {
    return new Auction(bidders, new double[buyers + 1], true);
  }

  /** The floor of all who are not top buyers. */
  public double openFloor() {
    return floors[floors.length - 1];
  }

  public Auction under(Bidders other) {
    return new Auction(other, floors, loggedFloors);
  }

  public Auction withoutLoggedFloors() {
    return new Auction(bidders, floors, false);
  }

  /** The same auction with one buyer's floor changed. */
  public Auction with(int buyer, double floor) {
    double[] changed = floors.clone();
    changed[buyer] = floor;
    return new Auction(bidders, changed, loggedFloors);
  }

  /** The same auction with every floor raised to the given one. */
  public Auction atLeast(double floor) {
    return new Auction(
        bidders, Arrays.stream(floors).map(own -> Math.max(own, floor)).toArray(), loggedFloors);
  }

  /** The same auction without the buyers of the given deals. */
  public Auction without(List<Threshold> deals) {
    double[] changed = floors.clone();
    deals.forEach(deal -> changed[deal.buyer()] = OUT);
    return new Auction(bidders, changed, loggedFloors);
  }

  /** The highest floor that a bid would meet here, or 0 if it can take no part. */
  public double highestFloor(AuctionBlock block, int bid) {
    double amount = block.amount(bid);
    return floors[block.buyer(bid)] == OUT || amount < loggedFloor(block, bid)
        ? 0
        : bidders.highestFloor(block.number(bid), amount, block.floor(bid));
  }

  /**
   * How many of the first bids of a top buyer's column are high enough that they may meet its
   * floor.
   */
  public int mayMeetFloor(AuctionBlock block, int buyer) {
    return block.column(buyer).above(PriceLevel.of(floors[buyer] / bidders.value(buyer, 1)) - 3);
  }

  /** What the winner of one of a block's auctions pays, or 0 if there is none. */
  public double price(AuctionBlock block, int auction) {
    return sell(block, auction, null);
  }

  /** Gives the price, and tells of the winners, of which there are several if they tie. */
  public double sell(AuctionBlock block, int auction, @Nullable Winner told) {
    int winner = -1;
    double best = 0;
    double second = 0;
    int end = block.start(auction);
    // Bids lie highest first, so once no buyer's value of one could matter, none after it can.
    for (; end < block.end(auction) && mayReach(block, end, second); end++) {
      double made = made(block, end);
      if (made > best) {
        second = best;
        best = made;
        winner = end;
      } else if (made > second) {
        second = made;
      }
    }
    if (winner < 0) {
      return 0;
    }
    double price = bidders.price(best, floor(block, winner), second);
    if (told != null && second < best) {
      told.wins(winner, 1, price);
    } else if (told != null) {
      int tied = 0;
      for (int bid = block.start(auction); bid < end; bid++) {
        tied += made(block, bid) == best ? 1 : 0;
      }
      for (int bid = block.start(auction); bid < end; bid++) {
        if (made(block, bid) == best) {
          told.wins(bid, 1.0 / tied, price);
        }
      }
    }
    return price;
  }

  /** What a logged bid comes to here: itself, its buyer's floor if it rises to that, or else 0. */
  public double made(AuctionBlock block, int bid) {
    double amount = block.amount(bid);
    double floor = floors[block.buyer(bid)];
    if (amount >= floor) {
      return amount < loggedFloor(block, bid) ? 0 : amount;
    }
    return mayReach(block, bid, floor) && bidders.withRounding(highestFloor(block, bid)) >= floor
        ? floor
        : 0;
  }

  /** Whether a bid of that size could come to an amount, whoever made it. */
  public boolean mayReach(AuctionBlock block, int bid, double amount) {
    return bidders.withRounding(bidders.mostValue(block.amount(bid))) >= amount;
  }

  /** The floor that binds a bid: its buyer's, or the one that was logged with it. */
  public double floor(AuctionBlock block, int bid) {
    return Math.max(floors[block.buyer(bid)], loggedFloor(block, bid));
  }

  private double loggedFloor(AuctionBlock block, int bid) {
    return loggedFloors ? block.floor(bid) : 0;
  }
}
