package dealsmith.core.design;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.market.BidHistogram;
import dealsmith.core.market.PriceLevel;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The revenue of an auction against a single reserve.
 *
 * @param optimum the best reserve among 0 and the auctions' top bids, the lower of equals
 * @param reserves evenly spaced reserves from 0, and the optimum, in rising order
 * @param revenues the revenue at each
 */
public record ReserveCurve(double optimum, double[] reserves, double[] revenues)
    implements Serializable {
  private static final int STEPS = 40;

  /** Each auction's highest value, and its price with no reserve, by level. */
  private record TopTwo(BidHistogram first, BidHistogram second) implements Serializable {
    static TopTwo of(AuctionBlock block, Auction open) {
      double[] first = new double[block.auctions()];
      double[] second = new double[block.auctions()];
      for (int auction = 0; auction < first.length; auction++) {
        first[auction] = open.rule().value(open.winningBid(block, auction));
        second[auction] = open.price(block, auction);
      }
      return new TopTwo(BidHistogram.of(first), BidHistogram.of(second));
    }

    TopTwo merge(TopTwo other) {
      return new TopTwo(first.merge(other.first), second.merge(other.second));
    }

    /** The revenue at each of some rising reserves. */
    double[] revenues(double[] reserves) {
      double[] revenues = new double[reserves.length];
      double payingReserve = 0;
      double payingSecond = 0;
      for (int r = reserves.length - 1, i = 0, j = 0; r >= 0; r--) {
        int level = PriceLevel.of(reserves[r]);
        for (; i < first.size() && first.level(i) >= level; i++) {
          payingReserve += first.weight(i);
        }
        for (; j < second.size() && second.level(j) >= level; j++) {
          payingReserve -= second.weight(j);
          payingSecond += second.total(j);
        }
        revenues[r] = reserves[r] * payingReserve + payingSecond;
      }
      return revenues;
    }

    ReserveCurve curve() {
      double[] candidates = new double[first.size() + 1];
      Arrays.setAll(candidates, i -> i == 0 ? 0 : first.lowest(first.size() - i));
      double[] earned = revenues(candidates);
      int best = 0;
      for (int i = 1; i < candidates.length; i++) {
        best = Ties.above(earned[i], earned[best]) ? i : best;
      }
      double end = Math.max(1.5 * candidates[best], first.upperQuantile(0.05));
      double[] shown =
          DoubleStream.concat(
                  IntStream.rangeClosed(0, STEPS).mapToDouble(i -> end * i / STEPS),
                  DoubleStream.of(candidates[best]))
              .distinct()
              .sorted()
              .toArray();
      return new ReserveCurve(candidates[best], shown, revenues(shown));
    }
  }

  /** The curve of a reserve on top of the given auction, in one pass. */
  static Pending<ReserveCurve> of(Market market, Auction open) {
    return market.ask(block -> TopTwo.of(block, open), TopTwo::merge, TopTwo::curve);
  }
}
