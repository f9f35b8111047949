package dealsmith.core.shading;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import java.io.Serializable;
import java.util.Arrays;

/** What each buyer of a market would win if it alone bid a little more, or a little less. */
public final class CloseWins implements Serializable {
  private static final long serialVersionUID = 1L;

  /** One for each top buyer, then one for everyone else. */
  private final Wins[] bidders;

  private CloseWins(Wins[] bidders) {
    this.bidders = bidders;
  }

  /** Sums a market in one pass. */
  public static Pending<CloseWins> of(Market market) {
    return market.ask(CloseWins::sum, CloseWins::merge, (CloseWins sums) -> sums);
  }

  Wins of(int buyer) {
    return bidders[buyer];
  }

  private static CloseWins sum(AuctionBlock block) {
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
        bidders[block.buyer(bid)] = bidders[block.buyer(bid)].plus(here);
      }
    }
    return new CloseWins(bidders);
  }

  private CloseWins merge(CloseWins other) {
    Wins[] both = new Wins[bidders.length];
    Arrays.setAll(both, buyer -> bidders[buyer].plus(other.bidders[buyer]));
    return new CloseWins(both);
  }
}
