package dealsmith.system;

import static org.assertj.core.api.Assertions.assertThat;

import dealsmith.core.design.Mechanism;
import dealsmith.core.design.Pricing;
import dealsmith.core.evaluation.HeldOut;
import dealsmith.core.evaluation.HeldOutGain;
import dealsmith.core.evaluation.Interval;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.testing.Markets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks by simulation that the intervals cover about as often as they claim. */
class IntervalIT {
  private static final int DESIGNS = 8;
  private static final int TRIALS = 40;
  private static final int ADVERTISERS = 6;
  private static final UnitPolicy TODAY =
      UnitPolicy.of(Auction.today(ADVERTISERS, Bidders.SECOND_PRICE));

  private static double value(String tail, SplittableRandom random) {
    return switch (tail) {
      case "light" -> 0.5 + 2 * random.nextDouble();
      case "lognormal" -> Math.exp(random.nextGaussian());
      case "spikes" ->
          Math.exp(0.5 * random.nextGaussian()) * (random.nextDouble() < 0.005 ? 40 : 1);
      default -> Math.pow(1 - random.nextDouble(), -1 / 1.8); // Pareto, with infinite variance
    };
  }

  private static Market market(String tail, int auctions, SplittableRandom random) {
    return Markets.of(values(tail, auctions, random));
  }

  private static double[][] values(String tail, int auctions, SplittableRandom random) {
    if (tail.equals("steady")) {
      // One buyer bids about the same on everything, far above the rest.
      double[][] values = values("light", auctions, random);
      Arrays.stream(values).forEach(auction -> auction[0] = 20 + random.nextInt(10) / 100.0);
      return values;
    }
    return Markets.draw(
        auctions,
        () ->
            DoubleStream.generate(
                    () -> random.nextBoolean() ? Math.ceil(100 * value(tail, random)) / 100 : 0)
                .limit(ADVERTISERS)
                .toArray());
  }

  /** A split stands in for the deals designed on both halves, so it has to cover their value. */
  @ParameterizedTest
  @ValueSource(strings = {"lognormal", "spikes"})
  void aSplitCoversTheDealsDesignedOnTheWhole(String tail) {
    Wide.only();
    SplittableRandom random = new SplittableRandom(2);
    Market population = market(tail, 200_000, random);
    double today = Markets.replay(population, TODAY).revenue();
    int trials = 100;
    int[] covered = new int[2];
    for (int trial = 0; trial < trials; trial++) {
      double[][] values = values(tail, 6000, random);
      List<Market> halves =
          List.of(
              Markets.of(Arrays.copyOfRange(values, 0, 3000)),
              Markets.of(Arrays.copyOfRange(values, 3000, 6000)));
      List<Ledger> shares = new ArrayList<>();
      List<Fold> gains = new ArrayList<>();
      for (int half = 0; half < 2; half++) {
        Market test = halves.get(1 - half);
        shares.add(Markets.replay(test, Markets.design(halves.get(half), Mechanism.AAG).policy()));
        gains.add(fold(test, proposal(halves.get(half))));
      }
      Market whole = Markets.of(values);
      Ledger greedy = Markets.replay(population, Markets.design(whole, Mechanism.AAG).policy());
      covered[0] += covers(safeShare(shares), greedy.share(greedy.safeRevenue()));
      covered[1] +=
          covers(
              perAuction(gains),
              (Markets.replay(population, proposal(whole)).safeRevenue() - today) / 200_000);
    }
    System.out.println(
        "coverage of a split in "
            + trials
            + " trials, "
            + tail
            + " (aag, gain): "
            + Arrays.toString(covered));
    assertThat(covered[0]).isGreaterThan(85);
    assertThat(covered[1]).isGreaterThan(85);
  }

  /** A proposal and today's auction on the same auctions. */
  private record Fold(Ledger with, Ledger without) {}

  private static Fold fold(Market test, UnitPolicy proposal) {
    return new Fold(Markets.replay(test, proposal), Markets.replay(test, TODAY));
  }

  private static HeldOut scored(List<Fold> folds) {
    return new HeldOut(
        folds.stream().map(Fold::with).toList(), folds.stream().map(Fold::without).toList());
  }

  private static Interval safeShare(List<Ledger> folds) {
    return new HeldOut(folds, List.of()).safeShare(1);
  }

  /** The gain of one auction as a CPM: that of a whole log of 1,000, in money. */
  private static Interval perAuction(List<Fold> folds) {
    Ledger log = Markets.replay(Markets.of(new double[1000][ADVERTISERS]), TODAY);
    return HeldOutGain.interval(List.of(new HeldOutGain(scored(folds), log, 1)), 1);
  }

  /** A fifth of the log is drawn for the design and a fifth held out, each auction by chance. */
  @ParameterizedTest
  @ValueSource(strings = {"steady", "light", "lognormal", "spikes", "pareto"})
  void aSampledGainCoversTheWholeLogs(String tail) {
    Wide.unless(tail.equals("lognormal"));
    SplittableRandom random = new SplittableRandom(3);
    int trials = 600;
    int covered = 0;
    UnitPolicy deals = TODAY;
    for (int trial = 0; trial < trials; trial++) {
      double[][] log = values(tail, 12_000, random);
      Map<Integer, List<double[]>> fifths =
          Arrays.stream(log).collect(Collectors.groupingBy(auction -> random.nextInt(5)));
      Market design = Markets.of(fifths.get(0).toArray(double[][]::new));
      deals = trial % 60 == 0 ? proposal(design) : deals;
      HeldOutGain gain =
          new HeldOutGain(
              scored(List.of(fold(Markets.of(fifths.get(1).toArray(double[][]::new)), deals))),
              Markets.replay(design, deals),
              0.2);
      Fold whole = fold(Markets.of(log), deals);
      covered +=
          covers(
              HeldOutGain.interval(List.of(gain), 1),
              (whole.with().safeRevenue() - whole.without().revenue()) / 1000);
    }
    System.out.println(
        "coverage of the whole log's gain, " + tail + ": " + (double) covered / trials);
    assertThat((double) covered / trials).isBetween(0.925, 0.995);
  }

  private static int covers(Interval interval, double value) {
    return interval.low() <= value && value <= interval.high() ? 1 : 0;
  }

  private static UnitPolicy proposal(Market sample) {
    return Markets.designed(
            Markets.scenario(sample, 1, Bidders.SECOND_PRICE),
            Markets.proposer(new Pricing(0.2, true, false, 0.0001), 2))
        .scenario()
        .policy();
  }

  @ParameterizedTest
  @ValueSource(strings = {"light", "lognormal", "spikes", "pareto"})
  void intervalsCoverTheValueOnAMillionAuctions(String tail) {
    Wide.only();
    SplittableRandom random = new SplittableRandom(1);
    Market population = market(tail, 1_000_000, random);

    double today = Markets.replay(population, TODAY).revenue();
    Map<String, Double> covered = new TreeMap<>();
    for (int design = 0; design < DESIGNS; design++) {
      Market sample = market(tail, 3000, random);
      Map<String, UnitPolicy> policies = new TreeMap<>();
      for (Mechanism mechanism :
          List.of(Mechanism.AAG, Mechanism.TIERED, Mechanism.PERSONAL_RESERVE)) {
        policies.put(mechanism.id(), Markets.design(sample, mechanism).policy());
      }
      policies.put("gain", proposal(sample));
      Map<String, Ledger> truths = new TreeMap<>();
      policies.forEach((name, policy) -> truths.put(name, Markets.replay(population, policy)));
      for (int trial = 0; trial < TRIALS; trial++) {
        Market heldOut = market(tail, 3000, random);
        truths.forEach(
            (name, truth) -> {
              Ledger seen = Markets.replay(heldOut, truth.policy());
              boolean gain = name.equals("gain");
              Interval interval =
                  gain
                      ? perAuction(List.of(fold(heldOut, truth.policy())))
                      : safeShare(List.of(seen));
              double actual =
                  gain ? (truth.safeRevenue() - today) / 1e6 : truth.share(truth.safeRevenue());
              covered.merge(name, (double) covers(interval, actual), Double::sum);
            });
      }
    }
    covered.replaceAll((name, count) -> count / (DESIGNS * TRIALS));
    System.out.println("coverage, " + tail + ": " + covered);
    assertThat(covered.values()).allSatisfy(share -> assertThat(share).isGreaterThan(0.9));
    assertThat(covered.values().stream().mapToDouble(share -> share).average().orElseThrow())
        .isBetween(0.93, 0.99);
  }
}
