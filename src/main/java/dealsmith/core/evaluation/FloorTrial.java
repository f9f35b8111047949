package dealsmith.core.evaluation;

import dealsmith.common.Ties;
import dealsmith.core.market.AuctionBlock;
import dealsmith.core.pass.Market;
import dealsmith.core.pass.Pending;
import dealsmith.core.policy.Auction;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The size of an experiment that tells a floor's gain from nothing: a two-sided test at 5%, with a
 * power of 80%, of the mean revenue of an auction with and without it. Auctions count as
 * independent.
 *
 * @param controlShare the share of traffic that keeps today's auction, in whole points
 * @param auctions in both arms together
 */
public record FloorTrial(double controlShare, long auctions) {
  /** The normal quantiles of 97.5% and 80%. */
  private static final double Z = 1.959964 + 0.841621;

  private static final double LEAST_SHARE = 0.05;

  /** The test takes each arm's mean to be normal, which needs about this many auctions in each. */
  private static final double LEAST_AUCTIONS = 30;

  /** Sums over some auctions of what each earns, and of its square. */
  public record Moments(double auctions, double sum, double squares) implements Serializable {
    /** Those of an auction on a market, scaled to so many auctions. */
    public static Pending<Moments> of(Market market, Auction auction, double scaledTo) {
      return market.ask(
          block -> of(block, auction),
          Moments::plus,
          all -> all.times(scaledTo / Math.max(1, all.auctions)));
    }

    private static Moments of(AuctionBlock block, Auction auction) {
      double[] prices =
          IntStream.range(0, block.auctions()).mapToDouble(i -> auction.price(block, i)).toArray();
      return new Moments(
          prices.length,
          Arrays.stream(prices).sum(),
          Arrays.stream(prices).map(price -> price * price).sum());
    }

    public Moments plus(Moments other) {
      return new Moments(auctions + other.auctions, sum + other.sum, squares + other.squares);
    }

    private Moments times(double factor) {
      return new Moments(factor * auctions, factor * sum, factor * squares);
    }

    private double mean() {
      return sum / auctions;
    }

    private double variance() {
      return Math.max(0, squares / auctions - mean() * mean());
    }
  }

  /**
   * The smallest trial, which gives the noisier arm more traffic; or none if the floor gains
   * nothing.
   */
  public static Optional<FloorTrial> of(Moments today, Moments floored) {
    if (!Ties.above(floored.sum, today.sum)) {
      return Optional.empty();
    }
    double both = Math.sqrt(today.variance()) + Math.sqrt(floored.variance());
    double best = both > 0 ? Math.rint(100 * Math.sqrt(today.variance()) / both) / 100 : 0.5;
    double control = Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, best));
    double gain = floored.mean() - today.mean();
    double needed =
        Z * Z * (today.variance() / control + floored.variance() / (1 - control)) / (gain * gain);
    return Optional.of(
        new FloorTrial(
            control,
            (long) Math.ceil(Math.max(LEAST_AUCTIONS / Math.min(control, 1 - control), needed))));
  }
}
