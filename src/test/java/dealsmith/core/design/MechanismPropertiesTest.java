package dealsmith.core.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dealsmith.core.market.Threshold;
import dealsmith.core.pass.Market;
import dealsmith.core.policy.Deal;
import dealsmith.core.policy.UnitPolicy;
import dealsmith.core.sale.Ledger;
import dealsmith.core.sale.Purchase;
import dealsmith.testing.Markets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MechanismPropertiesTest {
  private static final List<Mechanism> PAPER =
      List.of(
          Mechanism.AAG,
          Mechanism.MAX_MARGIN,
          Mechanism.NO_RESERVE,
          Mechanism.OPTIMAL_RESERVE,
          Mechanism.PERSONAL_RESERVE);
  private static final double NOISE = 1e-9;

  @Property(tries = 300, seed = "1")
  void mechanismsKeepTheirOrderUnderTheBenchmark(@ForAll long seed) {
    Market market = Markets.of(Markets.small(seed));
    Map<Mechanism, Double> shares =
        Arrays.stream(Mechanism.values())
            .collect(Collectors.toMap(m -> m, m -> Markets.share(market, m)));
    assertThat(shares.values()).allSatisfy(share -> assertThat(share).isBetween(0.0, 1 + NOISE));
    assertThat(shares.get(Mechanism.REFINED) + NOISE)
        .isGreaterThan(shares.get(Mechanism.AAG))
        .isGreaterThan(shares.get(Mechanism.MAX_MARGIN));
    assertThat(shares.get(Mechanism.REFINED) - NOISE)
        .isLessThan(shares.get(Mechanism.EXACT))
        .isLessThan(shares.get(Mechanism.TIERED));
    assertThat(shares.get(Mechanism.TUNED_RESERVE) + NOISE)
        .isGreaterThan(shares.get(Mechanism.NO_RESERVE))
        .isGreaterThan(shares.get(Mechanism.OPTIMAL_RESERVE))
        .isGreaterThan(shares.get(Mechanism.PERSONAL_RESERVE));
  }

  @Property(tries = 200, seed = "2")
  void searchesOnASubsampleStillNeverFallBelowTheirStarts(@ForAll long seed) {
    Market market = Markets.halved(Markets.small(seed));
    double refined = Markets.share(market, Mechanism.REFINED);
    assertThat(refined + NOISE)
        .isGreaterThan(Markets.share(market, Mechanism.AAG))
        .isGreaterThan(Markets.share(market, Mechanism.MAX_MARGIN));
    assertThat(Markets.share(market, Mechanism.TIERED) + NOISE).isGreaterThan(refined);
  }

  @Property(tries = 200, seed = "3")
  void twoMergedHalvesInAnyOrderEqualTheWhole(@ForAll long seed) {
    double[][] values = Markets.small(seed);
    List<double[]> shuffled = new ArrayList<>(List.of(values));
    Collections.shuffle(shuffled, new Random(seed));
    for (Mechanism mechanism : PAPER) {
      assertScaled(
          Markets.design(Markets.halved(shuffled.toArray(double[][]::new)), mechanism),
          Markets.design(Markets.of(values), mechanism),
          1);
    }
  }

  @Property(tries = 200, seed = "4")
  void tenTimesTheBidsIsTenTimesThePrices(@ForAll long seed) {
    double[][] values = Markets.small(seed);
    double[][] tenfold =
        Arrays.stream(values)
            .map(auction -> Arrays.stream(auction).map(value -> 10 * value).toArray())
            .toArray(double[][]::new);
    for (Mechanism mechanism : Mechanism.values()) {
      assertScaled(
          Markets.design(Markets.of(tenfold), mechanism),
          Markets.design(Markets.of(values), mechanism),
          10);
    }
  }

  @Property(tries = 200, seed = "5")
  void aPlanReplayedOnItsOwnAuctionsGivesItsOwnFigures(@ForAll long seed) {
    double[][] values = Markets.small(seed);
    Random noise = new Random(seed);
    // Bids that differ within a level are the hard case.
    Arrays.stream(values)
        .forEach(
            auction -> Arrays.setAll(auction, a -> auction[a] * (1 + 1e-5 * noise.nextInt(3))));
    Market market = Markets.of(values);
    for (Mechanism mechanism : Mechanism.values()) {
      Ledger designed = Markets.design(market, mechanism);
      Ledger replayed = Markets.replay(market, designed.policy());
      assertThat(replayed.revenue()).as(mechanism.id()).isCloseTo(designed.revenue(), within(1e-7));
      assertThat(replayed.safeRevenue()).isCloseTo(designed.revenue(), within(1e-7));
      assertThat(replayed.welfare()).isCloseTo(designed.welfare(), within(1e-7));
    }
  }

  @Property(tries = 100, seed = "6")
  void noSingleReserveCanBeChangedForTheBetterAfterTuning(@ForAll long seed) {
    double[][] values = Markets.small(seed);
    Market market = Markets.of(values);
    Ledger tuned = Markets.design(market, Mechanism.TUNED_RESERVE);
    for (double[] auction : values) {
      for (int a = 0; a < auction.length; a++) {
        assertThat(
                Markets.replay(market, UnitPolicy.of(tuned.policy().auction().with(a, auction[a])))
                    .revenue())
            .isLessThan(tuned.revenue() + 1e-4);
      }
    }
  }

  @Test
  void aDealThatAddsNextToNothingIsLeftOut() {
    // The third buyer adds 0.001 to about 290, and the search gains more than that elsewhere.
    double[][] values = {
      {100, 40, 0}, {80, 90, 0}, {10, 30, 0}, {0, 20, 0}, {60, 0, 0}, {0, 0, 0.001}
    };
    Ledger tiered = Markets.design(Markets.of(values), Mechanism.TIERED);
    assertThat(tiered.revenue()).isCloseTo(300, within(1e-9));
    assertThat(Purchase.thresholds(tiered.purchases()))
        .extracting(Threshold::buyer)
        .doesNotContain(2);
  }

  private static void assertScaled(Ledger actual, Ledger expected, double factor) {
    assertThat(actual.share(actual.revenue()))
        .isCloseTo(expected.share(expected.revenue()), within(NOISE));
    assertThat(actual.share(actual.welfare()))
        .isCloseTo(expected.share(expected.welfare()), within(NOISE));
    assertThat(Purchase.thresholds(actual.purchases())).hasSameSizeAs(expected.purchases());
    for (int i = 0; i < expected.purchases().size(); i++) {
      Deal got = actual.policy().deals().get(i);
      Deal wanted = expected.policy().deals().get(i);
      assertThat(got.buyer()).isEqualTo(wanted.buyer());
      assertThat(got.price()).isCloseTo(factor * wanted.price(), within(1e-7));
      assertThat(got.minShare()).isCloseTo(wanted.minShare(), within(NOISE));
    }
  }
}
