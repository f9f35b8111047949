package dealsmith.testing;

import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A second implementation of who buys what, for tests to check against. It sorts and goes auction
 * by auction, and shares no code with the product. Amounts are sums of CPMs.
 */
public final class NaiveSale {
  /** A deal. Buyers are columns of the table of bids. */
  public record Line(int buyer, double price, double share) {}

  /**
   * How the auction of what the deals pass up is run.
   *
   * @param floors one for each buyer; infinite for one that takes no part
   * @param shading one for each buyer
   * @param logged one for each auction
   */
  public record Rules(
      boolean firstPrice, double[] shading, double[] floors, double[] logged, boolean keepsLogged) {
    /** With one shading for all, and floors on top of the logged ones. */
    public Rules(boolean firstPrice, double shading, double[] floors, double[] logged) {
      this(
          firstPrice,
          DoubleStream.generate(() -> shading).limit(floors.length).toArray(),
          floors,
          logged,
          true);
    }

    /** The same floors in place of the logged ones, or on top of them. */
    public Rules keepingLogged(boolean keeps) {
      return new Rules(firstPrice, shading, floors, logged, keeps);
    }

    /** With one floor for all, and none logged. */
    public static Rules of(double[][] bids, boolean firstPrice, double shading, double floor) {
      double[] floors = new double[bids[0].length];
      Arrays.fill(floors, floor);
      return new Rules(firstPrice, shading, floors, new double[bids.length]);
    }

    /** Second price, with no floor. */
    public static Rules plain(double[][] bids) {
      return of(bids, false, 0, 0);
    }
  }

  /** By buyer: what it paid for its lines, and what they were worth to it. */
  public final double[] paid;

  public final double[] got;

  /** Whether a minimum made its buyer take an impression that it did not bid on. */
  public boolean forcedWorthless;

  private final double[] auctionSurplus;
  private final double[] left;

  /** What the auction of the rest earned. */
  public double auctionRevenue;

  /** Sells a table of bids: a row per auction, a column per buyer, 0 for no bid. */
  public NaiveSale(double[][] bids, List<Line> lines, Rules rules) {
    paid = new double[bids[0].length];
    got = new double[paid.length];
    auctionSurplus = new double[paid.length];
    left = new double[bids.length];
    Arrays.fill(left, 1);
    lines.forEach(line -> buy(bids, line, 1 / (1 - rules.shading[line.buyer])));
    for (int auction = 0; auction < bids.length; auction++) {
      double[] open = bids[auction].clone();
      lines.forEach(line -> open[line.buyer] = 0);
      auction(open, left[auction], rules.logged[auction], rules);
    }
  }

  /** Sells a table of bids, all of top buyers and with no logged floors, under a policy's terms. */
  public static NaiveSale of(double[][] bids, UnitPolicy policy) {
    Bidders bidders = policy.bidders();
    double[] shading =
        IntStream.range(0, bids[0].length)
            .mapToDouble(buyer -> 1 - 1 / bidders.value(buyer, 1))
            .toArray();
    return new NaiveSale(
        bids,
        policy.deals().stream()
            .map(deal -> new Line(deal.buyer(), deal.price(), deal.minShare()))
            .toList(),
        new Rules(
            bidders.atFirstPrice(),
            shading,
            policy.auction().floors(),
            new double[bids.length],
            true));
  }

  private void buy(double[][] bids, Line line, double valuePerBid) {
    TreeMap<Double, List<Integer>> ties = new TreeMap<>(Comparator.reverseOrder());
    for (int auction = 0; auction < bids.length; auction++) {
      ties.computeIfAbsent(valuePerBid * bids[auction][line.buyer], none -> new ArrayList<>())
          .add(auction);
    }
    double owed = line.share * Arrays.stream(left).sum();
    for (Map.Entry<Double, List<Integer>> tie : ties.entrySet()) {
      double value = tie.getKey();
      double offered = tie.getValue().stream().mapToDouble(auction -> left[auction]).sum();
      boolean wanted = value > 0 && value > line.price * (line.share > 0 ? 1 + 1e-9 : 1 - 1e-9);
      double taken = wanted ? offered : Math.max(0, Math.min(offered, owed));
      tie.getValue().forEach(auction -> left[auction] *= offered > 0 ? 1 - taken / offered : 0);
      owed -= taken;
      forcedWorthless |= value == 0 && taken > 1e-9;
      paid[line.buyer] += taken * line.price;
      got[line.buyer] += taken * value;
    }
  }

  private void auction(double[] bids, double weight, double seen, Rules rules) {
    double logged = rules.keepsLogged ? seen : 0;
    double[] made = new double[bids.length];
    for (int buyer = 0; buyer < bids.length; buyer++) {
      double value = bids[buyer] / (1 - rules.shading[buyer]);
      // A buyer that could afford the logged floor, and stayed under it, meets no other floor.
      boolean refused = bids[buyer] < seen && value >= seen * (1 - 1e-12);
      boolean reaches = (refused ? bids[buyer] : value) >= rules.floors[buyer] * (1 - 1e-12);
      if (bids[buyer] > 0 && bids[buyer] >= logged && reaches) {
        made[buyer] = Math.max(bids[buyer], rules.floors[buyer]);
      }
    }
    double[] sorted = Arrays.stream(made).sorted().toArray();
    double best = sorted[sorted.length - 1];
    double second = sorted.length > 1 ? sorted[sorted.length - 2] : 0;
    int[] winners =
        IntStream.range(0, made.length).filter(buyer -> best > 0 && made[buyer] == best).toArray();
    for (int buyer : winners) {
      double price =
          rules.firstPrice ? best : Math.max(second, Math.max(logged, rules.floors[buyer]));
      auctionRevenue += weight / winners.length * price;
      auctionSurplus[buyer] +=
          weight / winners.length * (bids[buyer] / (1 - rules.shading[buyer]) - price);
    }
  }

  public double revenue() {
    return auctionRevenue + Arrays.stream(paid).sum();
  }

  /** What the deals earn with each buyer's payments capped at its value. */
  public double safeDealRevenue() {
    return IntStream.range(0, paid.length)
        .mapToDouble(buyer -> Math.min(paid[buyer], got[buyer]))
        .sum();
  }

  public double safeRevenue() {
    return auctionRevenue + safeDealRevenue();
  }

  public double surplus(int buyer) {
    return got[buyer] - paid[buyer] + auctionSurplus[buyer];
  }
}
