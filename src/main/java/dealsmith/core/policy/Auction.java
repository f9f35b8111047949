package dealsmith.core.policy;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.Threshold;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An auction: who takes part, under which reserves. The highest bid wins, and tied ones are equally
 * likely to.
 *
 * @param reserves one per top buyer, then one for everyone else; {@link #OUT} bars a buyer
 * @param loggedFloors whether a bid must also clear the floor logged with it
 */
public record Auction(Bidders rule, double[] reserves, boolean loggedFloors)
    implements Serializable {
  /** The reserve of a buyer that takes no part. */
  public static final double OUT = Double.POSITIVE_INFINITY;

  /** The paper's auction: second price, among the top buyers, with no reserve. */
  public static Auction amongTop(int buyers) {
    return today(buyers, Bidders.secondPrice()).withoutLoggedFloors().with(buyers, OUT);
  }

  /** The auction that the publisher runs today: everyone, with the logged floors. */
  public static Auction today(int buyers, Bidders rule) {
    return new Auction(rule, new double[buyers + 1], true);
  }

  public Auction under(Bidders other) {
    return new Auction(other, reserves, loggedFloors);
  }

  public Auction withoutLoggedFloors() {
    return new Auction(rule, reserves, false);
  }

  /** The same auction with one buyer's reserve changed. */
  public Auction with(int buyer, double reserve) {
    double[] changed = reserves.clone();
    changed[buyer] = reserve;
    return new Auction(rule, changed, loggedFloors);
  }

  /** The same auction with every reserve raised to the given one. */
  public Auction atLeast(double reserve) {
    return new Auction(
        rule, Arrays.stream(reserves).map(own -> Math.max(own, reserve)).toArray(), loggedFloors);
  }

  /** The same auction without the holders of the given deals. */
  public Auction without(List<Threshold> deals) {
    double[] changed = reserves.clone();
    deals.forEach(deal -> changed[deal.buyer()] = OUT);
    return new Auction(rule, changed, loggedFloors);
  }

  /** The floor that was logged with a bid, where it counts. */
  public double loggedFloor(AuctionBlock block, int bid) {
    return loggedFloors ? block.floor(bid) : 0;
  }

  /**
   * What a logged bid comes to here, or 0 if it takes no part. One that did not rise to its logged
   * floor will not rise to ours.
   */
  public double made(AuctionBlock block, int bid) {
    double amount = block.amount(bid);
    return amount < loggedFloor(block, bid) ? 0 : rule.bidUnder(reserves[block.buyer(bid)], amount);
  }

  /** The amount of the winning bid, or 0 if there is none. */
  public double winningBid(AuctionBlock block, int auction) {
    double best = 0;
    for (int bid = block.start(auction);
        bid < block.end(auction) && mayPass(block, bid, best);
        bid++) {
      double made = made(block, bid);
      best = made > best ? made : best;
    }
    return best;
  }

  /** What the winner pays, or 0 if there is none. */
  public double price(AuctionBlock block, int auction) {
    return sell(block, auction, null);
  }

  /** The same, and hands over the winners, of which there are several if they tie. */
  public double sell(AuctionBlock block, int auction, @Nullable Winner told) {
    int winner = -1;
    double best = 0;
    double second = 0;
    for (int bid = block.start(auction);
        bid < block.end(auction) && mayPass(block, bid, second);
        bid++) {
      double made = made(block, bid);
      if (made > best) {
        second = best;
        best = made;
        winner = bid;
      } else if (made > second) {
        second = made;
      }
    }
    if (winner < 0) {
      return 0;
    }
    double price =
        rule.price(
            best, Math.max(reserves[block.buyer(winner)], loggedFloor(block, winner)), second);
    if (told != null && second < best) {
      told.wins(winner, 1, price);
    } else if (told != null) {
      shareOut(block, auction, best, price, told);
    }
    return price;
  }

  private void shareOut(AuctionBlock block, int auction, double best, double price, Winner winner) {
    int end = block.start(auction);
    int tied = 0;
    while (end < block.end(auction) && rule.highestFloor(block.amount(end)) >= best) {
      tied += made(block, end++) == best ? 1 : 0;
    }
    for (int bid = block.start(auction); bid < end; bid++) {
      if (made(block, bid) == best) {
        winner.wins(bid, 1.0 / tied, price);
      }
    }
  }

  /** Told of a bid that wins, how likely it is to, and what it then pays. */
  @FunctionalInterface
  public interface Winner {
    void wins(int bid, double chance, double price);
  }

  /** What all the auctions of a block earn. */
  public double revenue(AuctionBlock block) {
    return IntStream.range(0, block.auctions()).mapToDouble(auction -> price(block, auction)).sum();
  }

  /** Bids lie highest first, so once one cannot pass an amount, none after it can. */
  private boolean mayPass(AuctionBlock block, int bid, double amount) {
    return rule.highestFloor(block.amount(bid)) > amount;
  }
}
