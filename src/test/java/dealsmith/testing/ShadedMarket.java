package dealsmith.testing;

import java.util.Arrays;
import java.util.Random;

/**
 * A synthetic first-price market whose buyers bid their best response to each other. A value is the
 * auction's quality, which all see, times a private part.
 *
 * @param values a row per auction, a column per buyer
 */
public record ShadedMarket(double[][] values, double[][] bids) {
  private static final int STEPS = 200;
  private static final int ROUNDS = 40;
  private static final double DAMPING = 0.3;

  /**
   * Draws the values, and lets the buyers adjust their bids in turn.
   *
   * @param spread the standard deviation of the private part's logarithm
   * @param bands how many ranges of the private part get a factor of their own: 1 is a fixed factor
   */
  public static ShadedMarket of(int auctions, int buyers, double spread, int bands, long seed) {
    Random random = new Random(seed);
    double[][] values = new double[auctions][buyers];
    int[][] band = new int[auctions][buyers];
    for (int auction = 0; auction < auctions; auction++) {
      double quality = Math.exp(0.8 * random.nextGaussian());
      for (int buyer = 0; buyer < buyers; buyer++) {
        double draw = random.nextGaussian();
        values[auction][buyer] = quality * Math.exp(spread * (draw + 0.6 * buyer / buyers));
        band[auction][buyer] = (int) Math.max(0, Math.min(bands - 1, (draw + 2.5) / 5 * bands));
      }
    }
    ShadedMarket market =
        new ShadedMarket(
            values, Arrays.stream(values).map(double[]::clone).toArray(double[][]::new));
    for (int turn = 0; turn < ROUNDS * buyers; turn++) {
      market.respond(turn % buyers, band, bands);
    }
    return market;
  }

  private void respond(int buyer, int[][] band, int bands) {
    double[][] valueWonFrom = new double[bands][STEPS + 1];
    for (int auction = 0; auction < values.length; auction++) {
      double value = values[auction][buyer];
      int step = (int) Math.min(STEPS, Math.ceil(STEPS * bestRival(auction, buyer) / value));
      valueWonFrom[band[auction][buyer]][step] += value;
    }
    double[] factors = Arrays.stream(valueWonFrom).mapToDouble(ShadedMarket::bestFactor).toArray();
    for (int auction = 0; auction < values.length; auction++) {
      double best = factors[band[auction][buyer]] * values[auction][buyer];
      bids[auction][buyer] += DAMPING * (best - bids[auction][buyer]);
    }
  }

  private static double bestFactor(double[] valueWonFrom) {
    int best = STEPS;
    double won = 0;
    double most = 0;
    for (int step = 0; step < STEPS; step++) {
      won += valueWonFrom[step];
      if (won * (STEPS - step) > most) {
        most = won * (STEPS - step);
        best = step;
      }
    }
    return (double) best / STEPS;
  }

  private double bestRival(int auction, int buyer) {
    double best = 0;
    for (int rival = 0; rival < bids[auction].length; rival++) {
      best = rival == buyer ? best : Math.max(best, bids[auction][rival]);
    }
    return best;
  }

  /** The part of the winners' values that they did not bid. */
  public double shading() {
    double paid = 0;
    double worth = 0;
    for (int auction = 0; auction < values.length; auction++) {
      for (int buyer = 0; buyer < values[auction].length; buyer++) {
        if (bids[auction][buyer] > bestRival(auction, buyer)) {
          paid += bids[auction][buyer];
          worth += values[auction][buyer];
        }
      }
    }
    return 1 - paid / worth;
  }
}
