package dealsmith.core.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dealsmith.common.Lists;
import dealsmith.core.pass.Market;
import dealsmith.testing.Markets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperClaimsTest {
  @Test
  void proposition1TheGapToTheBestAuctionGrowsWithM() {
    double previous = 1;
    for (double m : new double[] {10, 100, 1000, 10_000}) {
      // The quantiles of the equal-revenue distribution on [1, M], whose mean is M ln M / (M - 1).
      int n = 200_000;
      Market market =
          Markets.of(
              IntStream.range(0, n)
                  .mapToObj(i -> new double[] {1 / (1 - (i + 0.5) / n * (m - 1) / m)})
                  .toArray(double[][]::new));
      double gap =
          Markets.share(market, Mechanism.AAG) / Markets.share(market, Mechanism.OPTIMAL_RESERVE);
      assertThat(gap)
          .isGreaterThan(previous)
          .isCloseTo(m * Math.log(m) / (m - 1), withinPercentage(1));
      previous = gap;
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0.5", "1, 0.3334", "10, 0.3334"})
  void theorem2HoldsOnLargeMarkets(double commonWeight, double guaranteed) {
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      double[] spreads = random.doubles(2 + 3 * seed, 0.2, 2.5).toArray();
      double[][] values =
          Markets.draw(
              50_000,
              () -> {
                double common = commonWeight * Math.exp(random.nextGaussian());
                return Arrays.stream(spreads)
                    .map(spread -> common + Math.exp(spread * random.nextGaussian()))
                    .toArray();
              });
      assertThat(Markets.share(Markets.of(values), Mechanism.AAG)).isGreaterThan(guaranteed);
    }
  }

  @Property(tries = 60, seed = "7")
  void appendixAExactRevenueGivesTheMaximumAcyclicSubgraph(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 3 + random.nextInt(4);
    List<int[]> edges = new ArrayList<>();
    int[] degrees = new int[n];
    for (int from = 0; from < n; from++) {
      for (int to = 0; to < n; to++) {
        if (from != to && random.nextInt(5) < 2) {
          edges.add(new int[] {from, to});
          degrees[from]++;
          degrees[to]++;
        }
      }
    }
    int exclusive = Arrays.stream(degrees).max().orElseThrow() + 1;
    double[][] items = new double[edges.size() + n * exclusive][n];
    for (int e = 0; e < edges.size(); e++) {
      items[e][edges.get(e)[0]] = 3;
      items[e][edges.get(e)[1]] = 2;
    }
    for (int i = 0; i < n * exclusive; i++) {
      items[edges.size() + i][i % n] = 1;
    }
    double forward =
        Markets.design(Markets.of(items), Mechanism.EXACT).revenue()
            - 2 * edges.size()
            - n * exclusive;
    assertThat(forward).isCloseTo(mostForwardEdges(edges, n, List.of()), within(1e-9));
  }

  /** Tries every order of the vertices. */
  private static double mostForwardEdges(List<int[]> edges, int n, List<Integer> order) {
    if (order.size() == n) {
      return (double)
          edges.stream().filter(edge -> order.indexOf(edge[0]) < order.indexOf(edge[1])).count();
    }
    return IntStream.range(0, n)
        .filter(v -> !order.contains(v))
        .mapToDouble(v -> mostForwardEdges(edges, n, Lists.plus(order, v)))
        .max()
        .orElseThrow();
  }

  @Test
  void refinedComesNearTheOptimum() {
    Random random = new Random(8);
    java.util.DoubleSummaryStatistics ratios =
        DoubleStream.generate(
                () -> {
                  Market market =
                      Markets.of(
                          Markets.draw(
                              14,
                              () ->
                                  DoubleStream.generate(
                                          () ->
                                              random.nextInt(4) == 0
                                                  ? 0
                                                  : Math.ceil(100 * Math.exp(random.nextGaussian()))
                                                      / 100)
                                      .limit(4)
                                      .toArray()));
                  return Markets.share(market, Mechanism.REFINED)
                      / Markets.share(market, Mechanism.EXACT);
                })
            .limit(200)
            .summaryStatistics();

    // No worse than docs/internals/paper.md says.
    assertThat(ratios.getAverage()).isBetween(0.999945, 1 + 1e-9);
    assertThat(ratios.getMin()).isGreaterThan(0.9925);
  }
}
