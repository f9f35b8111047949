package dealsmith.core.shading;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import java.io.Serializable;
import java.util.Arrays;

/** What each bidder of a market would win if it alone bid a little more, or a little less. */
public final class Nudges implements Serializable {
  private static final long serialVersionUID = 1L;

  /** One for each top advertiser, then one for everyone else. */
  private final Wins[] bidders;

  private Nudges(Wins[] bidders) {
    this.bidders = bidders;
  }

  /** Sums a market in one pass. */
  public static Pending<Nudges> of(Market market) {
    return market.ask(Nudges::sum, Nudges::merge, (Nudges sums) -> sums);
  }

  Wins of(int bidder) {
    return bidders[bidder];
  }

  private static Nudges sum(AuctionBlock block) {
    Wins[] bidders = new Wins[block.others() + 1];
    Arrays.fill(bidders, Wins.NONE);
    for (int auction = 0; auction < block.auctions(); auction++) {
      int first = block.start(auction);
      int end = block.end(auction);
      int tied = 1;
      while (first + tied < end && !Ties.above(block.amount(first), block.amount(first + tied))) {
        tied++;
      }
      for (int bid = first; bid < end; bid++) {
        double amount = block.amount(bid);
        double rival =
            bid > first ? block.amount(first) : bid + 1 < end ? block.amount(bid + 1) : 0;
        if (!Ties.above((1 + Wins.STEP) * amount, rival)) {
          break;
        }
        Wins here =
            new Wins(
                amount,
                bid < first + tied ? amount / tied : 0,
                Ties.above((1 - Wins.STEP) * amount, rival) ? amount : 0);
        bidders[block.bidder(bid)] = bidders[block.bidder(bid)].plus(here);
      }
    }
    return new Nudges(bidders);
  }

  private Nudges merge(Nudges other) {
    Wins[] both = new Wins[bidders.length];
    Arrays.setAll(both, bidder -> bidders[bidder].plus(other.bidders[bidder]));
    return new Nudges(both);
  }
}
