package dealsmith.core.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dealsmith.core.pass.Market;
import dealsmith.core.policy.Auction;
import dealsmith.core.policy.Bidders;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.testing.Markets;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Intervals on markets whose standard errors can be worked out. How often they cover is a system
 * test.
 */
class IntervalTest {
  private static final int AUCTIONS = 6400;
  private static final Auction TODAY = Auction.today(2, Bidders.SECOND_PRICE);

  /** A bids 10 or 2, as a coin falls, and B always bids 1. */
  private static double[][] coin(long seed) {
    Random random = new Random(seed);
    return Markets.draw(AUCTIONS, () -> new double[] {random.nextBoolean() ? 10 : 2, 1});
  }

  private static HeldOutGain gain(double[][] bids, Deal deal, double rate) {
    Ledger today = Markets.replay(Markets.of(bids), UnitPolicy.of(TODAY));
    return new HeldOutGain(
        new HeldOut(
            List.of(Markets.replay(Markets.of(bids), new UnitPolicy(List.of(deal), TODAY))),
            List.of(today)),
        today,
        rate);
  }

  /** The mean half width over some markets, since one bootstrap of 128 groups is itself noisy. */
  private static double margin(LongFunction<Interval> interval) {
    return LongStream.range(0, 12)
        .mapToObj(interval)
        .mapToDouble(each -> (each.high() - each.low()) / 2)
        .average()
        .orElseThrow();
  }

  @Test
  void theMarginCoversWhatAnAuctionEarnsAndHowManyWereDrawn() {
    // At a price of 9 the gain of an auction is 8 or -1: a mean of 3.5, and a deviation of 4.5.
    Deal deal = new Deal(0, 9, 0);
    assertThat(gain(coin(1), deal, 0.25).estimate())
        .isCloseTo(3.5 * AUCTIONS / 1000 / 0.25, withinPercentage(5));
    for (double rate : new double[] {1, 0.25}) {
      double expected =
          1.98 * Math.sqrt(AUCTIONS * (4.5 * 4.5 + (1 - rate) * 3.5 * 3.5)) / 1000 / rate;
      assertThat(margin(seed -> HeldOutGain.interval(List.of(gain(coin(seed), deal, rate)), 1)))
          .isCloseTo(expected, withinPercentage(5));
    }
  }

  @Test
  void withNoNoiseItStillAllowsForOneMoreAuction() {
    // Every auction earns 4 today, and 6 from a buyer that pays 7 for it: 0.2 in money for 100.
    // One more like it would lift today by 4, or the cap on that buyer's payments by 6.
    double[][] bids = Markets.draw(100, () -> new double[] {6, 4});
    HeldOutGain gain = gain(bids, new Deal(0, 7, 1), 1);
    Interval one = HeldOutGain.interval(List.of(gain), 1);
    assertThat(one.low()).isCloseTo(0.2 - 0.004, within(1e-9));
    assertThat(one.high()).isCloseTo(0.2 + 0.002 + 0.006, within(1e-9));
    assertThat(HeldOutGain.interval(List.of(gain, gain), 1).low())
        .isCloseTo(2 * one.low(), within(1e-9));

    Interval share =
        Interval.ofSafeShare(Markets.replay(Markets.of(bids), UnitPolicy.of(TODAY)), 1);
    assertThat(share.low()).isCloseTo(4.0 / 6 * 100 / 101, within(1e-9));
    assertThat(share.high()).isCloseTo(4.0 / 6 + 2.0 / 6 / 101 / 2, within(1e-9));
  }

  @Test
  void aMinimumFixesTheVolumeAndPassesTheRestOn() {
    // A takes the best 30% at 10, all worth 10, and B the other 70% at 0.9. Neither volume can
    // move.
    UnitPolicy deals = UnitPolicy.of(List.of(new Deal(0, 10, 0.3), new Deal(1, 0.9, 1)));
    // So only the benchmark is noisy: its mean is 6 and its deviation 4, under a revenue of 3.63.
    assertThat(
            margin(seed -> Interval.ofSafeShare(Markets.replay(Markets.of(coin(seed)), deals), 1)))
        .isCloseTo(1.98 * 3.63 / 6 * 4 / 6 / Math.sqrt(AUCTIONS), withinPercentage(6));
  }

  @Test
  void aCappedBuyersValueMovesWithTheAuctionsItGets() {
    // A must take 80% at 9: all its 10s, and 2s for the rest. A 10 in place of a 2 adds 8 to its
    // value, so that has a deviation of 4 an auction, under a cap that always binds.
    Deal deal = new Deal(0, 9, 0.8);
    assertThat(margin(seed -> HeldOutGain.interval(List.of(gain(coin(seed), deal, 1)), 1)))
        .isCloseTo(1.98 * 4 * Math.sqrt(AUCTIONS) / 1000, withinPercentage(6));
  }

  @Test
  void aTrialNeedsMoreAuctionsTheNoisierTheyAre() {
    // Today's mean is 1 with a variance of 1, and the floor's 1.5 with a variance of 9.
    FloorTrial.Moments today = new FloorTrial.Moments(4, 4, 8);
    FloorTrial.Moments floored =
        new FloorTrial.Moments(1, 2, 20).plus(new FloorTrial.Moments(3, 4, 25));
    assertThat(FloorTrial.of(today, floored))
        .contains(new FloorTrial(0.25, (long) Math.ceil(7.84888 * (1 / 0.25 + 9 / 0.75) / 0.25)));
    assertThat(FloorTrial.of(floored, today)).isEmpty();
    // With no noise at all, each arm still needs its 30 auctions.
    assertThat(FloorTrial.of(new FloorTrial.Moments(4, 4, 4), new FloorTrial.Moments(4, 8, 16)))
        .contains(new FloorTrial(0.5, 60));
  }

  @Test
  void aBootstrapUndoesItsOwnBias() {
    // A group is drawn once on average, with a deviation of 1. The estimate stays inside its
    // interval.
    Interval biased = Interval.bootstrap(0, counts -> counts[0], 1);
    assertThat(biased.low()).isCloseTo(-1 - 1.98, within(0.3));
    assertThat(biased.high()).isCloseTo(-1 + 1.98, within(0.3));
    assertThat(Interval.bootstrap(5, counts -> 7, 1)).isEqualTo(new Interval(3, 5));
  }

  @Test
  void twoFoldsAreAveragedAndScaledByTheRate() {
    // An auction gains 1 in one fold and 3 in the other, and today earns 4 in both.
    Market market = Markets.of(Markets.draw(100, () -> new double[] {8, 4}));
    Ledger today = Markets.replay(market, UnitPolicy.of(TODAY));
    HeldOut folds =
        new HeldOut(
            Stream.of(5, 7)
                .map(
                    price ->
                        Markets.replay(
                            market, new UnitPolicy(List.of(new Deal(0, price, 1)), TODAY)))
                .toList(),
            List.of(today, today));
    Ledger design = Markets.replay(Markets.of(new double[1000][2]), UnitPolicy.of(TODAY));
    Interval interval = HeldOutGain.interval(List.of(new HeldOutGain(folds, design, 1)), 1);
    assertThat(interval.low()).isCloseTo(2 - 0.04, within(1e-9));
    assertThat(interval.high()).isCloseTo(2 + 0.02, within(1e-9));
    assertThat(new HeldOutGain(folds, design, 0.5).estimate()).isCloseTo(4, within(1e-9));
  }

  @Test
  void momentsAreScaledToTheLog() {
    Market market = Markets.halved(new double[][] {{8, 4}, {1, 2}});
    assertThat(market.<FloorTrial.Moments>await(here -> FloorTrial.Moments.of(here, TODAY, 20)))
        .isEqualTo(new FloorTrial.Moments(20, 50, 170));
  }
}
