package dealsmith.core.design;

import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.Threshold;
import dealsmith.core.sale.Inventory;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sums that one greedy round needs, over the impressions that remain.
 *
 * @param bids for each buyer still without a deal, its bids and their best rivals by level
 * @param wins for each, the weight it would win in an auction among them, ties split
 */
record GreedyRound(BidHistogram[] bids, double[] wins) implements Serializable {
  static GreedyRound of(AuctionBlock block, List<Threshold> chosen) {
    int buyers = block.buyers();
    boolean[] open = new boolean[buyers + 1];
    Arrays.fill(open, 0, buyers, true);
    chosen.forEach(threshold -> open[threshold.buyer()] = false);
    double[] weights = Inventory.after(block, chosen).weights();
    double[] bestTwo = new double[2 * weights.length];
    double[] wins = new double[buyers];
    int[] winners = new int[buyers];
    for (int auction = 0; auction < weights.length; auction++) {
      if (weights[auction] == 0) {
        continue;
      }
      int tied = 0;
      double best = 0;
      double second = 0;
      for (int bid = block.start(auction); bid < block.end(auction); bid++) {
        if (open[block.buyer(bid)]) {
          if (block.amount(bid) < best) {
            second = block.amount(bid);
            break;
          }
          best = block.amount(bid);
          winners[tied++] = block.buyer(bid);
        }
      }
      bestTwo[2 * auction] = best;
      bestTwo[2 * auction + 1] = tied > 1 ? best : second;
      for (int i = 0; i < tied; i++) {
        wins[winners[i]] += weights[auction] / tied;
      }
    }
    BidHistogram[] bids = new BidHistogram[buyers];
    Arrays.setAll(bids, a -> open[a] ? block.column(a).sums(weights, bestTwo) : BidHistogram.NONE);
    return new GreedyRound(bids, wins);
  }

  GreedyRound merge(GreedyRound other) {
    for (int a = 0; a < bids.length; a++) {
      bids[a] = bids[a].merge(other.bids[a]);
      wins[a] += other.wins[a];
    }
    return this;
  }

  /** The buyers with a positive bid on what remains, in name order. */
  List<Integer> contenders() {
    return IntStream.range(0, bids.length).filter(a -> bids[a].size() > 0).boxed().toList();
  }
}
